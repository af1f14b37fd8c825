"""The worst function: its coordinates light up one at a time."""

import numpy as np

from cara_viz.algorithms.elimination.worst_function import ChainStep
from cara_viz.pictures.compose import picture_of
from cara_viz.pictures.plots import MOST_BARS, Plot
from cara_viz.run import Run
from cara_viz.scene.scene import Track
from cara_viz.scene.timing import Clock, in_turn
from cara_viz.words import counted, number


@picture_of(ChainStep)
def chain_picture(run: Run) -> Track:
    """One frame for each gradient."""
    f, clock, x = run.steps_of(ChainStep)[0].f, Clock(len(run) - 1, 1), run.x[:, :MOST_BARS]
    best = np.asarray(f.minimizer)
    plot, now = Plot.of_bars(x.shape[1], x, best), in_turn(clock.arrivals)
    marks = [
        plot.bars("picked bar", now, (x != 0) * plot.up.high, "not zero", width=1),
        plot.bars("bar", now, x, "x"),
        plot.levels(best[:MOST_BARS], "x*"),
    ]
    gaps, lit = f.gaps(run.x, best), np.count_nonzero(run.x, axis=1)
    captions = [
        f"After {counted(k, 'gradient')}, {lit[k]} of the {f.dim} coordinates have moved, "
        f"and the gap is {number(gaps[k])}."
        for k in range(len(run))
    ]
    return Track([plot.panel(marks, "coordinate", "Entry")], clock, [*captions, run.stop_reason])
