"""The parabola method: keep one parabola under the function, and raise it."""

from dataclasses import dataclass
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from cara_viz.algorithms.elimination.sphere_method import strongly_convex
from cara_viz.arrays import EPSILON, Matrix, Vector, length
from cara_viz.guarantee import Guarantee
from cara_viz.problems import checks
from cara_viz.problems.function import Function
from cara_viz.run import Run, Step, Steps, algorithm


@dataclass(frozen=True, eq=False)
class Parabola:
    """y ↦ v + (μ/2)‖y − c‖²."""

    v: float
    c: Vector
    mu: float

    def __call__(self, points: Matrix) -> Vector:
        heights: Vector = self.v + self.mu / 2 * ((points - self.c) ** 2).sum(axis=-1)
        return heights


@dataclass(frozen=True)
class ParabolaStep(Step):
    """The move to `x` by way of `half`, after `tangent` raised the floor to `floor`."""

    half: Vector
    tangent: Parabola
    floor: Parabola


def max_parabola(A: Parabola, B: Parabola) -> Parabola:
    """Algorithm 9: of the parabolas under the larger of two, the one with the highest bottom."""
    D = A.mu * length(A.c - B.c) ** 2
    if abs(A.v - B.v) >= D:
        return A if A.v >= B.v else B
    # 2. Algorithm 9 takes the best mixture:
    t = np.clip(1 / 2 + (A.v - B.v) / D, 0, 1)
    v = t * A.v + (1 - t) * B.v
    v += t * (1 - t) * D / 2
    return Parabola(v, t * A.c + (1 - t) * B.c, A.mu)


def search(f: Function, x: Vector, direction: Vector) -> Vector:
    """The lowest point on the ray from x. Strong convexity says how far it can be."""

    def slope(t: float) -> float:
        return float(f.gradient(x + t * direction) @ direction)

    if not f.mu or slope(0) >= 0:
        return x
    far = -2 * slope(0) / (f.mu * length(direction) ** 2)
    return (
        x
        + (brentq(slope, 0, far, xtol=1e-15 * far, maxiter=500) if slope(far) > 0 else 0)
        * direction
    )


def raise_floor(f: Function, x: Vector, mu: float, steps: int) -> Steps:
    """Algorithm 8."""
    q = Parabola(-np.inf, x, mu)
    yield Step(x)
    for _ in range(steps):
        # 1. This parabola touches f at x.
        g = f.gradient(x)
        v = f(x) - length(g) ** 2 / (2 * mu)
        p = Parabola(v, x - g / mu, mu)
        # 2. Merge it with the floor so far.
        q = max_parabola(q, p)
        # 3. Search downhill, then towards q.c.
        half = search(f, x, -g)
        x, before = search(f, half, q.c - half), x
        yield ParabolaStep(x, half, p, q)
        if why := _finished(f, q, x, before):
            return why
    return None


def _finished(f: Function, q: Parabola, x: Vector, before: Vector) -> str | None:
    if f(x) - q.v <= 64 * EPSILON * abs(f(x)):
        return "The floor has risen to f(x), so x is a minimum, as far as floating point can tell."
    if length(x - before) <= 4 * EPSILON * length(x) or length(x - q.c) < 1e-100:
        return "The next step is too small for floating point to take."
    return None


@algorithm(
    "Parabola method", source="Lee–Vempala, Algorithms 8 and 9", shows=(raise_floor, max_parabola)
)
def parabola_method(f: Function, start: ArrayLike, *, steps: int = 30) -> Steps:
    """Minimise a strongly convex `f` at the accelerated rate. `result` is the last iterate.

    The gap between f(x) and the floor shrinks by 1 − √(μ/L) at each step (Theorem 3.27), though
    the method is never told L.

    Args:
        f: The function, with a known `mu`.
        start: The first point.
        steps: The most steps to take.

    >>> from cara_viz import Quadratic
    >>> parabola_method(Quadratic([[1, 0], [0, 30]], [1, 30]), [5, 2]).result.round(5)
    array([1., 1.])
    """
    x = checks.vector(start, "start")
    f, mu = strongly_convex(f, len(x))
    return raise_floor(f, x, mu, checks.count(steps, "steps"))


@parabola_method.guarantee
def floor_rises(run: Run) -> Guarantee | None:
    """Theorem 3.27, for the gap itself and not its square, which is what the proof gives."""
    f, floors = run.arguments["f"], np.array([step.floor.v for step in run.steps_of(ParabolaStep)])
    if not len(floors):
        return None
    first, k = length(f.gradient(run[0].x)) ** 2 / (2 * f.mu), np.arange(1, len(run))
    size = first + np.abs(floors).max() + (f.L or 0) * length(run[-1].x) ** 2
    return Guarantee(
        "Theorem 3.27",
        np.maximum(f.values(run.x[1:]) - floors, 0),
        np.inf if f.L is None else first * max(1 - sqrt(f.mu / f.L), 0) ** (k - 1),
        quantity="f(x) above the floor",
        formula="×(1 − √(μ/L)) a step",
        assumptions={"a known L": None if f.L is None else True},
        at=k,
        tolerance=256 * EPSILON * size,
    )
