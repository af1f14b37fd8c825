"""The cutting-plane loop (Algorithm 4), and what follows from it for any region and centre."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol, TypeVar

import numpy as np

from cara_viz.arrays import EPSILON, Mask, Matrix, Vector, length, unit
from cara_viz.guarantee import Guarantee, Kind
from cara_viz.problems.ball import log_ball_volume
from cara_viz.problems.body import Body
from cara_viz.problems.extremes import greatest_rise, lowest_point
from cara_viz.problems.function import Function
from cara_viz.run import Run, Step, Steps


class Region(Protocol):
    """A convex set that still holds the minimum."""

    @property
    def axes(self) -> Matrix:
        """The axes of an ellipsoid of about its shape."""

    @property
    def log_volume(self) -> float:
        """The logarithm of its volume."""


R = TypeVar("R", bound=Region)


class Oracle(ABC):
    """Says which side of a point can be thrown away."""

    size = 0.0
    """A length that is small for the problem, below whose rounding no cut means anything."""
    f: Function | None = None
    body: Body | None = None
    """The function and the body, where there are such. Only pictures and guarantees use them."""

    @abstractmethod
    def cut(self, x: Vector) -> Vector:
        """A vector that points to the side of `x` to throw away; zero if `x` is the answer."""

    def found(self) -> str:
        """What a zero from `cut` means."""
        return "The gradient is zero at the centre: for a convex f, that is a minimum."

    def finished(self, region: Region, x: Vector, g: Vector) -> str | None:
        """The reason, if there is one, not to cut `region` at `x` across `g`."""
        if not g.any():
            return self.found()
        if blur(region, x, g, self.size) > 1e-3:
            return "The region is as thin as floating point can hold, so the method stops."
        return None


class CutOracle(Oracle):
    """The oracle for minimising `f` over `body`."""

    f: Function
    body: Body

    def __init__(self, f: Function, body: Body) -> None:
        self.f, self.body, self.size = f, body, body.inner_radius

    def cut(self, x: Vector) -> Vector:
        """The normal of a broken constraint if `x` is outside, and else the gradient."""
        wall = self.body.separate(x)
        return self.f.gradient(x) if wall is None else wall


@dataclass(frozen=True)
class RegionStep(Step):
    """A region, and its centre `x`."""

    region: Region
    oracle: Oracle


@dataclass(frozen=True)
class CutStep(RegionStep):
    """The region left by a cut through the centre before; `normal` points to the side lost."""

    normal: Vector


def blur(region: Region, x: Vector, g: Vector, size: float = 0.0) -> float:
    """The rounding in a cut's position, as a share of the region's width across the cut."""
    across = unit(g)
    rounding = EPSILON * (size + np.abs(across) @ (np.abs(x) + np.abs(region.axes).sum(axis=1)))
    return float(rounding / max(length(region.axes.T @ across), rounding * EPSILON))


def cutting_planes(
    oracle: Oracle,
    region: R,
    enclose: Callable[[R, Vector, Vector], R],
    center: Callable[[R], Vector],
    steps: int,
    Cut: type[CutStep] = CutStep,
) -> Steps:
    """Shrink `region` by cuts through its `center`, with `enclose` giving each next region."""
    x = center(region)
    yield RegionStep(x, region, oracle)
    for _ in range(steps):
        # 1. Ask which side of x to throw away.
        g = oracle.cut(x)
        if why := oracle.finished(region, x, g):
            return why
        # 2. Enclose the side that is left.
        region = enclose(region, x, g)
        # 3. Move to the new centre.
        x = center(region)
        yield Cut(x, region, oracle, g)
    return None


def problem_of(run: Run) -> tuple[Function, Body]:
    """The function and the body of a run that minimises."""
    oracle = run.steps_of(RegionStep)[0].oracle
    assert oracle.f is not None
    assert oracle.body is not None
    return oracle.f, oracle.body


def feasible(run: Run) -> Mask:
    """Which centres are in the body. A start on the boundary counts, up to rounding."""
    _, body = problem_of(run)
    inside = body.encloses(run.x)
    inside[0] |= body.contains(run.x[0])
    return inside


def best_feasible(run: Run) -> Vector:
    """The lowest centre in the body, or its own centre if none is. The last may be outside."""
    (f, body), inside = problem_of(run), feasible(run)
    return f.lowest(run.x[inside]) if inside.any() else body.center


def log_volumes(run: Run) -> Vector:
    """The logarithm of each region's volume."""
    return np.array([step.region.log_volume for step in run.steps_of(RegionStep)])


def volume_guarantee(
    run: Run, name: str, log_ratio: float, formula: str, needs: dict[str, bool | None] | None = None
) -> Guarantee:
    """The claim that each cut multiplies the volume by exp(log_ratio) at most."""
    steps, volumes = run.steps_of(RegionStep), log_volumes(run)
    bound = np.exp(log_ratio * np.arange(len(run)))
    cuts = zip(steps, run.steps_of(CutStep), strict=False)
    blurs = np.cumsum([0.0, *(blur(old.region, old.x, new.normal) for old, new in cuts)])
    return Guarantee(
        name,
        np.exp(volumes - volumes[0]),
        bound,
        quantity="Volume, relative to the start",
        formula=formula,
        assumptions=needs,
        tolerance=bound * (1e-9 + 4 * run.x.shape[1] * blurs),
    )


def gap_guarantee(
    run: Run,
    name: str,
    log_ratio: float | None,
    *,
    kind: Kind = "every step",
    needs: dict[str, bool | None] | None = None,
) -> Guarantee:
    """Theorem 3.7, for regions that lose a factor exp(log_ratio) of their volume at each cut.

    With no `log_ratio` it is for the volumes that the regions really have.

    After k cuts the best of the k centres asked is within (vol E_k / vol K)^(1/n) of the minimum,
    as a share of the range of f over K. Where vol K is out of reach its inner ball stands in.
    """
    f, body = problem_of(run)
    lowest = lowest_point(f, body)
    base, doubt = lowest or (body.center, 0.0)
    rise = greatest_rise(f, body, base) if lowest else np.inf
    gaps, inside = np.full(len(run), np.inf), feasible(run)
    gaps[inside] = f.gaps(run.x[inside], base)
    # Until a centre is feasible, the body's own centre is the best point known.
    first = gaps[0] if np.isfinite(gaps[0]) else f.gaps(body.center[None], base)[0]
    best = np.fmin.accumulate(np.append(first, gaps[:-1]))
    floor = body.log_volume if body._measurable else log_ball_volume(body.dim, body.inner_radius)
    volumes, formula = log_volumes(run), "n-th root of the volume"
    if log_ratio is not None:
        volumes = volumes[0] + log_ratio * np.arange(len(run))
        formula = f"×{np.exp(log_ratio / body.dim):.4g} a step"
    exponent = (volumes - floor) / body.dim
    slope = rise / body.inner_radius if np.isfinite(rise) else 0.0
    return Guarantee(
        name,
        np.maximum(best, 0) if lowest else best + f(base),
        np.exp(exponent) * rise if np.isfinite(rise) else np.inf,
        quantity="Gap f(x) − f*, best so far" if lowest else "Value f(x), best so far",
        formula=formula,
        kind=kind,
        assumptions={
            "a convex f": f.convex,
            "the range of f over the body": True if np.isfinite(rise) else None,
            **(needs or {}),
        },
        tolerance=doubt
        + 64 * EPSILON * (abs(f(base)) + slope * (length(base) + body.inner_radius)),
        scale="log" if lowest else "linear",
    )
