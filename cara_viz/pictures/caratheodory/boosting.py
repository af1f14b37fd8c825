"""Boosting: the miss, magnified, is the next round's target."""

import numpy as np

from cara_viz.algorithms.caratheodory.boosted_caratheodory import BoostStep
from cara_viz.pictures.caratheodory.hulls import ball_mark, hull_marks, lens_on
from cara_viz.pictures.compose import picture_of
from cara_viz.pictures.trails import goal
from cara_viz.problems.norms import p_norms
from cara_viz.run import Run
from cara_viz.scene.camera import Camera
from cara_viz.scene.marks import Arrows, Paths, Points
from cara_viz.scene.scene import Track
from cara_viz.scene.timing import Clock, When, in_turn
from cara_viz.words import counted, number


@picture_of(BoostStep)
def boosting_picture(run: Run) -> Track:
    """Beats: a rough answer for this round's aim, then its miss doubled into the next aim."""
    rounds = run.steps_of(BoostStep)
    task, clock, r = rounds[0].goal, Clock(len(rounds) - 1, 2), rounds[0].radius
    picks = np.concatenate([step.part.vertices for step in rounds])
    lens = lens_on(picks, task.target)
    marks, outline = hull_marks(task.atoms, picks, lens)
    u, aims = lens(task.target), lens([step.aim for step in rounds])
    parts, solved = lens([step.part.point for step in rounds]), in_turn(np.append(0, clock.at(1)))
    owners = np.repeat(np.arange(len(rounds)), [len(step.part.vertices) for step in rounds])
    doubled, nexts = When(clock.arrivals, clock.arrivals + 1), u + 2 * (aims - parts)
    marks += [
        ball_mark("tolerance", u, r, task.p, lens, "ball of radius r"),
        Paths.of("guide", solved.only(owners), np.stack([parts[owners], lens(picks)], axis=1)),
        Points("used", solved.only(owners), lens(picks), name="picked"),
        Arrows("cut", solved, parts, aims, name="miss"),
        Arrows("mean", doubled, np.tile(u, (len(aims), 1)), nexts, name="miss, doubled"),
        Points("proposal", solved, aims, ["aim"] * len(aims)),
        Points("iterate", solved, parts, name="rough answer"),
        goal(u, "u"),
    ]
    errors = p_norms(run.x - task.target, task.p)
    captions = [
        f"A ball of radius r = {number(r)} about u fits inside; the first round comes "
        f"within {number(errors[0])} of u."
    ]
    for k, step in enumerate(rounds[1:], start=1):
        captions += [
            f"Aim at u plus the doubled miss, which is still in the ball: a mixture of "
            f"{counted(len(step.part.indices), 'vertex', 'vertices')} comes within "
            f"{number(step.part.error)}.",
            f"With that at weight 1/{2**k:,}, the whole combination misses u by "
            f"{number(errors[k])}.",
        ]
    return Track([lens.panel(marks, Camera.around(outline))], clock, [*captions, run.stop_reason])
