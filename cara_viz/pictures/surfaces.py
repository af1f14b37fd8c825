"""A function of one or two variables as a curve or a surface, with the iterates on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from cara_viz.arrays import Matrix, Vector
from cara_viz.pictures.lens import Lens
from cara_viz.pictures.levels import values_on
from cara_viz.pictures.trails import goal, iterates, shadow
from cara_viz.problems.function import Function
from cara_viz.scene.camera import Camera
from cara_viz.scene.contours import grid, level_curves, mesh_below
from cara_viz.scene.marks import Arrows, Mark, Paths, Solids
from cara_viz.scene.scene import Panel
from cara_viz.scene.timing import Clock, during


@dataclass(frozen=True, eq=False)
class Graph:
    """Where a graph stands: over center ± reach, with the values from `low` to `low + rise`."""

    center: Vector
    reach: Vector
    low: float
    rise: float
    lifted: Callable[[Matrix, Matrix], Matrix]
    """Takes points, and a value for each, into the panel."""


Overlay = Callable[[Graph], Sequence[Mark]]


def graph_panel(
    f: Function,
    x: Matrix,
    clock: Clock,
    camera: Camera,
    arrows: Sequence[Arrows],
    *views: str,
    over: Overlay | None = None,
) -> Panel:
    """The graph of `f` around the camera's first shot, standing on a floor at height 0.

    `over` makes further marks on the same scale.
    """
    n, center, size = f.dim, camera.centers[0, : f.dim], float(camera.reaches[0].max())
    on_path = f.values(x)
    seen = (np.abs(x - center) <= size).all(axis=1) & np.isfinite(on_path)
    # Cut the graph off a little above the path, and keep only the floor under what remains.
    wide = grid(center, 2 * size, 41)
    values = values_on(f, wide)
    known = np.r_[values[np.isfinite(values)], on_path[seen]] if seen.any() else np.zeros(1)
    nearby = (np.abs(wide - center) <= size).all(axis=-1) & np.isfinite(values)
    low = float(np.r_[values[nearby], on_path[seen], known.max()].min())
    rise = 1.15 * (on_path[seen].max(initial=low) - low) or known.max() - low or 1
    under = np.r_[wide[(values <= low + rise) & (values >= low - 0.1 * rise)], x[seen], [center]]
    center, reach = (
        (under.max(axis=0) + under.min(axis=0)) / 2,
        np.ptp(under, axis=0) / 2 + 0.1 * size,
    )
    size = float(reach.max())
    base, top = 0.22 * size, 1.1 * size

    def lifted(points: Matrix, heights: Matrix) -> Matrix:
        height = np.clip(base + (heights - low) / rise * (top - base), -1e6 * size, 1e6 * size)
        return np.concatenate([points, height[..., None]], axis=-1)

    floor = grid(center, reach, 241 if n == 1 else 37)
    sheet, path = lifted(floor, values_on(f, floor)), np.nan_to_num(lifted(x, on_path))
    marks = _curve(sheet, top) if n == 1 else _surface(sheet, base, top)
    on_floor = np.eye(2, n + 1)
    marks += [
        replace(mark, tail=mark.tail @ on_floor, head=mark.head @ on_floor) for mark in arrows
    ]
    marks += over(Graph(center, reach, low, float(rise), lifted)) if over else []
    marks += [*shadow(path, 0, clock), *iterates(path, clock)]
    if f.minimizer is not None:
        marks.append(goal(lifted(f.minimizer, np.array(f(f.minimizer))), "x*", "minimum"))
    middle = np.append(center, top / 2)
    fit = size * np.array([[1.1, 0.7] if n == 1 else [1.38, 1.1]])
    shot = replace(Camera.around(middle[None]), reaches=fit, elevation=0.45)
    return Panel(
        marks,
        shot,
        np.eye(n + 1, n),
        views,
        "Height is f(x)",
        to_scale=False,
        axis_names=("x₁", "x₂", "f"),
    )


def _curve(sheet: Matrix, top: float) -> list[Mark]:
    shown = sheet[:, 1] <= 1.5 * top
    parts = np.split(np.arange(len(sheet)), np.flatnonzero(np.diff(shown)) + 1)
    pieces = [sheet[part] for part in parts if shown[part[0]]]
    return [
        Paths.of("body", during(), [Lens(1)(sheet[[0, -1], :1])]),
        Paths.of("region", during(items=len(pieces)), pieces, name="f"),
    ]


def _surface(sheet: Matrix, base: float, top: float) -> list[Mark]:
    floor = sheet.copy()
    floor[..., 2] = 0
    heights = base + (top - base) * np.linspace(0, 1, 7)[1:] ** 2
    traced = level_curves(floor, sheet[..., 2], heights)
    flat = [line for level in traced for line in level]
    rings = [
        line + np.array([0, 0, h])
        for h, level in zip(heights, traced, strict=True)
        for line in level
    ]
    border = floor[[0, -1, -1, 0, 0], [0, 0, -1, -1, 0]]
    return [
        Paths.of("level", during(items=len(flat) + 1), [border, *flat]),
        Solids.of("surface", during(), [mesh_below(sheet, top)], name="f"),
        Paths.of("current level", during(items=len(rings)), rings),
    ]
