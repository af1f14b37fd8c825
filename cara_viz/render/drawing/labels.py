"""Put each label beside its mark, where it covers the least."""

from collections.abc import Callable, Sequence

import numpy as np

from cara_viz.arrays import Matrix, Vector, lengths
from cara_viz.render.drawing.shapes import Label, Shape

HEIGHT = 18


def placed(
    labels: Sequence[Label], shapes: Sequence[Shape], size: Vector, measure: Callable[[str], float]
) -> list[Vector]:
    """The centre of each label."""
    obstacles = _obstacles(shapes)
    turns = np.arange(12) * np.pi / 6
    ways = np.tile(np.c_[np.cos(turns), np.sin(turns)], (2, 1))
    further = np.repeat([0, 14], 12)
    boxes: list[tuple[Vector, Vector]] = []
    for label in labels:
        half = np.array([measure(label.text) / 2 + 2, HEIGHT / 2])
        edge = ways / np.abs(ways).max(axis=1, keepdims=True) * half
        spots = label.at + ways * (label.gap + further)[:, None] + edge
        spots = np.clip(spots, half, np.maximum(size - half, half))
        covered = (np.abs(spots[:, None] - obstacles[:, :2]) < half + 3).all(axis=2)
        cost = covered @ obstacles[:, 2] + further / 4 - ways @ label.towards
        for center, other in boxes:
            cost += 1000 * (np.abs(spots - center) < half + other).all(axis=1)
        boxes.append((spots[np.argmin(cost)], half))
    return [center for center, _ in boxes]


def _obstacles(shapes: Sequence[Shape]) -> Matrix:
    """Points on the strong shapes, each with the cost of covering it."""
    found = [np.zeros((0, 3))]
    for shape in shapes:
        if shape.radii is not None and shape.style.size > 4 and shape.line > 0.6:
            found.append(np.c_[shape.xy, np.full(len(shape.xy), 30)])
        elif shape.radii is None and (shape.fill == 1 or shape.line * shape.style.width > 1):
            xy = np.r_[shape.xy, shape.xy[:1]] if shape.closed else shape.xy
            travelled = np.append(0, np.cumsum(lengths(np.diff(xy, axis=0))))
            stops = np.arange(0, travelled[-1], 6)
            x, y = (np.interp(stops, travelled, xy[:, axis]) for axis in (0, 1))
            found.append(np.c_[x, y, np.ones(len(stops))])
    return np.concatenate(found)
