import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.special import logsumexp

import cara_viz as cv
from tests.examples import bowl, guarantee, seeds

THEOREMS = ["Theorem 2.14", "Theorem 2.9", "Lemma 2.10", "Theorem 2.6"]


@given(seeds, st.integers(1, 8), st.floats(0.05, 1.99), st.sampled_from([1e-6, 1, 1e6]))
def test_iterates_follow_the_closed_form_and_every_theorem_holds(seed, n, hL, scale):
    rng = np.random.default_rng(seed)
    f, start = bowl(rng, n, scale * rng.normal(size=n)), scale * rng.normal(size=n)
    run = cv.gradient_descent(f, start, steps=200, step_size=hL / f.L)
    power = np.linalg.matrix_power(np.eye(n) - hL / f.L * f.A, len(run) - 1)
    assert run.x[-1] == pytest.approx(
        f.minimizer + power @ (start - f.minimizer), abs=1e-11 * scale
    )
    assert [(g.name, g.holds) for g in run.guarantees] == [(name, True) for name in THEOREMS]


def test_with_the_default_step_the_bounds_are_the_books():
    run = cv.gradient_descent(cv.Quadratic([[1, 0], [0, 4]]), [3, 4], steps=5)
    k, gap = np.arange(6), (9 + 64) / 2
    assert guarantee(run, "Theorem 2.14").bound == pytest.approx(gap * 0.75**k)
    assert guarantee(run, "Theorem 2.9").bound == pytest.approx(2 * 4 * 25 / (k + 4))
    assert guarantee(run, "Theorem 2.6").bound == pytest.approx(np.sqrt(2 * 4 * gap / (k + 1)))


@pytest.mark.parametrize("step_size", [0.3, 1.7])
def test_the_linear_rate_is_tight_on_a_parabola(step_size):
    run = cv.gradient_descent(cv.Quadratic([[1]]), [5], step_size=step_size, steps=10)
    rate = guarantee(run, "Theorem 2.14")
    assert rate.measured == pytest.approx(rate.bound)


@pytest.mark.parametrize("name", THEOREMS)
def test_each_theorem_fails_when_L_is_understated(name):
    f = cv.Function(lambda x: 1.1 * x @ x, dim=2, L=1, mu=0.5, minimizer=[0, 0])
    assert guarantee(cv.gradient_descent(f, [1, 1]), name).holds is False


def test_a_step_above_two_over_L_diverges_cleanly_and_earns_no_tick():
    run = cv.gradient_descent(cv.Quadratic([[1, 0], [0, 10]]), [1, 1], step_size=1, steps=5000)
    assert "diverge" in run.stop_reason
    assert np.isfinite(run.x).all()
    assert run.result.tolist() == [1, 1]
    assert all(g.holds is None and "2/L, and that is false" in g.verdict for g in run.guarantees)


def test_a_saddle_is_named_as_not_convex():
    run = cv.gradient_descent(cv.Quadratic([[1, 0], [0, -1]]), [1, 0.1], steps=5)
    assert "convexity, and that is false" in guarantee(run, "Theorem 2.9").verdict


def test_a_start_at_the_minimum_ends_at_once():
    run = cv.gradient_descent(cv.Quadratic(np.eye(2)), [0, 0])
    assert len(run) == 1
    assert "gradient is zero" in run.stop_reason


@pytest.mark.parametrize("scale", [1e-3, 1, 1e6])
def test_backtracking_minimises_a_bare_callable(scale):
    def f(x):
        return logsumexp([x[0] + 3 * x[1], x[0] - 3 * x[1], -x[0]])

    run = cv.gradient_descent(lambda x: scale * f(x), [2, 1], steps=150)
    assert run.result == pytest.approx(minimize(f, [2, 1], tol=1e-10).x, abs=1e-5)
    assert (np.diff([f(x) for x in run.x]) <= 1e-15).all()
    assert {g.holds for g in run.guarantees} == {None}


def test_a_step_out_of_the_domain_ends_the_run():
    run = cv.gradient_descent(lambda x: x[0] * math.log(x[0]), [3], step_size=5)
    assert "not finite" in run.stop_reason
