"""How each kind of cutting-plane region is drawn: whole, and the part that a cut takes."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from cara_viz.algorithms.elimination.cutting_planes import Region
from cara_viz.algorithms.elimination.ellipsoid_method import Ellipsoid
from cara_viz.algorithms.sampling.cloud import Cloud
from cara_viz.arrays import Matrix, unit
from cara_viz.pictures.lens import Lens, extremes
from cara_viz.problems.cell import Cell
from cara_viz.scene.contours import part_below
from cara_viz.scene.marks import Ellipsoids, Mark, Role, Solids
from cara_viz.scene.timing import Clock, When


class RegionShapes(ABC):
    """The regions of one run, and the cuts through `x` across `normals`, seen through a lens."""

    noun: str
    outlines: list[Matrix]
    """For each region, points that a camera must hold to see it."""

    def __init__(self, lens: Lens, x: Matrix, normals: Matrix) -> None:
        self._lens, self._x, self._normals = lens, x, normals

    @abstractmethod
    def whole(self, role: Role, when: When, which: slice, name: str = "") -> Mark:
        """Some of the regions."""

    @abstractmethod
    def kept(self, clock: Clock) -> Mark:
        """The part of each region that its cut keeps, while that is not yet the next region."""

    @abstractmethod
    def lost(self, when: When, drift: Matrix, name: str) -> Mark:
        """The part of each region that lies beyond its cut."""

    @abstractmethod
    def sections(self) -> list[Matrix]:
        """For each cut, points that span where it meets its region."""

    @abstractmethod
    def enclosing(self, share: str) -> str:
        """The caption for a next region that has `share` of the volume."""


class _EllipsoidShapes(RegionShapes):
    noun = "ellipsoid"

    def __init__(
        self, regions: Sequence[Ellipsoid], lens: Lens, x: Matrix, normals: Matrix
    ) -> None:
        super().__init__(lens, x, normals)
        self._centers = lens([region.center for region in regions])
        self._axes = lens.axes(np.array([region.axes for region in regions]))
        self.outlines = list(map(extremes, self._centers, self._axes))

    @cached_property
    def _half(self) -> Matrix:
        return unit(np.einsum("kij,ki->kj", self._axes[:-1], self._lens(self._normals)))

    def whole(self, role: Role, when: When, which: slice, name: str = "") -> Mark:
        return Ellipsoids(role, when, self._centers[which], self._axes[which], name=name)

    def kept(self, clock: Clock) -> Mark:
        return Ellipsoids(
            "region", clock.within(1, 2), self._centers[:-1], self._axes[:-1], -self._half
        )

    def lost(self, when: When, drift: Matrix, name: str) -> Mark:
        centers, axes = self._centers[:-1], self._axes[:-1]
        return Ellipsoids("discarded", when, centers, axes, self._half, drift, name=name)

    def sections(self) -> list[Matrix]:
        flatten = np.eye(self._lens.dim) - self._half[:, :, None] * self._half[:, None]
        return list(map(extremes, self._centers, self._axes[:-1] @ flatten))

    def enclosing(self, share: str) -> str:
        return f"The smallest ellipsoid around the half that is left has {share} of the volume."


class _CellShapes(RegionShapes):
    noun = "region"

    def __init__(
        self, regions: Sequence[Cell | Cloud], lens: Lens, x: Matrix, normals: Matrix
    ) -> None:
        super().__init__(lens, x, normals)
        self._exact = isinstance(regions[0], Cell)
        self._faces = [
            lens.cell(region) if isinstance(region, Cell) else lens.hull(region.points)
            for region in regions
        ]
        self.outlines = [np.concatenate(faces) for faces in self._faces]

    def whole(self, role: Role, when: When, which: slice, name: str = "") -> Mark:
        return Solids.of(role, when, self._faces[which], name=name)

    def kept(self, clock: Clock) -> Mark:
        return self.whole("region", clock.within(1), slice(1, None))

    def lost(self, when: When, drift: Matrix, name: str) -> Mark:
        parts = []
        for k, (x, normal) in enumerate(
            zip(self._lens(self._x), self._lens(self._normals), strict=True)
        ):
            pieces = [part_below(face, (x - face) @ normal) for face in self._faces[k]]
            if self._lens.dim == 3:
                # The face that the cut made, seen from the other side.
                pieces.append(max(self._faces[k + 1], key=lambda face: (face @ normal).min())[::-1])
            parts.append([piece for piece in pieces if len(piece)])
        return Solids.of("discarded", when, parts, drift=drift, name=name)

    def sections(self) -> list[Matrix]:
        depths = map(np.dot, self.outlines[1:], self._lens(self._normals))
        return [
            points[depth >= depth.max() - 0.01 * np.ptp(depth)]
            for points, depth in zip(self.outlines[1:], depths, strict=True)
        ]

    def enclosing(self, share: str) -> str:
        about = "" if self._exact else "about "
        return f"What is left is the next region, with {about}{share} of the volume."


def shapes_of(regions: Sequence[Region], lens: Lens, x: Matrix, normals: Matrix) -> RegionShapes:
    """The drawing of `regions`, which are all of one kind."""
    if ellipsoids := [region for region in regions if isinstance(region, Ellipsoid)]:
        return _EllipsoidShapes(ellipsoids, lens, x, normals)
    cells = [region for region in regions if isinstance(region, Cell | Cloud)]
    return _CellShapes(cells, lens, x, normals)
