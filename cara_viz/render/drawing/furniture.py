"""What tells the reader where the camera is: a scale bar and, in 3-D, the axes."""

import math

import numpy as np

from cara_viz.arrays import Vector, length
from cara_viz.render.drawing.projection import Projection
from cara_viz.render.drawing.shapes import Shape
from cara_viz.render.look import TOP, Style
from cara_viz.scene.scene import Panel
from cara_viz.words import indexed, number

RULE = Style("muted", 1.2)


def furniture(panel: Panel, view: Projection) -> tuple[list[Shape], list[tuple[str, Vector]]]:
    """Lines, and texts with the pixels at which they are centred."""
    width, height = view.size
    lines, texts = [], []
    if panel.to_scale:
        power = 10.0 ** math.floor(math.log10(100 / view.scale))
        span = max(factor * power for factor in (1, 2, 5) if factor * power * view.scale <= 100.01)
        left, right, y = width - 16 - span * view.scale, width - 16, height - 12
        lines.append(np.array([[left, y - 5], [left, y], [right, y], [right, y - 5]]))
        texts.append((number(span), np.array([min((left + right) / 2, width - 34), y - 13])))
    if view.dim == 3:
        corner = np.array([44, height - 40])
        for axis, direction in reversed(
            list(enumerate(view.direction(np.eye(3))[:, :2] / view.scale))
        ):
            lines.append(np.array([corner, corner + 22 * direction]))
            name = indexed("x", axis + 1) if panel.to_scale or axis < 2 else "f"
            at = corner + direction * (22 + 10 / max(length(direction), 0.3))
            if length(direction) > 0.3 and all(length(at - other) > 19 for _, other in texts):
                texts.append((name, at))
    return [Shape(RULE, TOP, line, 1) for line in lines], texts
