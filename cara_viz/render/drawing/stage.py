"""One frame of one panel, on matplotlib axes."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Affine2D

from cara_viz.render.drawing.furniture import furniture
from cara_viz.render.drawing.labels import placed
from cara_viz.render.drawing.paint import PIXELS_PER_INCH, Painter, text_width
from cara_viz.render.drawing.projection import Projection
from cara_viz.render.drawing.shapes import Flattener
from cara_viz.scene.scene import Panel

LABEL_SIZE = 16


def draw_panel(ax: Axes, panel: Panel, frame: int, *, foresee: bool, title: str = "") -> None:
    """Fill `ax`. For a 2-D panel its data coordinates are the problem's, so more can be added."""
    width, height = np.array(ax.bbox.size) / ax.figure.dpi * PIXELS_PER_INCH
    if panel.ruling:
        view = Projection.of_plot(panel.ruling, width, height)
    else:
        view = Projection.of(panel.camera, frame, width, height)
    middle, half = 0 * view.size, view.size / 2 / view.scale
    if view.dim == 2:
        middle, half = view.center, half / np.diag(view.turn)
    ax.set_xlim(middle[0] - half[0], middle[0] + half[0])
    ax.set_ylim(middle[1] - half[1], middle[1] + half[1])
    ax.set_aspect("auto" if panel.ruling else "equal")
    ax.set_axis_off()
    painter = Painter(ax, Affine2D().scale(1 / width, -1 / height).translate(0, 1) + ax.transAxes)

    flat = Flattener(view, frame, foresee=foresee)
    for mark in panel.marks:
        flat.add(mark)
    rules, texts = furniture(panel, view)
    painter.shapes(flat.shapes + rules)
    for text, at in texts:
        painter.text(text, at, "muted", ha="center", halo=True)
    for text, at, color in flat.texts:
        painter.text(text, at, color, ha="center", halo=True)
    painter.text(title, (12, 16), halo=True)
    painter.text(panel.note, (12 + text_width(title) + 10 * bool(title), 16), "muted", halo=True)
    spots = placed(flat.labels, flat.shapes, view.size, lambda text: text_width(text, LABEL_SIZE))
    for label, at in zip(flat.labels, spots, strict=True):
        painter.text(
            label.text, at, label.color, LABEL_SIZE, ha="center", halo=True, style="italic"
        )
