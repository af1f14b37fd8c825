"""Generalised descent: the model, the step that its quadratic part asks for, the correction."""

import numpy as np

from cara_viz.algorithms.descent.generalized_descent import SplitStep
from cara_viz.algorithms.descent.lp_regression import LpRegression
from cara_viz.algorithms.descent.splittings import Constrained, Lasso, Model, Splitting
from cara_viz.arrays import Mask, Matrix, Vector, length, lengths
from cara_viz.pictures.compose import picture_of
from cara_viz.pictures.descent.models import MOST_MODELS, level_sets
from cara_viz.pictures.iterates import frame_path
from cara_viz.pictures.lens import Lens
from cara_viz.pictures.levels import contours
from cara_viz.pictures.plots import MOST_BARS, Plot
from cara_viz.pictures.trails import goal, iterates
from cara_viz.run import Run
from cara_viz.scene.camera import Camera
from cara_viz.scene.marks import Arrows, Ellipsoids, Mark, Paths, Points
from cara_viz.scene.scene import Panel, Track
from cara_viz.scene.timing import Clock, during, in_turn
from cara_viz.words import counted, indexed, number


@picture_of(SplitStep)
def split_picture(run: Run) -> Track:
    """Up to three dimensions, in space; above that, a bar for each entry."""
    problem: Splitting = run.arguments["problem"]
    models = [step.model for step in run.steps_of(SplitStep) if step.model]
    x, clock, truth = run.x, Clock(len(models), 3), run.arguments["truth"]
    aims = np.array([model.aim for model in models]).reshape(-1, x.shape[1])
    truth = None if truth is None else np.asarray(truth, dtype=float)
    values = problem.objective.values(x)
    tame = values <= values[0]
    if x.shape[1] <= 3 or isinstance(problem, Constrained):
        panels = [_space(problem, x, aims, models, truth, clock)]
    else:
        panels = [_entries(x, aims, truth, tame, clock)]
    if isinstance(problem, LpRegression):
        residuals = problem.residuals(x)[:, :MOST_BARS]
        panels.append(_residuals(residuals, clock))

    captions = [f"At the start F is {number(values[0])}."]
    kind = "weighted least squares" if isinstance(problem, LpRegression) else "a gradient step"
    for k, (model, aim) in enumerate(zip(models, aims, strict=True)):
        fall = values[k] - model.values(x[k + 1][None])[0]
        captions += [
            f"The model g + h agrees with F at {indexed('x', k)}, and promises a fall of "
            f"{number(max(fall, 0))}.",
            f"Its quadratic part asks for {kind}: a move of {number(length(aim - x[k]))}.",
            f"{_correction(problem, aim, x[k + 1])} Now F is {number(values[k + 1], 4)}.",
        ]
    return Track(panels, clock, [*captions, run.stop_reason])


def _correction(problem: Splitting, aim: Vector, x: Vector) -> str:
    moved = length(x - aim)
    if isinstance(problem, Constrained):
        if not moved:
            return "That point is in the body, so it stands."
        return f"Project: the nearest point of the body is {number(moved)} away."
    if isinstance(problem, LpRegression):
        return f"The ℓp term corrects that by {number(moved)}."
    if isinstance(problem, Lasso):
        zeros = counted(int((x == 0).sum()), "entry", "entries") if not x.all() else "none"
        shrink = number(problem.penalty / problem.curvature)
        return f"Shrink each entry by up to {shrink}, which leaves {zeros} at 0."
    kept = counted(int(np.count_nonzero(x)), "entry", "entries")
    return f"Keep the largest {kept}; the rest go to 0."


def _space(
    problem: Splitting,
    x: Matrix,
    aims: Matrix,
    models: list[Model],
    truth: Vector | None,
    clock: Clock,
) -> Panel:
    lens, F, marks = Lens(x.shape[1]), problem.objective, list[Mark]()
    if isinstance(problem, Constrained):
        body, held = lens.body(problem.body, "region" if lens.dim == 2 else "body")
        marks.append(body)
        # Leave out whatever is far from the body, which is the subject.
        near = lens(aims if F.minimizer is None else np.r_[aims, [F.minimizer]])
        near = near[lengths(near - held.mean(axis=0)) <= 1.5 * length(np.ptp(held, axis=0))]
        camera = Camera.around(np.r_[held, near])
        if F.minimizer is not None:
            marks.append(goal(lens(F.minimizer), "", "lowest point of f"))
    else:
        tame = F.values(x[1:]) <= F(x[0])
        held = np.r_[x, aims[tame]] if tame.all() else x
        sparse = not isinstance(problem, LpRegression)
        camera = frame_path(np.r_[held, 0 * x[:1]] if sparse and tame.all() else held, None)
        if not tame.all():
            camera = frame_path(x, F)
        if sparse:
            reach = 2 * (length(camera.centers[0]) + float(camera.reaches.max()))
            axes = reach * np.stack([-np.eye(lens.n), np.eye(lens.n)], axis=1)
            marks.append(Paths.of("body", during(items=lens.n), lens(axes), name="an entry is 0"))
    marks += contours(F, camera)
    if truth is not None:
        marks.append(goal(lens(truth), "", "truth"))
    if lens.n == 2 and models:
        shown = slice(min(len(models), MOST_MODELS))
        values = [model.values for model in models[shown]]
        marks.append(level_sets(values, x, clock.within(1, 2).only(shown), float(camera.size())))
    elif lens.n == 3 and not isinstance(problem, LpRegression):
        balls = lengths(aims - x[:-1])[:, None, None] * np.eye(3)
        marks.append(Ellipsoids("wall", clock.within(1), aims, balls, name="model"))
    back = np.stack([lens(aims), lens(x[1:])], axis=1)
    name = "projection" if isinstance(problem, Constrained) else "correction"
    marks += [
        Arrows("cut", clock.within(2, 3), lens(x[:-1]), lens(aims), name="step"),
        Points("proposal", clock.within(2, 3), lens(aims)),
        Paths.of("third curve", clock.within(3), back, grow=True, name=name),
        *iterates(lens(x), clock),
    ]
    return lens.panel(marks, camera)


def _entries(x: Matrix, aims: Matrix, truth: Vector | None, tame: Mask, clock: Clock) -> Panel:
    x, aims = x[:, :MOST_BARS], aims[:, :MOST_BARS]
    wanted = [] if truth is None else [truth[:MOST_BARS]]
    plot = Plot.of_bars(x.shape[1], x[tame], aims[:1], *wanted)
    marks: list[Mark] = [
        plot.bars("bar", in_turn(clock.arrivals), x, "x"),
        plot.bars("other bar", clock.within(2), aims, "after the step", width=0.35),
        *(plot.levels(heights, "truth") for heights in wanted),
    ]
    return plot.panel(marks, "entry", "The entries of x")


def _residuals(residuals: Matrix, clock: Clock) -> Panel:
    plot = Plot.of_bars(residuals.shape[1], residuals)
    bars = plot.bars("bar", in_turn(clock.arrivals), residuals)
    return plot.panel([bars], "row", "Residuals Ax − b")
