"""Gradient descent and its four guarantees."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from cara_viz.algorithms.descent.step_sizes import fixed_size, step_rule
from cara_viz.arrays import EPSILON, Vector, length, lengths
from cara_viz.guarantee import Guarantee
from cara_viz.problems import checks
from cara_viz.problems.function import Function, as_function
from cara_viz.run import Run, Step, Steps, algorithm
from cara_viz.words import number


@dataclass(frozen=True)
class DescentStep(Step):
    """A move to `x`, by `step_size` times minus the `gradient` at the point before."""

    gradient: Vector
    step_size: float


@algorithm("Gradient descent", source="Lee–Vempala, Algorithm 2")
def gradient_descent(
    f: Function | Callable[[Vector], ArrayLike],
    start: ArrayLike,
    *,
    steps: int = 30,
    step_size: float | None = None,
) -> Steps:
    """Minimise `f` by stepping against its gradient. `result` is the lowest iterate.

    With the step 1/L on a μ-strongly convex function, the gap f(x) − f* shrinks by a factor
    1 − μ/L or better at each step (Theorem 2.14).

    Args:
        f: The function.
        start: The first point.
        steps: The most steps to take.
        step_size: By default 1/L, or found by backtracking if L is not known.

    >>> from cara_viz import Quadratic
    >>> gradient_descent(Quadratic([[1, 0], [0, 2]]), [4, 1], steps=2).x
    array([[4., 1.],
           [2., 0.],
           [1., 0.]])
    """
    x = checks.vector(start, "start")
    f, steps = as_function(f, len(x)), checks.count(steps, "steps")
    step_length, trouble = step_rule(f, step_size), _watch(f, x)
    yield Step(x)
    for _ in range(steps):
        # 1. Measure the slope at x.
        g = f.gradient(x)
        # 2. Step against it.
        h = step_length(x, g)
        x, before = x - h * g, x
        if reason := trouble(before, g, x):
            return reason
        yield DescentStep(x, g, h)
    return None


def _watch(f: Function, start: Vector) -> Callable[[Vector, Vector, Vector], str | None]:
    """A test of each move, which gives a reason if the run should end before it."""
    f(start)  # Refuses a start outside the domain.
    horizon = min(1e30 * max(length(start), 1), 1e150)

    def trouble(before: Vector, g: Vector, x: Vector) -> str | None:
        if not g.any():
            return "The gradient is zero, so there is nowhere to go."
        if (x == before).all():
            return "The next step is too small for floating point to take."
        if length(x) > horizon:
            return "The iterates diverge: the step is too large, or f has no minimum."
        if np.isnan(f.values(x[None])[0]):
            return "The next step lands where f is not finite. Try a smaller step_size."
        return None

    return trouble


@gradient_descent.result
def _lowest_iterate(run: Run) -> Vector:
    return as_function(run.arguments["f"], run.x.shape[1]).lowest(run.x)


class _Descent:
    """The constants that the theorems share, for one run.

    The book proves them for h = 1/L. Its one tool is Lemma 2.7, and for any h < 2/L that gives
    a fall of c‖∇f‖²/2 with c = h(2 − Lh). So they hold with c in place of 1/L.
    """

    def __init__(self, run: Run) -> None:
        self.x, self.k = run.x, np.arange(len(run))
        self.f = f = as_function(run.arguments["f"], run.x.shape[1])
        h = fixed_size(f, run.arguments["step_size"])
        self.hL = None if h is None or f.L is None else h * f.L
        self.short = None if self.hL is None else self.hL < 2
        # With too long a step the chart still shows what the step 1/L would be held to.
        self.c = h * (2 - self.hL) if h and self.hL is not None and self.short else None
        self.c = self.c or (1 / f.L if f.L else None)
        self.needs = {
            "a known L": None if f.L is None else True,
            "a known minimiser": None if f.minimizer is None else True,
            "a step below 2/L": self.short,
        }
        self.blur = 16 * EPSILON * f.dim * lengths(np.maximum.accumulate(np.abs(run.x)))

    @cached_property
    def gap(self) -> Vector:
        if self.f.minimizer is None:
            return self.f.values(self.x)
        return np.maximum(self.f.gaps(self.x, self.f.minimizer), 0)

    @property
    def rounding(self) -> Vector:
        """The error in `gap` that comes from rounding x and f."""
        size = self.gap[0] + abs(self.f(self.x[0])) + (self.f.L or 0) * lengths(self.x[:1]) ** 2
        return np.full(len(self.x), 64 * EPSILON * self.f.dim * size[0])

    def on_gap(
        self, name: str, bound: Vector | None, formula: str, **needs: bool | None
    ) -> Guarantee:
        known = self.f.minimizer is not None
        return Guarantee(
            name,
            self.gap,
            np.inf if bound is None or not known else bound,
            quantity="Gap f(x) − f*" if known else "Value f(x)",
            formula=formula,
            assumptions={claim.replace("_", " "): met for claim, met in needs.items()} | self.needs,
            tolerance=self.rounding,
            scale="log" if known else "linear",
        )


@gradient_descent.guarantee
def linear_rate(run: Run) -> Guarantee:
    """Theorem 2.14: on a strongly convex function the gap shrinks geometrically."""
    d = _Descent(run)
    mu = d.f.mu
    rate = max(1 - mu * d.c, 0) if mu and mu > 0 and d.c else None
    return d.on_gap(
        "Theorem 2.14",
        None if rate is None else d.gap[0] * rate**d.k,
        "" if rate is None else f"×{number(rate, 3 if rate < 0.995 else 6)} a step",
        strong_convexity=None if mu is None else mu > 0,
    )


@gradient_descent.guarantee
def sublinear_rate(run: Run) -> Guarantee:
    """Theorem 2.9, with the radius R = ‖x₀ − x*‖ that Lemma 2.10 allows."""
    d = _Descent(run)
    f, bound, formula = d.f, None, "2LR²/(k + 4)"
    if f.L is not None and d.c and f.minimizer is not None:
        bound = 2 * f.L * length(d.x[0] - f.minimizer) ** 2 / (d.k * f.L * d.c + 4)
        if not np.isclose(f.L * d.c, 1):
            formula = f"2LR²/({number(f.L * d.c, 2)}k + 4)"
    return d.on_gap("Theorem 2.9", bound, formula, convexity=f.convex)


@gradient_descent.guarantee
def never_further(run: Run) -> Guarantee | None:
    """Lemma 2.10: no step leads away from a minimiser."""
    d = _Descent(run)
    if d.f.minimizer is None:
        return None
    distance = lengths(d.x - d.f.minimizer)
    condition = (d.f.L or 0) / d.f.mu if d.f.mu and d.f.mu > 0 else 1
    return Guarantee(
        "Lemma 2.10",
        distance,
        np.append(distance[0], distance[:-1]),
        quantity="Distance to x*",
        formula="the distance before",
        assumptions={
            "convexity": d.f.convex,
            "a step of at most 2/L": None if d.hL is None else d.hL <= 2 + 4 * EPSILON,
        },
        # The minimiser is itself known only to ε times the condition number.
        tolerance=d.blur + 16 * EPSILON * condition * length(d.f.minimizer),
    )


@gradient_descent.guarantee
def small_gradient(run: Run) -> Guarantee:
    """Theorem 2.6: convex or not, some iterate has a small gradient."""
    d = _Descent(run)
    slopes = [step.gradient for step in run.steps_of(DescentStep)] + [d.f.gradient(d.x[-1])]
    bound: Vector | float = np.inf
    if d.c and d.f.minimizer is not None:
        bound = np.sqrt(2 * (d.gap[0] + d.rounding) / (d.c * (d.k + 1)))
    return Guarantee(
        "Theorem 2.6",
        np.minimum.accumulate(lengths(np.array(slopes))),
        bound,
        quantity="Smallest ‖∇f‖ so far",
        formula="falls like 1/√k",
        assumptions=d.needs,
        tolerance=(d.f.L or 0) * d.blur,
    )
