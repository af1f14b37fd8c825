"""What ten times the steps cost, from the call to the bytes for the player."""

import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import cara_viz as cv
from benchmarks.report import report, seconds
from cara_viz.render.wire import encode
from cara_viz.showing import as_scene

CUBE, TARGET = cv.cube(3), np.array([0.31415, -0.27182, 0.14142])
TROUGH = cv.Quadratic(np.diag([1e-4, 0.5, 1]), 1e-4 * TARGET)
BOWL = cv.Quadratic(np.eye(3), TARGET)
# The cutting methods reach the limit of floating point within a few hundred steps.
CASES: list[tuple[Callable[..., cv.Run], int]] = [
    (partial(cv.hit_and_run, CUBE, rng=0), 1000),
    (partial(cv.ball_walk, CUBE, rng=0), 1000),
    (partial(cv.gradient_descent, TROUGH, [1, 1, 1]), 1000),
    (partial(cv.approximate_caratheodory, CUBE, TARGET, 1e-12), 1000),
    (partial(cv.ellipsoid_method, BOWL, CUBE), 30),
    (partial(cv.center_of_gravity, BOWL, CUBE), 10),
]


def costs(make_run: Callable[..., cv.Run], steps: int) -> tuple[float, int, int]:
    """Seconds, peak memory and bytes sent."""

    def work() -> bytes:
        run = make_run(steps=steps)
        if len(run) != steps + 1:
            raise RuntimeError(f"The run ended early: {run.stop_reason}")
        return encode(as_scene(run))

    elapsed = seconds(work)
    tracemalloc.start()
    size = len(work())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return elapsed, peak, size


def main() -> None:
    """Compare each algorithm in 3-D with itself at ten times the steps."""
    with tempfile.TemporaryDirectory() as folder:
        size = cv.save(CASES[0][0](steps=1000), Path(folder, "walk.html")).stat().st_size
    report(
        "saved HTML, 1,000 steps of 3-D hit-and-run", f"{size // 1000} KB", "400 KB", size <= 4e5
    )
    for make_run, steps in CASES:
        growth = np.divide(costs(make_run, 10 * steps), costs(make_run, steps))
        figure = "time {:.1f}×, memory {:.1f}×, bytes {:.1f}×".format(*growth)
        what = f"{make_run(steps=0).algorithm.name}, {steps:,} to {10 * steps:,} steps"
        report(what, figure, "about 10× (12×)", bool(growth.max() <= 12))
