"""Rules for how far to go along the negative gradient."""

from collections.abc import Callable
from typing import TypeAlias

from cara_viz.arrays import Vector, length
from cara_viz.problems import checks
from cara_viz.problems.function import Function

StepRule: TypeAlias = Callable[[Vector, Vector], float]


def fixed_size(f: Function, step_size: float | None) -> float | None:
    """`step_size` if it is given, else 1/L if L is known, else None."""
    if step_size is not None:
        return checks.positive(step_size, "step_size")
    return 1 / f.L if f.L else None


def step_rule(f: Function, step_size: float | None) -> StepRule:
    """The rule from a point and its gradient to a step size: fixed if possible."""
    h = fixed_size(f, step_size)
    return backtracking(f) if h is None else lambda x, g: h


def backtracking(f: Function) -> StepRule:
    """Halve the step until f falls by h‖g‖²/2, as any h ≤ 1/L makes it (Lemma 2.7)."""
    h = 0.5

    def search(x: Vector, g: Vector) -> float:
        nonlocal h
        # Begin above the last step, so that steps can also grow.
        h *= 2
        while (x - h * g != x).any():
            if f.gaps((x - h * g)[None], x)[0] <= -h * length(g) * length(g) / 2:
                break
            h /= 2
        return h

    return search
