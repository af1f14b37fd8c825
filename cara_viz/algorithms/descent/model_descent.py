"""The framework behind nearly every method: minimise a simple model, again and again."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cara_viz.algorithms.descent.constants import Descent
from cara_viz.algorithms.descent.stopping import watch
from cara_viz.arrays import EPSILON, Matrix, Vector
from cara_viz.errors import InputError
from cara_viz.guarantee import Guarantee
from cara_viz.problems import checks
from cara_viz.problems.function import Function, as_function
from cara_viz.problems.landscapes import RowFunction
from cara_viz.run import Run, Step, Steps, algorithm


@dataclass(frozen=True)
class ModelStep(Step):
    """A move to `x`, the lowest point of a `model` made at the point before."""

    model: Function


@dataclass(frozen=True)
class Parabola:
    """Makes the model f(x) + ∇f(x)·(y − x) + curvature·‖y − x‖²/2. By default curvature is L."""

    curvature: float | None = None

    def bend(self, f: Function) -> float:
        """The curvature to use on `f`."""
        if self.curvature is not None:
            return checks.positive(self.curvature, "curvature")
        if not f.L:
            raise InputError("f has no known L above 0. Give it one, or choose a curvature.")
        return f.L

    def above(self, f: Function) -> bool | None:
        """Whether L puts every such model above `f`; None if L is not known."""
        return None if f.L is None else self.bend(f) >= f.L * (1 - 16 * EPSILON)

    def __call__(self, f: Function, x: Vector) -> Function:
        value, g, bend = f(x), f.gradient(x), self.bend(f)

        def values(y: Matrix) -> Vector:
            found: Vector = value + ((g + bend / 2 * (y - x)) * (y - x)).sum(axis=-1)
            return found

        return RowFunction(
            values, lambda y: g + bend * (y - x), dim=f.dim, L=bend, mu=bend, minimizer=x - g / bend
        )


@algorithm("Minimise a model", source="Lee–Vempala, Algorithm 1")
def model_descent(
    f: Function | Callable[[Vector], ArrayLike],
    start: ArrayLike,
    approximate: Callable[[Function, Vector], Function] = Parabola(),
    *,
    steps: int = 10,
) -> Steps:
    """Minimise `f` through simpler functions. With the default model it is gradient descent.

    If each model lies above f, then f falls at least as far as the model does (Lemma 2.7).

    Args:
        f: The function.
        start: The first point.
        approximate: From f and a point to a model: a `Function` that knows its `minimizer`.
        steps: The most steps to take.

    >>> from cara_viz import Quadratic
    >>> model_descent(Quadratic([[1]]), [8], Parabola(2), steps=3).x.ravel()
    array([8., 4., 2., 1.])
    """
    x = checks.vector(start, "start")
    f, steps = as_function(f, len(x)), checks.count(steps, "steps")
    if not callable(approximate):
        raise checks.wrong_type(approximate, "approximate", "Pass Parabola(curvature).")
    trouble = watch(f, x)
    yield Step(x)
    for _ in range(steps):
        # 1. Model f near x by something simpler.
        model = approximate(f, x)
        # 2. Go to the model's lowest point.
        x, before = _bottom(model, f.dim), x
        if reason := trouble(before, x):
            return reason
        yield ModelStep(x, model)
    return None


def _bottom(model: object, dim: int) -> Vector:
    if not isinstance(model, Function) or model.minimizer is None or model.dim != dim:
        raise InputError(
            f"approximate gave {model!r}. It must give a cv.Function of dimension {dim} that "
            "knows its minimizer, such as a cv.Quadratic that curves upwards."
        )
    return model.minimizer


@model_descent.guarantee
def falls_as_promised(run: Run) -> Guarantee:
    """Lemma 2.7: f ends no higher than the bottom of a model that lies above it."""
    d, approximate = Descent(run), run.arguments["approximate"]
    moves = run.steps_of(ModelStep)
    falls = [-m.model.gaps(m.x[None], x)[0] for m, x in zip(moves, run.x, strict=False)]
    known = d.f.minimizer is not None
    above = approximate.above(d.f) if isinstance(approximate, Parabola) else None
    return Guarantee(
        "Lemma 2.7",
        d.gap,
        np.append(d.gap[0], d.gap[:-1] - falls),
        quantity="Gap f(x) − f*" if known else "Value f(x)",
        formula="the model's bottom",
        assumptions={
            "a curvature of at least L"
            if isinstance(approximate, Parabola)
            else "a model above f": above
        },
        tolerance=np.abs(d.rounding) + 1e-14 * np.abs(d.gap),
        scale="log" if known else "linear",
    )
