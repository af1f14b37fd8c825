"""From points and rays to rows, by Qhull."""

from dataclasses import dataclass
from math import comb

import numpy as np
from scipy.spatial import ConvexHull, QhullError

from cara_viz.arrays import EPSILON, Indices, Matrix, Vector, unit
from cara_viz.errors import InputError

MAX_FACES = 2_000_000


def most_faces(count: int, dim: int) -> int:
    """McMullen's bound on the facets of `count` points, or the vertices of `count` rows."""
    if count <= dim:
        return count
    half, rest = dim // 2, dim - dim // 2
    return comb(count - rest, half) + comb(count - half - 1, rest - 1)


def check_size(count: int, dim: int, given: str, sought: str) -> None:
    """Refuse a conversion between rows and vertices that might never end."""
    if most_faces(count, dim) > MAX_FACES:
        raise InputError(
            f"{count:,} {given} in {dim} dimensions can have more than {MAX_FACES:,} {sought}, "
            f"too many to list. Use fewer {given} or fewer dimensions."
        )


@dataclass(frozen=True, eq=False)
class Hull:
    """The set Ax ≤ b, A_eq x = b_eq. Without rays, `vertices` indexes its extreme points."""

    A: Matrix
    b: Vector
    A_eq: Matrix
    b_eq: Vector
    vertices: Indices


def hull_of(points: Matrix, rays: Matrix | None = None) -> Hull:
    """The convex hull of `points` plus the cone of `rays`. It may be flat."""
    n = points.shape[1]
    rays = np.zeros((0, n)) if rays is None else rays[rays.any(axis=1)]
    # Each facet of the unbounded set is also a facet of this truncation of it.
    reach = float(np.ptp(points, axis=0).max() or np.abs(points).max() or 1)
    cloud = np.vstack([points, *(points + reach * ray for ray in unit(rays))])
    middle = cloud.mean(axis=0)
    local, to_local, across = _whiten(cloud, middle)
    equations, vertices = _facets(local)
    A = equations[:, :-1] @ to_local
    open_ended = (unit(A) @ unit(rays).T <= 1e-9).all(axis=1)
    A, b = A[open_ended], (A @ middle - equations[:, -1])[open_ended]
    return Hull(A, b, across, across @ middle, vertices)


def _whiten(cloud: Matrix, middle: Vector) -> tuple[Matrix, Matrix, Matrix]:
    """Round coordinates within the affine hull, the map to them, and the hull's normals."""
    size = np.abs(cloud).max(axis=0)
    size[size == 0] = 1
    # With each coordinate in units of its own size, rounding is about ε in all of them.
    offsets = (cloud - middle) / size
    _, widths, frame = np.linalg.svd(offsets, full_matrices=len(cloud) < len(middle))
    rank = int((widths > 64 * EPSILON * np.sqrt(cloud.size)).sum())
    to_local = frame[:rank] / widths[:rank, None]
    return offsets @ to_local.T, to_local / size, frame[rank:] / size


def _facets(local: Matrix) -> tuple[Matrix, Indices]:
    """Qhull's equations (a, c) with a·y + c ≤ 0, one a facet, and the extreme points."""
    count, dim = local.shape
    if dim == 0:
        return np.zeros((0, 1)), np.array([0])
    if dim == 1:
        ends = np.unique([local.argmin(), local.argmax()])
        return np.array([[1, -local.max()], [-1, local.min()]]), ends
    if dim > 3:
        check_size(count, dim, "points", "facets")
    try:
        hull = ConvexHull(local)
    except QhullError as error:
        raise InputError(
            "Qhull could not find the hull: many points nearly share a facet. "
            "Give them to more digits, or remove those that are not vertices."
        ) from error
    _, first = np.unique(hull.equations.round(10), axis=0, return_index=True)
    return hull.equations[first], np.sort(hull.vertices).astype(np.intp)
