"""The marginal of a body, from exact slices, and the two theorems on its shape."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import null_space
from scipy.spatial import ConvexHull

from cara_viz.arrays import Matrix, Vector, unit
from cara_viz.errors import InputError
from cara_viz.guarantee import Guarantee
from cara_viz.problems import checks
from cara_viz.problems.polytope import Polytope
from cara_viz.problems.programs import deepest_point
from cara_viz.problems.unions import BodyUnion, Pieces
from cara_viz.run import Run, Step, Steps, algorithm


class Slicer:
    """Polytopes, turned so that `direction` is the first axis. `corners` are their vertices."""

    def __init__(self, body: Pieces, direction: ArrayLike) -> None:
        self.body = K = BodyUnion(body)
        pieces = [piece for piece in K.pieces if isinstance(piece, Polytope)]
        if len(pieces) < len(K.pieces) or K.dim < 2:
            raise InputError("Only polytopes in 2 or more dimensions have slices here. Pass one.")
        for a, b in combinations(pieces, 2):
            depth = deepest_point(np.r_[a._normals, b._normals], np.r_[a._limits, b._limits])[1]
            if depth > 1e-9 * a.inner_radius:
                raise InputError("Two pieces of body overlap. Let them touch at most.")
        u = checks.vector(direction, "direction", K.dim)
        if not u.any():
            raise InputError("direction is zero. Pass one to slice along, such as [1, 0, 0].")
        self.corners = [piece.vertices @ _turn_to_first_axis(unit(u)).T for piece in pieces]

    def places(self, count: int) -> Vector:
        """Evenly spaced places from one end to the other, but not at the ends."""
        along = np.concatenate(self.corners)[:, 0]
        places: Vector = along.min() + np.ptp(along) * (np.arange(count) + 0.5) / count
        return places

    def at(self, t: float) -> tuple[list[Matrix], float]:
        """The vertices of the slice of each piece at x₁ = t, and the slices' total volume."""
        parts, total = list[Matrix](), 0.0
        for corners in self.corners:
            # A face that two pieces share counts once, and a mere graze not at all.
            blur = 1e-9 * np.ptp(corners[:, 0])
            behind = corners[:, 0] <= t + blur
            if behind.all() or not behind.any():
                continue
            a, b = corners[behind, None], corners[~behind]
            share = np.maximum(t - a[..., :1], 0) / (b - a)[..., :1]
            points = (a + share * (b - a)).reshape(-1, self.body.dim)
            if np.linalg.matrix_rank(points[:, 1:] - points[0, 1:], blur) < self.body.dim - 1:
                continue
            if self.body.dim == 2:
                ends = [points[:, 1].argmin(), points[:, 1].argmax()]
                size = float(np.ptp(points[:, 1]))
            else:
                hull = ConvexHull(points[:, 1:])
                ends, size = list(hull.vertices), hull.volume
            parts.append(points[ends])
            total += size
        return parts, total


def _turn_to_first_axis(u: Vector) -> Matrix:
    """The rotation, in the plane of u and the first axis, that takes the one to the other."""
    first = np.eye(len(u))[0]
    side = u - u[0] * first
    side = unit(side) if side.any() else null_space([first])[:, 0]
    within = np.outer(first, first) + np.outer(side, side)
    across = np.outer(first, side) - np.outer(side, first)
    turn: Matrix = np.eye(len(u)) + (u[0] - 1) * within + (u @ side) * across
    return turn


@dataclass(frozen=True)
class SliceStep(Step):
    """The slice at `x[0]` along the direction: its `parts`, and their total `area`."""

    parts: list[Matrix]
    area: float
    slicer: Slicer


@algorithm("Slices of a body", source="Lee–Vempala, Theorems 1.26 and 1.27")
def sweep_slices(body: Pieces, direction: ArrayLike, *, slices: int = 41) -> Steps:
    """Measure evenly spaced slices across `direction`, exactly. `result` is their areas.

    Over the body's volume, they are the density of direction·x for a uniform point x.

    Args:
        body: A polytope, or a list of polytopes that do not overlap.
        direction: The normal of the slices.
        slices: How many to take.

    >>> from cara_viz import simplex
    >>> sweep_slices(simplex(2), [1, 0], slices=4).result.round(9)
    array([0.875, 0.625, 0.375, 0.125])
    """
    slicer = Slicer(body, direction)
    places = slicer.places(checks.count(slices, "slices", least=3))
    for t in places:
        # 1. Slice at t, and measure the slice.
        parts, area = slicer.at(t)
        yield SliceStep(t, parts, area, slicer)
    return "The areas, divided by the volume, are the density of the marginal."


@sweep_slices.result
def _areas(run: Run) -> Vector:
    return np.array([step.area for step in run.steps_of(SliceStep)])


def _no_dips(run: Run, name: str, dips: Vector, quantity: str) -> Guarantee:
    return Guarantee(
        name,
        np.where(np.abs(dips) < 1e-13, 0, dips),
        0,
        quantity=quantity,
        formula="no dip",
        at=np.arange(1, len(run) - 1),
        assumptions={"a convex body": run.steps_of(SliceStep)[0].slicer.body.convex},
        tolerance=1e-9,
        scale="linear",
    )


@sweep_slices.guarantee
def logconcave(run: Run) -> Guarantee:
    """Theorem 1.26: each area is at least the geometric mean of its neighbours."""
    A = run.result / (run.result.max() or 1)
    dips = np.sqrt(A[:-2] * A[2:]) - A[1:-1]
    return _no_dips(run, "Theorem 1.26", dips, "Dip below the neighbours' geometric mean")


@sweep_slices.guarantee
def root_is_concave(run: Run) -> Guarantee:
    """Theorem 1.27: in n dimensions, the (n − 1)-th root of the area is concave."""
    n = run.steps_of(SliceStep)[0].slicer.body.dim
    r = (run.result / (run.result.max() or 1)) ** (1 / (n - 1))
    dips = (r[:-2] + r[2:]) / 2 - r[1:-1]
    return _no_dips(run, "Theorem 1.27", dips, "Dip of the root below the neighbours' mean")
