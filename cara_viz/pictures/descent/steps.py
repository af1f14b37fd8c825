"""Descent: the gradient at each iterate, and the step against it."""

from dataclasses import replace

import numpy as np

from cara_viz.algorithms.descent.gradient_descent import DescentStep
from cara_viz.arrays import lengths, unit
from cara_viz.pictures.compose import picture_of
from cara_viz.pictures.descent.lines import search_panel
from cara_viz.pictures.iterates import frame_path, path_panels
from cara_viz.pictures.lens import Lens
from cara_viz.problems.function import as_function
from cara_viz.run import Run
from cara_viz.scene.marks import Arrows
from cara_viz.scene.scene import Track
from cara_viz.scene.timing import Clock
from cara_viz.words import counted, indexed, number, point


@picture_of(DescentStep)
def descent_picture(run: Run) -> Track:
    """Beats: the gradient, then the step."""
    moves, x = run.steps_of(DescentStep), run.x
    lens, clock = Lens(x.shape[1]), Clock(len(moves), 2)
    f = as_function(run.arguments["f"], lens.n)
    camera, slopes = frame_path(x, f), np.array([move.gradient for move in moves])
    # The arrows give the direction only: at true length they would vanish within a few steps.
    heads = lens(x[:-1] + 0.3 * camera.size() * unit(slopes))
    labels = [f"∇f({indexed('x', k)})" for k in range(len(moves))]
    arrows = Arrows("cut", clock.within(1), lens(x[:-1]), heads, labels, name="uphill")

    values, steepness = f.values(x), lengths(slopes)
    changes = np.diff(f.gaps(x, run.result))
    captions = [f"The start is x₀ = {point(x[0, :5])}, where f is {number(values[0])}."]
    for k, move in enumerate(moves):
        verb = "falls" if changes[k] <= 0 else "rises"
        tries = f"After {counted(len(move.refused), 'refusal')}, a" if move.refused else "A"
        captions += [
            f"At {indexed('x', k)} the gradient points straight uphill, and the slope that way is "
            f"{number(steepness[k])}.",
            f"{tries} step of {number(move.step_size)} times the gradient, the opposite way: "
            f"f {verb} by {number(abs(changes[k]))}, to {number(values[k + 1])}.",
        ]
    captions.append(f"{run.stop_reason} The lowest value seen is {number(values.min())}.")
    panels = path_panels(x, clock, f, None, camera, [arrows])
    if isinstance(rule := run.arguments["step_size"], str):
        panels[0] = replace(panels[0], views=(*(panels[0].views or ["path"]), "line"))
        panels.append(search_panel(f, x, moves, rule))
    return Track(panels, clock, captions)
