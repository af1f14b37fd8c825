import numpy as np
import pytest

from cara_viz.scene.axes import Axis
from cara_viz.scene.contours import grid, level_curves
from cara_viz.scene.timing import Clock, in_turn


def test_a_clock_has_a_start_a_frame_a_beat_and_an_end():
    clock = Clock(steps=2, beats=3)
    assert clock.step.tolist() == [0, 1, 1, 1, 2, 2, 2, 2]
    assert clock.beat.tolist() == [0, 1, 2, 3, 1, 2, 3, 0]
    assert clock.done.tolist() == [0, 0, 0, 1, 1, 1, 2, 2]


def test_in_a_race_runs_keep_step_and_the_shorter_waits_at_its_end():
    assert Clock(1, 2).under(Clock(2, 3)).tolist() == [0, 1, 2, 2, 3, 3, 3, 3]


def test_the_past_fades_and_the_future_shows_only_when_foreseen():
    when = in_turn(np.array([0, 4, 6, 9])).fading(linger=4, floor=0.1, ahead=0.2)
    assert when.strength(8).tolist() == [0.1, 0.25, 1, 0]
    assert when.strength(8, foresee=True)[-1] == 0.2


@pytest.mark.parametrize("log", [True, False])
@pytest.mark.parametrize(
    "values", [[0, 0], [1], [1e-300, 1e300], [-3, 7], [1e6, 1e6 + 0.01], [0.2, 0.3], [np.inf, 2]]
)
def test_an_axis_has_distinct_ticks_and_keeps_order(values, log):
    values = np.array(values, dtype=float)
    axis = Axis.fitting(values, log=log)
    texts = [text for _, text in axis.labelled()]
    assert 1 <= len(set(texts)) == len(texts) <= 7
    places = axis.place(np.unique(values[np.isfinite(values)]))
    assert (np.diff(places) > 0).all()


def test_a_level_curve_lies_on_its_level():
    points = grid(np.array([1.0, -2.0]), np.array([3.0, 1.0]), 101)
    ((line,),) = level_curves(points, points[..., 0] + 5 * points[..., 1], np.array([-8.0]))
    assert line @ [1, 5] == pytest.approx(-8)


def test_zero_has_its_own_place_on_a_logarithmic_axis():
    axis = Axis.fitting(np.array([8.0, 3, 0]), log=True)
    assert axis.labelled()[0] == (0, "0")
    assert axis.place(np.array([3.0]))[0] > 0.15
