"""A polytope in coordinates of its own, in which it is round and about the size of 1.

Qhull and HiGHS use absolute tolerances. In these coordinates they become relative ones, whether
the polytope is tiny, huge, far away, or a sliver left by a hundred cuts.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from cara_viz.arrays import EPSILON, Matrix, Vector, lengths, triangular_factor, unit
from cara_viz.problems.programs import maximize


def chord_of_rows(slack: Matrix, speed: Matrix) -> tuple[Vector, Vector]:
    """The range of t with t·speed ≤ slack in every row (the last axis), for a bounded body."""
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        hits = np.maximum(slack, 0) / speed
    low = np.where(speed < 0, hits, -np.inf).max(axis=-1)
    return low, np.where(speed > 0, hits, np.inf).min(axis=-1)


def spread_of(points: Matrix) -> tuple[Vector, Matrix]:
    """The mean of `points`, and a square root of their covariance with positive determinant."""
    mean = points.mean(axis=0)
    return mean, triangular_factor(points - mean).T / np.sqrt(len(points))


@dataclass(frozen=True, eq=False)
class Halfspaces:
    """The points origin + axes·y with Ay ≤ b. The rows of A have length 1."""

    origin: Vector
    axes: Matrix
    A: Matrix
    b: Vector

    @staticmethod
    def rounded(A: Matrix, b: Vector, inside: Vector) -> Halfspaces:
        """Ax ≤ b about its analytic centre, which damped Newton steps find from `inside`."""
        n = len(inside)
        rows = Halfspaces(inside, np.eye(n), A, b - A @ inside)
        for _ in range(500):
            # In the frame of the barrier's Hessian, the Newton step is minus the gradient.
            weighted = rows.A / rows.b[:, None]
            rows = rows.moved(np.zeros(n), np.linalg.inv(triangular_factor(weighted)))
            gradient = (rows.A / rows.b[:, None]).sum(axis=0)
            decrement = float(np.linalg.norm(gradient))
            rows = rows.moved(-gradient / (1 + decrement), np.eye(n))
            if decrement < 1e-8:
                break
        # The frame is right, but the rows have gathered rounding on the way: take them afresh.
        return Halfspaces(np.zeros(n), np.eye(n), A, b).moved(rows.origin, rows.axes)

    @property
    def log_scale(self) -> float:
        """The logarithm of the volume that a local unit cube has in the world."""
        return float(np.linalg.slogdet(self.axes)[1])

    @property
    def blur(self) -> float:
        """The local size of the rounding in world coordinates."""
        return EPSILON * float((np.abs(np.linalg.inv(self.axes)) @ np.abs(self.origin)).max())

    def to_world(self, y: Matrix) -> Matrix:
        """Local points in world coordinates."""
        return self.origin + y @ self.axes.T

    def to_local(self, x: Vector) -> Vector:
        """A world point in local coordinates."""
        return np.linalg.solve(self.axes, x - self.origin)

    def moved(self, shift: Vector, stretch: Matrix) -> Halfspaces:
        """The same set in new coordinates z, where y = shift + stretch·z."""
        A = self.A @ stretch
        size = lengths(A)
        b = (self.b - self.A @ shift) / size
        return Halfspaces(self.to_world(shift), self.axes @ stretch, A / size[:, None], b)

    def cut(self, x: Vector, g: Vector) -> Halfspaces:
        """The part with g·(y − x) ≤ 0. The new row comes last."""
        row = unit(self.axes.T @ unit(g))
        b = np.append(self.b, row @ self.to_local(x))
        return Halfspaces(self.origin, self.axes, np.vstack([self.A, row]), b)

    def only(self, kept: np.ndarray) -> Halfspaces:
        """The set given by some of the rows."""
        return Halfspaces(self.origin, self.axes, self.A[kept], self.b[kept])

    def chord(self, y: Matrix, u: Matrix) -> tuple[Vector, Vector]:
        """`Body.chord`, in local coordinates."""
        return chord_of_rows(self.b - y @ self.A.T, u @ self.A.T)

    def furthest(self, direction: Vector) -> Vector:
        """The world point that maximises direction·x."""
        if not direction.any():
            return self.origin
        return self.to_world(maximize(unit(self.axes.T @ unit(direction)), self.A, self.b))
