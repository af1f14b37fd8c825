"""Sparse combinations: the vertex picked, the running average and the ε-ball."""

from collections import Counter

import numpy as np

from cara_viz.algorithms.caratheodory.approximate_caratheodory import Goal, PickStep
from cara_viz.algorithms.caratheodory.norms import p_norms
from cara_viz.arrays import Matrix, checkpoints, lengths, unit
from cara_viz.pictures.compose import picture_of
from cara_viz.pictures.lens import Lens
from cara_viz.pictures.trails import goal, iterates
from cara_viz.run import Run
from cara_viz.scene.camera import Camera
from cara_viz.scene.marks import Arrows, Ellipsoids, Mark, Paths, Points, Solids
from cara_viz.scene.scene import Track
from cara_viz.scene.timing import FOREVER, Clock, When, during
from cara_viz.words import counted, indexed, number

MOST_VERTICES_DRAWN = 3000


@picture_of(PickStep)
def combination_picture(run: Run) -> Track:
    """Beats: the direction, the vertex furthest along it, the new average."""
    picks = run.steps_of(PickStep)
    aim, lens, clock = picks[0].goal, Lens(run.x.shape[1]), Clock(len(picks) - 1, 3)
    x, target = lens(run.x), lens(aim.target)
    picked, y = lens([pick.vertex for pick in picks]), lens([pick.direction for pick in picks[1:]])
    known = aim.atoms.points
    known = np.array([pick.vertex for pick in picks]) if known is None else known
    dots = lens(known[checkpoints(len(known) - 1, MOST_VERTICES_DRAWN)])
    hull: Mark
    if aim.atoms.body is None:
        faces = lens.hull(known)
        hull, outline = Solids.of("body", during(), [faces], name="hull"), np.concatenate(faces)
    else:
        hull, outline = lens.body(aim.atoms.body)
    camera = Camera.around(np.r_[outline, [target - aim.error, target + aim.error]])
    size, first_use = (
        float(camera.size()),
        np.unique([s.index for s in picks], return_index=True)[1],
    )
    used = When(np.append(0, clock.at(2))[first_use], np.full(len(first_use), FOREVER))
    heads = x[:-1] + 0.3 * size * y / np.maximum(lengths(y), 1e-300)[:, None]
    names = [indexed("v", pick.index) for pick in picks[1:]]
    marks: list[Mark] = [
        hull,
        _error_ball(aim, lens),
        Points("vertex", during(items=len(dots)), dots),
        Points("used", used, picked[first_use], name="used"),
        *_supports(lens, clock.within(2), picked[1:], y, 0.4 * size),
        Paths.of("guide", clock.within(2, 3), np.stack([x[:-1], picked[1:]], axis=1), grow=True),
        Points("chosen", clock.within(2, 3), picked[1:], names, name="picked"),
        Arrows("cut", clock.within(1, 2), x[:-1], heads, ["y"] * len(y)),
        goal(target, "target"),
        *iterates(x, clock, keep=6, name="average"),
    ]
    if run.result.separator is not None:
        marks += _supports(lens, clock.ending, picked[-1:], y[-1:], 0.9 * size)
        camera = camera.glancing(y[-1:], clock.ending.start)
    return Track([lens.panel(marks, camera)], clock, _captions(run, picks))


def _error_ball(aim: Goal, lens: Lens) -> Mark:
    """The ℓp ball about the target. Its shadow on two coordinates is the ℓp disc."""
    center = lens(aim.target)
    if aim.p == 2 or lens.n == 1:
        return Ellipsoids(
            "tolerance", during(), center[None], lens.balls(aim.error, 1), name="ε-ball"
        )
    return Solids.of(
        "tolerance", during(), [center + aim.error * p_ball(aim.p, lens.dim)], name="ε-ball"
    )


def p_ball(p: float, dim: int) -> Matrix:
    """The faces of the unit ℓp ball."""
    if dim == 2:
        turns = np.linspace(0, 2 * np.pi, 96, endpoint=False)
        faces = np.c_[np.cos(turns), np.sin(turns)][None]
    else:
        # A cube's surface, cut into squares and blown up to the ball.
        ticks = np.linspace(-1, 1, 5)
        cell = np.array([[0, 0], [0.5, 0], [0.5, 0.5], [0, 0.5]])
        top = np.array(
            [np.c_[cell + np.array([a, b]), np.ones(4)] for a in ticks[:-1] for b in ticks[:-1]]
        )
        half = np.concatenate([np.roll(top, turn, axis=-1) for turn in range(3)])
        faces = np.concatenate([half, -half[:, ::-1]])
    return np.asarray(faces / p_norms(faces, p)[..., None])


def _supports(lens: Lens, when: When, vertices: Matrix, y: Matrix, reach: float) -> list[Mark]:
    """A piece of the plane across y through each vertex: no vertex lies beyond it."""
    if not lens.faithful or not len(y):
        return []
    sides = reach * np.linalg.svd(unit(y)[:, None])[2][:, 1:]
    if lens.dim == 2:
        return [Paths.of("cut", when, vertices[:, None] + np.concatenate([-sides, sides], axis=1))]
    squares = vertices[:, None] + np.concatenate([sides, -sides], axis=1)
    return [Solids.of("cut", when, squares[:, None])]


def _captions(run: Run, picks: list[PickStep]) -> list[str]:
    aim = picks[0].goal
    errors = p_norms(run.x - aim.target, aim.p)
    uses = Counter([picks[0].index])
    captions = [
        f"Begin with any one vertex, here {indexed('v', picks[0].index)}; "
        f"it is {number(errors[0])} from the target."
    ]
    looks = "points at the target" if aim.p == 2 else "points to where the miss is largest"
    for k, pick in enumerate(picks[1:], start=1):
        uses[pick.index] += 1
        v, again = indexed("v", pick.index), uses[pick.index]
        captions += [
            f"The average {indexed('x', k - 1)} misses by {number(errors[k - 1])}; y {looks}.",
            f"No vertex lies further along y than {v}, so it is picked"
            + ("." if again == 1 else f" again, which makes {again} times."),
            f"The average moves 1/{k + 1} of the way to {v}: it uses "
            f"{counted(len(uses), 'vertex', 'vertices')}, and misses by {number(errors[k])}.",
        ]
    return [*captions, run.stop_reason]
