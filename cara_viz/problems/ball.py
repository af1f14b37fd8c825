"""The Euclidean ball, and random points in it."""

import math

import numpy as np
from numpy.typing import ArrayLike

from cara_viz.arrays import EPSILON, Matrix, Vector, length, lengths, unit
from cara_viz.errors import InputError
from cara_viz.problems import checks
from cara_viz.problems.body import Body
from cara_viz.problems.halfspaces import Halfspaces


def random_direction(random: np.random.Generator, *shape: int) -> Matrix:
    """Uniform unit vectors; the last entry of `shape` is the dimension."""
    return unit(random.standard_normal(shape))


def random_in_ball(random: np.random.Generator, *shape: int) -> Matrix:
    """Uniform points of the unit ball; the last entry of `shape` is the dimension."""
    reach = random.random((*shape[:-1], 1)) ** (1 / shape[-1])
    return reach * random_direction(random, *shape)


def log_ball_volume(dim: int, radius: float = 1.0) -> float:
    """The logarithm of a ball's volume."""
    return dim * math.log(radius * math.sqrt(math.pi)) - math.lgamma(dim / 2 + 1)


class Ball(Body):
    """The points within `radius` of `center`.

    >>> Ball([1, 0], 2).contains([2, 1])
    True
    """

    def __init__(self, center: ArrayLike, radius: float) -> None:
        self.center = checks.vector(center, "center")
        self.radius = checks.positive(radius, "radius")
        self.dim = len(self.center)
        if self.radius < 1e3 * EPSILON * length(self.center):
            raise InputError(
                f"radius {self.radius:g} is lost in the rounding of center, so the ball is flat. "
                "Move it nearer the origin, or enlarge it."
            )

    @property
    def log_volume(self) -> float:
        return log_ball_volume(self.dim, self.radius)

    @property
    def centroid(self) -> Vector:
        return self.center

    @property
    def inner_radius(self) -> float:
        return self.radius

    def outer_radius(self, x: Vector) -> float:
        return self.radius + length(x - self.center)

    def slack(self, x: Matrix) -> Matrix:
        return (self.radius - lengths(x - self.center))[..., None]

    def chord(self, x: Matrix, u: Matrix) -> tuple[Vector, Vector]:
        offset, speed = (x - self.center) / self.radius, lengths(u)
        along = (offset * u).sum(axis=-1) / speed
        half = np.sqrt(along**2 + np.maximum(1 - (offset**2).sum(axis=-1), 0))
        return (-along - half) * self.radius / speed, (half - along) * self.radius / speed

    def separate(self, x: Vector) -> Vector | None:
        return unit(x - self.center) if self.slack(x)[0] < 0 else None

    def furthest(self, direction: Vector) -> Vector:
        return self.center + self.radius * unit(direction) if direction.any() else self.center

    def _rounding(self, x: Matrix) -> Matrix:
        return np.array([1e-10 * self.radius + 16 * EPSILON * length(self.center)])

    @property
    def _measurable(self) -> bool:
        return True

    @property
    def _cover(self) -> Halfspaces:
        eye = np.eye(self.dim)
        return Halfspaces(self.center, self.radius * eye, np.r_[eye, -eye], np.ones(2 * self.dim))

    def _uniform_points(self, count: int, random: np.random.Generator) -> Matrix:
        return self.center + self.radius * random_in_ball(random, count, self.dim)

    def __repr__(self) -> str:
        return f"Ball({self.center.tolist()}, {self.radius})"
