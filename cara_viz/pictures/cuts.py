"""Cutting planes: the query, the cut, the part thrown away and the next region."""

import numpy as np

from cara_viz.algorithms.elimination.cutting_planes import (
    CutStep,
    RegionStep,
    log_volumes,
    problem_of,
)
from cara_viz.arrays import Matrix, Vector, lengths, unit
from cara_viz.pictures.compose import picture_of
from cara_viz.pictures.lens import Lens
from cara_viz.pictures.levels import contours
from cara_viz.pictures.regions import RegionShapes, shapes_of
from cara_viz.pictures.trails import goal, iterates
from cara_viz.problems.extremes import lowest_point
from cara_viz.run import Run
from cara_viz.scene.camera import Camera
from cara_viz.scene.marks import Arrows, Mark, Paths, Solids
from cara_viz.scene.scene import Track
from cara_viz.scene.timing import FOREVER, Clock, When, in_turn
from cara_viz.words import indexed, number, percent, point


@picture_of(CutStep)
def cutting_picture(run: Run) -> Track:
    """Beats: the cut, the next region, the move to its centre."""
    f, body = problem_of(run)
    normals = unit(np.array([step.normal for step in run.steps_of(CutStep)]))
    lens, clock, asked = Lens(body.dim), Clock(len(normals), 3), run.x[:-1]
    shapes = shapes_of([step.region for step in run.steps_of(RegionStep)], lens, asked, normals)
    pairs = [np.concatenate(shapes.outlines[k : k + 2]) for k in range(len(run))]
    camera = Camera.following(pairs, clock.arrivals).glancing(lens(normals), clock.arrivals[:-1])
    arrows = camera.size(clock.at(1))[:, None] * lens(normals)
    inside = body.encloses(asked)
    labels = [f"∇f({indexed('x', k)})" if ok else "outside" for k, ok in enumerate(inside)]

    marks: list[Mark] = [
        *contours(f, camera),
        lens.body(body, "backdrop" if lens.n == 3 else "body")[0],
    ]
    regions = in_turn(clock.arrivals)
    if lens.n == 2:
        marks.append(shapes.whole("former", regions.fading(12), slice(None)))
    # A shadow cannot show a cut. Elsewhere a region gives way to its two parts.
    if lens.n <= 3:
        regions = When(regions.start, np.append(clock.at(1), FOREVER))
    marks.append(shapes.whole("region", regions, slice(None), shapes.noun))
    if lens.n <= 3:
        marks += [
            shapes.kept(clock),
            shapes.lost(clock.within(1).fading(1), 0.14 * arrows, "thrown away"),
            _planes(clock, lens(asked), lens(normals), shapes.sections()),
        ]
    marks += [
        shapes.whole("next", clock.within(2), slice(1, None), "next"),
        Arrows("cut", clock.within(1), lens(asked), lens(asked) + 0.3 * arrows, labels),
        *iterates(lens(run.x), clock, keep=6),
    ]
    if lowest := lowest_point(f, body):
        marks.append(goal(lens(lowest[0]), "x*", "minimum"))
    return Track([lens.panel(marks, camera)], clock, _captions(run, shapes, inside.tolist()))


def _planes(clock: Clock, x: Matrix, normals: Matrix, sections: list[Matrix]) -> Mark:
    """Each cut, as a piece of its line or plane a little wider than the region."""
    patches = list(map(_patch, x, normals, sections))
    if x.shape[1] == 2:
        return Paths.of("cut", clock.within(1, 2), patches, name="cut")
    return Solids.of("cut", clock.within(1), [[patch] for patch in patches], name="cut")


def _patch(x: Vector, normal: Vector, section: Matrix) -> Matrix:
    # Sides along the section's own long and short directions.
    basis = np.linalg.svd(normal[None])[2][1:]
    sides = np.linalg.svd((section - x) @ basis.T)[2] @ basis
    along, pad = (section - x) @ sides.T, 0.1 * lengths(section - x).max()
    low, high = along.min(axis=0) - pad, along.max(axis=0) + pad
    corners = [low, high] if len(x) == 2 else [low, [high[0], low[1]], high, [low[0], high[1]]]
    patch: Matrix = x + np.array(corners) @ sides
    return patch


def _captions(run: Run, shapes: RegionShapes, inside: list[bool]) -> list[str]:
    f, body = problem_of(run)
    volumes = log_volumes(run)
    side = "the orange part" if body.dim <= 3 else "the side of the arrow"
    captions = [
        f"The first {shapes.noun} holds the whole body, and so the minimum; x₀ is its centre."
    ]
    for k, feasible in enumerate(inside):
        x = indexed("x", k)
        captions += [
            f"At {x}, f is {number(f(run.x[k]))}; if f is convex it is no lower anywhere in {side}."
            if feasible
            else f"{x} is outside the body, and so is all of {side}.",
            shapes.enclosing(percent(np.exp(volumes[k + 1] - volumes[k]))),
            f"Its centre is {indexed('x', k + 1)}, and the volume is down to "
            f"{number(np.exp(volumes[k + 1] - volumes[0]), 2)} of what it was at the start.",
        ]
    best = f"{point(run.result[:5])}, where f is {number(f(run.result))}"
    return [*captions, f"{run.stop_reason} The best point found in the body is {best}."]
