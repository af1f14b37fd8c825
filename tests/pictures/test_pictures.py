import math

import numpy as np
import pytest

import cara_viz as cv
from cara_viz.render.wire import encode
from cara_viz.scene.marks import Points
from cara_viz.showing import as_scene
from tests.examples import ALGORITHMS, bowl, example
from tests.pictures.checking import check_draws, showing

F, K = cv.Quadratic([[3, 1], [1, 2]], [1, 0.3]), cv.cube(2)
AWKWARD = {
    "no steps": lambda: cv.hit_and_run(K, steps=0),
    "at the minimum": lambda: cv.gradient_descent(cv.Quadratic(np.eye(2)), [0, 0]),
    "diverging": lambda: cv.gradient_descent(F, [1, 1], step_size=3, steps=500),
    "diverging in 3-D": lambda: cv.gradient_descent(
        cv.Quadratic(np.eye(3)), [1, 1, 1], step_size=9
    ),
    "converged": lambda: cv.gradient_descent(F, [1, 1], steps=2000),
    "saddle": lambda: cv.gradient_descent(cv.Quadratic([[1, 0], [0, -1]]), [1, 0.01], steps=300),
    "ramp": lambda: cv.gradient_descent(lambda x: x[0], [1, 1], steps=300),
    "half a domain": lambda: cv.gradient_descent(lambda x: x @ x - math.log(x[0]), [3, 1]),
    "callable in 3-D": lambda: cv.gradient_descent(lambda x: np.sum(x**4), [1, 2, -1]),
    "level": lambda: cv.ellipsoid_method(lambda x: 0, K),
    "ridge": lambda: cv.ellipsoid_method(lambda x: abs(x[0] + 2 * x[1] - 0.3), K, steps=999),
    "corner": lambda: cv.center_of_gravity(lambda x: x @ [1, 2, 3], cv.cube(3), steps=999),
    "slab": lambda: cv.center_of_gravity(lambda x: x[0], cv.cube(3), steps=999),
    "thin ellipsoid": lambda: cv.ellipsoid_method(lambda x: x[0], cv.cube(3), steps=999),
    "rim": lambda: cv.ellipsoid_method(F, cv.Ball([2, 2], 1), steps=999),
    "sampled": lambda: cv.center_of_gravity(F, K, samples=3, rng=0),
    "from a vertex": lambda: cv.hit_and_run(cv.cube(3), [1, 1, 1], steps=3, rng=0),
    "all rejected": lambda: cv.ball_walk(K, radius=1e6, steps=5, rng=0),
    "none rejected": lambda: cv.ball_walk(cv.cube(3), radius=1e-3, steps=5, rng=0),
    "many dimensions": lambda: cv.hit_and_run(cv.cube(30), steps=20, rng=0),
    "outside": lambda: cv.approximate_caratheodory(K, [3, 0.2], p=4),
    "one vertex": lambda: cv.approximate_caratheodory([[1, 2]], [1, 2]),
    "a line of vertices": lambda: cv.approximate_caratheodory(
        [[0, 0, 0], [2, 2, 2]], [0.7] * 3, p=3
    ),
    "a flat hull": lambda: cv.approximate_caratheodory(np.eye(3), [0.2, 0.3, 0.5]),
    "orthogonal": lambda: cv.approximate_caratheodory(np.eye(99), np.full(99, 1 / 99), 0.2),
    "an oracle": lambda: cv.approximate_caratheodory(np.sign, [0.2, 0.3]),
    "mixed race": lambda: [example("ball_walk", 2), example("center_of_gravity", 3, steps=3)],
}


@pytest.mark.parametrize("n", [1, 2, 3, 5])
@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_algorithm_draws_in_every_dimension(name, n):
    check_draws(example(name, n))


@pytest.mark.parametrize("case", AWKWARD)
def test_awkward_runs_still_draw(case):
    check_draws(AWKWARD[case]())


@pytest.mark.parametrize(("size", "shift"), [(1e-9, 0), (1e9, 0), (1, 1e6)])
@pytest.mark.parametrize("name", ALGORITHMS)
def test_tiny_huge_and_far_problems_draw(name, size, shift):
    body = cv.Polytope.from_vertices(shift + size * cv.simplex(3).vertices)
    f = bowl(np.random.default_rng(0), 3, shift + size * np.array([0.21, 0.13, 0.37]))
    run = ALGORITHMS[name](f, body, steps=5)
    assert 0.1 < as_scene(run).tracks[0].panels[0].camera.size() / size < 10
    check_draws(run)


@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("name", ALGORITHMS)
def test_each_frame_shows_its_own_iterate_and_the_camera_holds_it(name, n):
    run = example(name, n, steps=25)
    (track,) = as_scene(run).tracks
    panel = track.panels[0]
    for frame, done in enumerate(track.clock.done):
        ((mark, i),) = showing(panel, "iterate", frame)
        assert isinstance(mark, Points)
        assert np.array_equal(mark.at[i], run.x[done])
        shot = panel.camera.shot(frame)
        assert (
            np.abs(mark.at[i] - panel.camera.centers[shot]).max() < panel.camera.reaches[shot].max()
        )


@pytest.mark.parametrize("n", [2, 3])
def test_the_orange_part_is_the_side_that_the_gradient_points_to(n):
    for name in ("ellipsoid_method", "center_of_gravity"):
        run = example(name, n)
        (track,) = as_scene(run).tracks
        for k, frame in enumerate(track.clock.at(1)):
            ((mark, i),) = showing(track.panels[0], "discarded", frame)
            if name == "ellipsoid_method":
                points = [mark.centers[i] + mark.axes[i] @ mark.half[i]]
            else:
                faces = mark.faces[slice(*mark.spans[i])]
                points = mark.vertices[faces[0, 0] : faces[-1, 1]]
            heights = (points - run.x[k]) @ run[k + 1].normal
            assert heights.min() > -1e-12
            assert heights.max() > 1e-6


def test_the_camera_follows_a_shrinking_region_and_ignores_a_runaway():
    camera = as_scene(cv.center_of_gravity(F, K, steps=60)).tracks[0].panels[0].camera
    assert camera.reaches[-1].max() < 1e-6
    assert as_scene(AWKWARD["diverging"]()).tracks[0].panels[0].camera.size() < 10


def test_in_3d_the_camera_never_sees_a_cut_face_on():
    run = example("ellipsoid_method", 3, steps=30)
    (track,) = as_scene(run).tracks
    camera = track.panels[0].camera
    a, e = camera.azimuth + camera.turns[camera.shot(track.clock.at(1))], camera.elevation
    eyes = np.c_[np.sin(a) * np.cos(e), -np.cos(a) * np.cos(e), np.full(30, np.sin(e))]
    normals = np.array([step.normal / np.linalg.norm(step.normal) for step in run[1:]])
    assert np.abs((eyes * normals).sum(axis=1)).max() < 0.5


def test_the_lit_wall_holds_the_end_of_the_chord():
    run = cv.hit_and_run(cv.cube(3), steps=10, rng=0)
    (track,) = as_scene(run).tracks
    for k, frame in enumerate(track.clock.at(2)):
        step = run[k + 1]
        for (mark, i), t in zip(
            showing(track.panels[0], "wall", frame), (step.low, step.high), strict=True
        ):
            middle = mark.vertices[slice(*mark.faces[mark.spans[i, 0]])].mean(axis=0)
            assert middle @ (run.x[k] + t * step.direction) == pytest.approx(1)


def test_captions_carry_this_steps_numbers():
    captions = as_scene(cv.ellipsoid_method(F, K, steps=2)).tracks[0].captions
    assert "77%" in captions[2]  # (2/3)·(2/√3)
    assert "0.59" in captions[6]


def test_a_race_names_its_runs_by_what_differs_and_shares_a_chart():
    scene = as_scene([cv.gradient_descent(F, [1, 1], step_size=h) for h in (0.1, 0.2)])
    assert [track.name for track in scene.tracks] == ["step_size = 0.1", "step_size = 0.2"]
    assert [s.track for s in scene.charts[0].series if s.kind == "measured"] == [0, 1]


@pytest.mark.parametrize("name", ["ball_walk", "hit_and_run", "approximate_caratheodory"])
def test_a_scene_grows_no_faster_than_its_run(name):
    short, long = (len(encode(as_scene(example(name, 3, steps)))) for steps in (100, 1000))
    assert 5 < long / short < 10.5
