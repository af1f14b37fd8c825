"""Bad input raises InputError at once, and the message names the cause."""

import math

import numpy as np
import pytest

import cara_viz as cv
from cara_viz import problems
from cara_viz.algorithms import caratheodory as cara
from cara_viz.algorithms import greedy

K, F = cv.cube(2), cv.Quadratic(np.eye(2))
RUN = cv.gradient_descent(F, [1, 2], step_size=0.5, steps=3)
EMPTY = cv.Polytope([[1], [-1]], [-1, -1])
OPEN = cv.Polytope([[1, 0], [0, 1]], [1, 1])
FLAT = cv.Polytope(K.A, K.b, A_eq=[[1, 1]], b_eq=[0.5])

CASES = [
    ("outside the body", lambda: cv.hit_and_run(K, [2, 0])),
    ("start has shape", lambda: cv.ball_walk(K, [0, 0, 0])),
    ("start holds NaN", lambda: cv.gradient_descent(F, [0, np.nan])),
    ("start is not an array", lambda: cv.gradient_descent(F, "1, 2")),
    ("dimension 2, but", lambda: cv.ellipsoid_method(F, cv.cube(3))),
    ("body is a list", lambda: cv.hit_and_run([[0, 0], [1, 1]])),
    ("f is a str", lambda: cv.center_of_gravity("x^2", K)),
    ("empty", lambda: cv.hit_and_run(EMPTY)),
    ("unbounded", lambda: cv.ellipsoid_method(F, OPEN)),
    ("unbounded", lambda: cv.approximate_caratheodory(OPEN, [0, 0])),
    ("flat", lambda: cv.center_of_gravity(F, FLAT)),
    ("flat", lambda: cv.ball_walk(FLAT, [0.25, 0.25])),
    ("flat", lambda: cv.Polytope.from_vertices([[0, 0], [1, 1], [3, 3]])),
    ("b has shape", lambda: cv.Polytope(K.A, [1, 1])),
    ("A is not an array", lambda: cv.Polytope([[1, 0], [1]], [1, 1])),
    ("both, or neither", lambda: cv.Polytope(K.A, K.b, A_eq=[[1, 1]])),
    ("too many to list", lambda: cv.cube(40).vertices),
    ("n is 0", lambda: cv.simplex(0)),
    ("radius is -1", lambda: cv.Ball([0], -1)),
    ("radius is 0", lambda: cv.ball_walk(K, radius=0)),
    ("steps is 10000000000", lambda: cv.hit_and_run(K, steps=10**10)),
    ("steps is 2.5", lambda: cv.ellipsoid_method(F, K, steps=2.5)),
    ("rng is 'a'", lambda: cv.hit_and_run(K, rng="a")),
    ("step_size is -1", lambda: cv.gradient_descent(F, [1, 1], step_size=-1)),
    ("square", lambda: cv.Quadratic([[1, 2, 3]])),
    ("L ≥", lambda: cv.Function(sum, dim=1, L=1, mu=2)),
    ("not finite", lambda: cv.gradient_descent(lambda x: math.log(x[0]), [-1])),
    ("one real number", lambda: cv.gradient_descent(lambda x: x, [1, 2])),
    ("one vector", lambda: cv.gradient_descent(lambda x, y: x + y, [1, 2])),
    ("gradient of f", lambda: cv.gradient_descent(cv.Function(sum, sum, dim=2), [1, 2])),
    ("not smooth", lambda: cv.approximate_caratheodory(K, [0, 0], p=1)),
    ("p is inf", lambda: cv.approximate_caratheodory(K, [0, 0], p=np.inf)),
    ("one vertex a row", lambda: cv.approximate_caratheodory(np.ones((2, 5)), [0, 0])),
    ("the greatest", lambda: cv.approximate_caratheodory(lambda y: -np.sign(y), [0, 0])),
    ("'linear', 'poly', 'rbf'", lambda: cv.nu_svm(K.A, [0, 0, 1, 1], kernel="gauss")),
    ("negative eigenvalues", lambda: cv.nu_svm(K.A, [0, 0, 1, 1], kernel="sigmoid")),
    ("exactly two classes", lambda: cv.nu_svm(K.A, list("abca"))),
    ("one label for each", lambda: cv.nu_svm(K.A, [0, 1])),
    ("as in training", lambda: cv.nu_svm(K.A, [0, 0, 1, 1]).result.predict([[1, 2, 3]])),
    ("F of a set of 0 is None", lambda: cv.minimize_submodular(lambda S: None, 3)),
    ("rule is 'exact'", lambda: cv.frank_wolfe(F, K, rule="exact")),
    ("sum to 1", lambda: cara.exact_caratheodory(K.A, [1, 1, 1, 1])),
    ("near its boundary", lambda: cara.boosted_caratheodory(K, [1, 0])),
    ("power of 2", lambda: cara.hadamard_vertices(12)),
    ("Balance the node", lambda: cara.strip_paths(["ab", "bc"], [1, 0.5], "a", "c")),
    ("cycle", lambda: cara.strip_paths(["st", "ab", "bc", "ca"], [1, 1, 1, 1], "s", "t")),
    ("a repeat", lambda: problems.Network(["ab", "ab"])),
    ("A quota is 3", lambda: problems.UniformMatroid(2, 3)),
    ("probability", lambda: cara.round_to_bases(problems.UniformMatroid(2, 1), [2, -1])),
    ("kappa is 0", lambda: greedy.greedy_atoms(F, problems.SparseAtoms(2), 0)),
    ("rising", lambda: greedy.greedy_path(F, problems.SparseAtoms(2), [2, 1])),
    ("'steps', 'bumps'", lambda: greedy.greedy_approximation(np.sin, "waves")),
    ("Cannot read", lambda: cv.read_polytope("missing.ine")),
    ("suffix", lambda: cv.read_polytope("body.stl")),
    ("suffix", lambda: cv.save(RUN, "run.docx")),
    ("folder", lambda: cv.save(RUN, "no/such/run.html")),
    ("frame is 99", lambda: cv.plot(RUN, 99)),
    ("contours", lambda: cv.show(RUN, view="surfce")),
    ("run is a Polytope", lambda: cv.show(K)),
    ("0 runs", cv.show),
    ("do not fit", lambda: cv.explore(lambda start: RUN, strat=cv.Handle([0, 0]))),
    ("low < high", lambda: cv.explore(lambda h: RUN, h=(2, 1))),
    ("no place", lambda: cv.explore(lambda x: RUN, x=cv.Handle([0, 0, 0]))),
    ("make_run is a Run", lambda: cv.explore(RUN)),
    ("returned is a NoneType", lambda: cv.explore(lambda: None)),
    ("not a generator", cv.algorithm(lambda: [1])),
    ("yielded a int", cv.algorithm(lambda: iter([1]))),
    ("all of one length", cv.algorithm(lambda: iter([cv.Step([1]), cv.Step([1, 2])]))),
    ("different number", lambda: cv.Guarantee("G", [1, 2], [1, 2, 3])),
]


@pytest.mark.parametrize(("says", "call"), CASES, ids=[says for says, _ in CASES])
def test_bad_input(says, call):
    with pytest.raises(cv.InputError, match=says):
        call()
