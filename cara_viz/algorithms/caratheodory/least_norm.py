"""Two ways to mix vertices towards the shortest point of their hull: averaging, and Wolfe's.

Lengths are ‖x‖² = x·Gx. Each vertex comes with its image under G, so G itself is never needed.
"""

import numpy as np

from cara_viz.arrays import Matrix, Vector
from cara_viz.guarantee import Guarantee


class Mixture:
    """A point `x` of the hull, and its `image`.

    The first `averaging` vertices after the start are averaged in, which is mirror descent. Its
    error falls only like a power of the steps, so Wolfe's exact method then takes over.
    """

    def __init__(self, vertex: Vector, image: Vector, averaging: int) -> None:
        self.x, self.image, self.count, self._averaging = vertex, image, 1, averaging
        self._corral: Corral | None = None
        self._idle = 0

    @property
    def norm(self) -> float:
        """The length of `x`."""
        return float(np.sqrt(max(float(self.x @ self.image), 0)))

    @property
    def averaged(self) -> bool:
        """Whether `x` is still a plain average."""
        return self._corral is None

    @property
    def stalled(self) -> bool:
        """Whether rounding has stopped Wolfe's method from shortening `x`."""
        return self._idle >= 10

    def add(self, vertex: Vector, image: Vector) -> Vector:
        """Mix in a vertex, and return the new `x`."""
        before = self.norm
        self.count += 1
        if self.count <= self._averaging + 1:
            self.x = self.x + (vertex - self.x) / self.count
            self.image = self.image + (image - self.image) / self.count
        else:
            self._corral = self._corral or Corral(self.x, self.image)
            self.x, self.image = self._corral.add(vertex, image)
            self._idle = self._idle + 1 if self.norm >= before else 0
        return self.x


class Corral:
    """Wolfe's few points, with the weights that give the shortest point of their hull."""

    def __init__(self, point: Vector, image: Vector) -> None:
        self._points, self._images = [point], [image]
        self._gram: Matrix = np.array([[point @ image]])
        self._weights: Vector = np.ones(1)

    def add(self, point: Vector, image: Vector) -> tuple[Vector, Vector]:
        """Take in a point, drop those no longer needed, and return the best point and its image."""
        points, images = [*self._points, point], [*self._images, image]
        row = np.array([other @ image for other in points])
        gram = np.vstack([np.c_[self._gram, row[:-1]], row])
        w: Vector = np.append(self._weights, 0)
        kept = np.arange(len(points))
        # Head for the shortest point of the span, dropping each point whose weight runs out.
        while (a := shortest(gram, kept)).min() < 0:
            w, kept = toward(a, w, kept)
        self._points, self._images = [points[i] for i in kept], [images[i] for i in kept]
        self._gram, self._weights = gram[np.ix_(kept, kept)], a
        return _weighted(a, self._points), _weighted(a, self._images)


def shortest(gram: Matrix, kept: np.ndarray) -> Vector:
    """The weights, of any sign but summing to 1, that give the shortest mixture of `kept`."""
    block = gram[np.ix_(kept, kept)]
    system, ones = block / (block.max() or 1) + 1, np.ones(len(kept))
    try:
        weights = np.linalg.solve(system, ones)
    except np.linalg.LinAlgError:  # The newest point repeats what the others span.
        weights = np.linalg.lstsq(system, ones)[0]
    return weights / float(weights.sum())


def toward(goal: Vector, weights: Vector, kept: np.ndarray) -> tuple[Vector, np.ndarray]:
    """Move `weights` towards `goal` until one of them is 0, and drop that point."""
    falling = np.flatnonzero(goal < 0)
    shares = weights[falling] / (weights - goal)[falling]
    moved, gone = weights + shares.min() * (goal - weights), falling[shares.argmin()]
    return np.maximum(np.delete(moved, gone), 0), np.delete(kept, gone)


def _weighted(weights: Vector, vectors: list[Vector]) -> Vector:
    total = np.zeros(len(vectors[0]))
    for weight, vector in zip(weights, vectors, strict=True):
        total += weight * vector
    return total


def norm_gap(
    name: str, norms: Vector, heights: Vector, radius: float, needs: dict[str, bool | None]
) -> Guarantee:
    """Theorem B.1 for the shortest point: t averaged vertices are within ρ/√t of it in length.

    `heights[k]` is x·v/‖x‖ for the vertex v of step k and the x before it. The whole hull lies
    at least that far along x, so the least length is no smaller. The gap to the best such height
    is at least the true one, and the proof bounds it just the same.
    """
    return Guarantee(
        name,
        np.maximum(norms - np.maximum.accumulate(np.maximum(heights, 0)), 0),
        radius / np.sqrt(np.arange(1, len(norms) + 1)),
        quantity="Excess distance, at most",
        formula="ρ/√picks",
        assumptions=needs,
        tolerance=1e-9 * radius,
    )
