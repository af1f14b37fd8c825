import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import ConvexHull, Delaunay

import cara_viz as cv
from tests.examples import polytope, rotation, seeds


@pytest.mark.parametrize("n", [1, 2, 3, 4, 5, 8])
def test_cube_and_simplex_match_their_closed_forms(n):
    cube, simplex = cv.cube(n), cv.simplex(n)
    assert (len(cube.vertices), len(simplex.vertices)) == (2**n, n + 1)
    assert np.array_equal(np.abs(cube.vertices), np.ones((2**n, n)))
    assert cube.volume == pytest.approx(2**n)
    assert simplex.volume == pytest.approx(1 / math.factorial(n))
    assert simplex.centroid == pytest.approx(np.full(n, 1 / (n + 1)))
    assert simplex.inner_ball.radius == pytest.approx(1 / (n + math.sqrt(n)))
    assert simplex.contains(simplex.vertices).all()


@given(seeds, st.integers(2, 5))
def test_rows_from_vertices_give_back_the_hull(seed, n):
    points = np.random.default_rng(seed).normal(size=(n + 7, n))
    hull, made = ConvexHull(points), cv.Polytope.from_vertices(points)
    body = cv.Polytope(made.A, made.b)
    tiles = points[Delaunay(points).simplices]
    sizes = np.abs(np.linalg.det(tiles[:, 1:] - tiles[:, :1]))
    assert len(body.vertices) == len(made.vertices) == len(hull.vertices)
    assert body.volume == pytest.approx(hull.volume, rel=1e-9)
    assert body.centroid == pytest.approx(sizes @ tiles.mean(axis=1) / sizes.sum(), abs=1e-9)
    assert body.contains(points).all()


@pytest.mark.parametrize(
    ("size", "shift"), [(1e-12, 0), (1e-100, 0), (1e12, 0), (1e80, 0), (1, 1e8), (1e-6, 1e3)]
)
@pytest.mark.parametrize("row_scales", [0, 12])
def test_size_place_and_the_scale_of_rows_change_nothing(size, shift, row_scales):
    rng = np.random.default_rng(0)
    plain, middle = polytope(rng, 3), shift * np.array([1, -2, 0.5])
    factors = 10 ** rng.uniform(-row_scales, row_scales, len(plain.b))
    moved = cv.Polytope(factors[:, None] * plain.A, factors * (size * plain.b + plain.A @ middle))
    hull = cv.Polytope.from_vertices(middle + size * plain.vertices)
    for body in (moved, hull):
        assert len(body.vertices) == len(plain.vertices)
        assert body.volume / size**3 == pytest.approx(plain.volume, rel=1e-5)
        assert body.inner_radius / size == pytest.approx(plain.inner_radius, rel=1e-5)
        assert body.contains(body.vertices).all()
        assert not body.contains(middle + 1.001 * size * plain.vertices).any()


@pytest.mark.parametrize("sides", [(1e-2, 1, 1e3), (1e-4, 1, 1e4), (1e-8, 1, 1)])
def test_a_long_thin_tilted_box(sides):
    turn = rotation(np.random.default_rng(1), 3)
    box = cv.Polytope(np.r_[turn, -turn], np.tile(sides, 2))
    assert len(box.vertices) == 8
    assert box.volume == pytest.approx(8 * math.prod(sides), rel=1e-6)
    assert box.inner_radius == pytest.approx(min(sides), rel=1e-6)


@pytest.mark.parametrize(
    ("row", "limit"),
    [
        ([1, 0, 0], 1),
        ([0.1, 0, 0], 0.1),
        ([1, 1, 1], 3),
        ([1, 1, 0], 2),
        ([0, 0, 0], 0),
        ([1, 2, 3], 1e30),
    ],
    ids=["repeated", "rescaled", "through a vertex", "along an edge", "zero", "far away"],
)
def test_redundant_rows_change_nothing(row, limit):
    cube, turn = cv.cube(3), rotation(np.random.default_rng(2), 3)
    body = cv.Polytope(np.r_[cube.A, [row] * 3] @ turn, np.r_[cube.b, [limit] * 3])
    assert len(body.vertices) == 8
    assert body.volume == pytest.approx(8)
    assert [len(face) for face in body._cell.faces] == [4] * 6


@pytest.mark.parametrize("size", [1e-30, 1e-9, 1, 1e9, 1e30])
@pytest.mark.parametrize(
    ("defect", "A", "b"),
    [
        ("empty", [[1, 0], [-1, 0], [0, 1], [0, -1]], [1, -1.000001, 1, 1]),
        ("empty", [[0, 0], [1, 1]], [-1, 1]),
        ("flat", [[1, 3], [-0.1, -0.3], [0, 1], [0, -1]], [0.7, -0.07, 1, 1]),
        ("flat", [[1, 0], [-1, 0], [0, 1], [0, -1]], [0, 0, 1, 1]),
        ("flat", [[-1, 0], [0, -1], [1, 1]], [-1, -1, 2]),
        ("unbounded", [[1, 0], [-1, 0], [0, 1]], [1, 1, 1]),
        ("unbounded", [[1, 1], [-1, -1], [2, 2]], [1, 1, 5]),
        ("unbounded", [[1, 0]], [-1]),
    ],
)
def test_a_body_without_a_bounded_interior_says_which_it_is(defect, A, b, size):
    with pytest.raises(cv.InputError, match=f"The body is {defect}\\."):
        cv.hit_and_run(cv.Polytope(A, size * np.array(b)))


def test_equalities_count_in_contains():
    triangle = cv.Polytope(-np.eye(3), np.zeros(3), A_eq=[[1, 1, 1]], b_eq=[1])
    assert triangle.contains([0.1, 0.2, 0.7])
    assert not triangle.contains([0.1, 0.2, 0.6])


@given(seeds, st.integers(1, 6), st.booleans())
def test_a_chord_ends_on_the_boundary(seed, n, round_body):
    rng = np.random.default_rng(seed)
    body = cv.Ball(np.full(n, 0.1), 2) if round_body else polytope(rng, n)
    x, u = rng.uniform(-0.2, 0.2, n), rng.normal(size=n)
    low, high = body.chord(x, u)
    assert low < 0 < high
    for t in (low, high):
        assert body.contains(x + t * u)
        assert not body.contains(x + 1.00001 * t * u)


def test_the_volume_of_a_ball():
    assert cv.Ball([5, 5, 5], 2).volume == pytest.approx(4 / 3 * math.pi * 8)
