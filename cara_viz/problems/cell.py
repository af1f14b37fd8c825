"""A polytope with its vertices, and so with exact faces, volume and centroid."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import ConvexHull, HalfspaceIntersection, KDTree, QhullError

from cara_viz.arrays import Mask, Matrix, Vector
from cara_viz.errors import InputError
from cara_viz.problems.halfspaces import Halfspaces, spread_of
from cara_viz.problems.hulls import check_size
from cara_viz.problems.pyramids import volume_and_centroid

# Above this, Qhull's triangulation of the boundary grows like the factorial of the dimension.
TRIANGULATED_UP_TO = 4


@dataclass(frozen=True, eq=False)
class Cell:
    """`rows`, with its vertices in their local coordinates and the rows each one lies on."""

    rows: Halfspaces
    corners: Matrix
    touches: Mask

    @staticmethod
    def of(rows: Halfspaces, inside: Vector | None = None, *, blur: float | None = None) -> Cell:
        """Find the vertices of `rows`, given a local interior point (by default, 0).

        Vertices closer than 10⁻⁷ of the cell's size are one, so that a vertex where many facets
        meet survives data with nine digits. `blur` is the rounding already in the rows.
        """
        n = len(rows.origin)
        check_size(len(rows.b), n, "rows", "vertices")
        corners = _intersections(rows, np.zeros(n) if inside is None else inside)
        near = min(1e-7 + 16 * (rows.blur if blur is None else blur), 1e-2)
        near *= float(np.abs(corners).max())
        twins = KDTree(corners).query_pairs(near, output_type="ndarray")
        corners = np.delete(corners, twins[:, 1], axis=0)
        touches = rows.b - corners @ rows.A.T <= near
        # Two rows that differ by rounding cross somewhere on a face, which is no vertex.
        grams = touches @ (rows.A[:, :, None] * rows.A[:, None, :]).reshape(-1, n * n)
        pinned = np.linalg.eigvalsh(grams.reshape(-1, n, n))[:, 0] > 1e-13
        corners, touches = corners[pinned], touches[pinned]
        facets = touches.sum(axis=0) >= n
        mean, stretch = spread_of(corners)
        corners = np.linalg.solve(stretch, (corners - mean).T).T
        return Cell(rows.only(facets).moved(mean, stretch), corners, touches[:, facets])

    def cut(self, x: Vector, g: Vector) -> Cell:
        """The part with g·(y − x) ≤ 0, for an interior point x."""
        rows = self.rows.cut(x, g)
        deepest = self.corners[np.argmin(self.corners @ rows.A[-1])]
        return Cell.of(rows, (2 * rows.to_local(x) + deepest) / 3, blur=0)

    @property
    def axes(self) -> Matrix:
        """The axes of an ellipsoid of about the cell's shape."""
        return self.rows.axes

    @cached_property
    def vertices(self) -> Matrix:
        """The vertices, one a row."""
        return self.rows.to_world(self.corners)

    @property
    def log_volume(self) -> float:
        """The logarithm of the volume."""
        return math.log(self._measures[0]) + self.rows.log_scale

    @property
    def centroid(self) -> Vector:
        """The centre of gravity."""
        return self.rows.to_world(self._measures[1])

    @cached_property
    def faces(self) -> list[Matrix]:
        """The polygon, or in 3-D each face, with vertices anticlockwise as seen from outside."""
        if self.corners.shape[1] == 2:
            return [self.vertices[np.argsort(np.arctan2(self.corners[:, 1], self.corners[:, 0]))]]
        on = self.touches.T
        offsets = self.corners - (on @ self.corners / on.sum(axis=1, keepdims=True))[:, None]
        east = offsets[np.arange(len(on)), on.argmax(axis=1)]
        plane = np.stack([east, np.cross(self.rows.A, east)], axis=-1)
        flat = offsets @ plane
        order = np.argsort(np.where(on, np.arctan2(flat[..., 1], flat[..., 0]), 9), axis=1)
        distinct = {row.tobytes(): ring[: row.sum()] for row, ring in zip(on, order, strict=True)}
        return [self.vertices[ring] for ring in distinct.values()]

    def uniform_points(self, count: int, random: np.random.Generator) -> Matrix:
        """Independent, exactly uniform points, in at most `TRIANGULATED_UP_TO` dimensions."""
        cones, volumes = self._cones
        chosen = cones[random.choice(len(cones), count, p=volumes / volumes.sum())]
        weights = random.dirichlet(np.ones(cones.shape[1] + 1), count)[:, 1:]
        return self.rows.to_world(np.einsum("kv,kvn->kn", weights, chosen))

    @cached_property
    def _cones(self) -> tuple[Matrix, Vector]:
        """Simplices that tile the cell, each the cone from 0 over n corners, and their volumes."""
        n = self.corners.shape[1]
        bases = ConvexHull(self.corners).simplices if n > 1 else np.array([[0], [1]])
        cones = self.corners[bases]
        return cones, np.abs(np.linalg.det(cones)) / math.factorial(n)

    @cached_property
    def _measures(self) -> tuple[float, Vector]:
        n = self.corners.shape[1]
        if n > TRIANGULATED_UP_TO:
            return volume_and_centroid(self.corners, self.touches)
        cones, volumes = self._cones
        return float(volumes.sum()), volumes @ cones.sum(axis=1) / (n + 1) / volumes.sum()


def _intersections(rows: Halfspaces, inside: Vector) -> Matrix:
    if len(inside) == 1:
        return inside + np.array(rows.chord(inside, np.ones(1)))[:, None]
    try:
        return HalfspaceIntersection(np.c_[rows.A, -rows.b], inside).intersections
    except QhullError as error:
        raise InputError(
            "Qhull could not find the vertices of this polytope: many of its rows nearly meet in "
            "one point. Give the rows to more digits, or remove the redundant ones."
        ) from error
