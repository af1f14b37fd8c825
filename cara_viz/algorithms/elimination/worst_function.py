"""Theorem 3.31: a function that gives away only one coordinate for each gradient."""

from collections.abc import Callable
from dataclasses import dataclass
from math import sqrt

import numpy as np

from cara_viz.errors import InputError
from cara_viz.guarantee import Guarantee
from cara_viz.problems import checks
from cara_viz.problems.quadratic import Quadratic
from cara_viz.run import Run, Step, Steps, algorithm


def worst_function(n: int, L: float, mu: float = 1) -> Quadratic:
    """The chain (3.10): each coordinate is tied to the next, and only the first is pulled.

    >>> worst_function(3, 9).minimizer
    array([0.5  , 0.25 , 0.125])
    """
    n = checks.count(n, "n", least=2, most=2000)
    if checks.positive(L, "L") <= checks.positive(mu, "mu"):
        raise InputError(f"L is {L:g}. Make it larger than mu, {mu:g}.")
    links = np.eye(n) - np.eye(n, k=-1)
    A = (L - mu) / 4 * links.T @ links + mu * np.eye(n)
    A[-1, -1] += (sqrt(L * mu) - mu) / 2
    return Quadratic(A, (L - mu) / 4 * np.eye(n)[0])


@dataclass(frozen=True)
class ChainStep(Step):
    """An iterate of some method on the worst function `f`."""

    f: Quadratic


@algorithm("The worst function", source="Lee–Vempala, Theorem 3.31")
def on_worst_function(
    method: Callable[..., Run], n: int = 20, L: float = 100, mu: float = 1
) -> Steps:
    """Run `method(f, start, steps=)` from 0 on `worst_function(n, L, mu)`, for n − 1 steps."""
    f = worst_function(n, L, mu)
    if not callable(method):
        raise checks.wrong_type(method, "method", "Pass an algorithm, such as cv.gradient_descent.")
    run = method(f, np.zeros(n), steps=n - 1)
    for step in run:
        # 1. One gradient, one more coordinate.
        x = step.x
        yield ChainStep(x, f)
    return None


@on_worst_function.guarantee
def gap_stays(run: Run) -> Guarantee:
    """Theorem 3.31, a lower bound."""
    f, k = run.steps_of(ChainStep)[0].f, np.arange(len(run))
    root, gaps = (
        sqrt(run.arguments["L"] / run.arguments["mu"]),
        f.gaps(run.x, np.asarray(f.minimizer)),
    )
    return Guarantee(
        "Theorem 3.31",
        gaps,
        gaps[0] / root**3 * ((root - 1) / (root + 1)) ** (2 * k),
        quantity="Gap f(x) − f*",
        formula="no method gets lower",
        assumptions={"iterates in the span of the gradients": not np.triu(run.x).any()},
        at_least=True,
        tolerance=1e-28 * gaps[0],
    )
