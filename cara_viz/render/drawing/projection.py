"""From world coordinates to pixels, with y downwards."""

from dataclasses import dataclass
from math import cos, sin
from typing import Self

import numpy as np

from cara_viz.arrays import Matrix, Vector
from cara_viz.scene.camera import Camera
from cara_viz.scene.scene import Ruling


@dataclass(frozen=True, eq=False)
class Projection:
    """An orthographic view. The rows of `turn` point right, up, and towards the eye."""

    center: Vector
    turn: Matrix
    scale: float
    size: Vector

    @classmethod
    def of(cls, camera: Camera, frame: int, width: float, height: float) -> Self:
        """The camera's view of a frame, in a panel of this many pixels."""
        shot = int(camera.shot(frame))
        center, size = camera.centers[shot], np.array([width, height])
        turn = np.eye(3, 2)
        if len(center) == 3:
            a, e = camera.azimuth + camera.turns[shot], camera.elevation
            turn = np.array(
                [
                    [cos(a), sin(a), 0],
                    [-sin(a) * sin(e), cos(a) * sin(e), cos(e)],
                    [sin(a) * cos(e), -cos(a) * cos(e), sin(e)],
                ]
            )
        return cls(center, turn, float((size / 2 / camera.reaches[shot]).min()), size)

    @classmethod
    def of_plot(cls, ruling: Ruling, width: float, height: float) -> Self:
        """The unit square, stretched to fill the panel less room for the ticks."""
        left = 18 + 8.5 * max((len(text) for _, text in ruling.y_ticks), default=0)
        size, inner = np.array([width, height]), np.array([width - left - 22, height - 46 - 36])
        return cls((size / 2 - [left, 46]) / inner, np.eye(3, 2) * inner, 1.0, size)

    @property
    def dim(self) -> int:
        """The dimension of the world."""
        return len(self.center)

    def direction(self, vectors: Matrix) -> Matrix:
        """World vectors as (right, down, nearer), in pixels."""
        pixels: Matrix = vectors @ self.turn.T * (self.scale * np.array([1, -1, 1]))
        return pixels

    def __call__(self, points: Matrix) -> Matrix:
        """World points as (x, y, nearness), in pixels."""
        pixels: Matrix = self.direction(points - self.center) + np.append(self.size / 2, 0)
        return pixels
