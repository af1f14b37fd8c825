"""Outlines in pixels that stay right at any zoom."""

import numpy as np

from cara_viz.arrays import Matrix, Vector, length, unit

BORDER = 40


def clipped(xy: Matrix, size: Vector, *, closed: bool) -> Matrix:
    """A polygon or polyline with all that lies far outside the panel folded onto a border."""
    for axis in (0, 1):
        for sign, limit in ((-1, BORDER), (1, size[axis] + BORDER)):
            excess = sign * xy[:, axis] - limit
            if (excess <= 0).all():
                continue
            before, previous = np.roll(excess, 1), np.roll(xy, 1, axis=0)
            crosses = (excess <= 0) != (before <= 0)
            crosses[0] &= closed
            share = before / np.where(crosses, before - excess, 1)
            candidates = np.stack([previous + share[:, None] * (xy - previous), xy], axis=1)
            xy = candidates[np.column_stack([crosses, excess <= 0])]
    return xy


def arc(center: Vector, a: Vector, b: Vector, size: Vector, start: float, stop: float) -> Matrix:
    """center + a cos t + b sin t, with more points wherever the panel would show a corner."""
    t = np.linspace(start, stop, 49)

    def at(angles: Vector) -> Matrix:
        return center + np.outer(np.cos(angles), a) + np.outer(np.sin(angles), b)

    for _ in range(30):
        xy, halves = at(t), (t[:-1] + t[1:]) / 2
        bulge = np.abs(at(halves) - (xy[:-1] + xy[1:]) / 2).sum(axis=1, keepdims=True)
        low, high = np.minimum(xy[:-1], xy[1:]) - 2 * bulge, np.maximum(xy[:-1], xy[1:]) + 2 * bulge
        coarse = (bulge[:, 0] > 0.25) & (low < size).all(axis=1) & (high > 0).all(axis=1)
        if not coarse.any() or len(t) > 2000:
            break
        t = np.sort(np.concatenate([t, halves[coarse]]))
    return at(t)


def plane_across(normal: Vector) -> tuple[Vector, Vector]:
    """Two orthonormal vectors at right angles to a unit vector of space."""
    a = unit(np.cross(normal, np.eye(3)[np.argmin(np.abs(normal))]))
    return a, np.cross(normal, a)


def line_of_sight(axes: Matrix) -> Vector:
    """The unit u that `axes` (3×3, in pixels) sends straight towards the eye."""
    top = np.abs(axes).max()
    sight = np.cross(axes[0] / top, axes[1] / top)
    if length(sight) == 0:
        return np.array([0.0, 0.0, 1.0])
    return unit(sight) * (-1 if axes[2] @ sight < 0 else 1)


def half_outline(sight: Vector, half: Vector) -> Matrix:
    """The points of the half ball half·u ≥ 0 that make its outline, seen along `sight`."""
    a, b = plane_across(sight)
    side = half - (half @ sight) * sight
    if length(side) > 1e-9:
        a = unit(side)
        b = np.cross(sight, a)
    t = np.linspace(-np.pi / 2, np.pi / 2, 49)[:, None]
    # The dome's side is half of the ball's own outline; the other is half of the cut's rim.
    rim = np.cross(half, b)
    rim *= -1 if rim @ a > 0 else 1
    return np.concatenate([np.cos(t) * a + np.sin(t) * b, np.cos(t) * rim - np.sin(t) * b])
