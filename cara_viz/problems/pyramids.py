"""Exact volume in dimensions where Qhull's triangulation is too large, as for a 10-cube."""

from functools import cache

import numpy as np

from cara_viz.arrays import Mask, Matrix, Vector, length


def volume_and_centroid(corners: Matrix, touches: Mask) -> tuple[float, Vector]:
    """Measure a polytope, given which corner (row of `touches`) lies on which facet (column).

    A face is a union of pyramids from its first corner over those of its own facets that miss
    that corner. A face is a bit set of corners, and each is measured once.
    """
    walls = {sum(1 << int(corner) for corner in np.flatnonzero(on)) for on in touches.T}

    @cache
    def measure(face: int) -> tuple[float, Vector, Matrix]:
        """The volume, the centroid and an orthonormal basis of a face."""
        first = face & -face
        apex = corners[first.bit_length() - 1]
        span = np.zeros((0, len(apex)))
        if face == first:
            return 1.0, apex, span
        parts = {face & wall for wall in walls} - {face, 0}
        volume, moment = 0.0, np.zeros(len(apex))
        for base in parts:
            if base & first or any(base != part and base & part == base for part in parts):
                continue
            area, middle, basis = measure(base)
            rise = apex - middle - basis.T @ (basis @ (apex - middle))
            dim, height = len(basis) + 1, length(rise)
            volume += area * height / dim
            moment += area * height / dim * (apex + dim * middle) / (dim + 1)
            span = np.vstack([basis, rise / height])
        return volume, moment / volume, span

    return measure((1 << len(corners)) - 1)[:2]
