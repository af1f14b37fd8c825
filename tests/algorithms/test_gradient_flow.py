import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.linalg import expm

import cara_viz as cv
from cara_viz.algorithms.descent import gradient_flow
from cara_viz.problems.landscapes import soft_valley
from tests.examples import bowl, seeds

METHODS = ["exact", "forward", "backward"]


@pytest.mark.parametrize("method", METHODS)
@given(seeds, st.integers(1, 4), st.floats(0.05, 1.95), st.booleans())
def test_each_method_follows_its_matrix_and_keeps_its_rate(method, seed, n, hL, disguised):
    rng = np.random.default_rng(seed)
    f, start, eye = bowl(rng, n), rng.normal(size=n), np.eye(n)
    h, A = hL / f.L, f.A
    step = {"exact": expm(-h * A), "forward": eye - h * A, "backward": np.linalg.inv(eye + h * A)}
    if disguised:
        f = cv.Function(f, f.gradient, dim=n, L=f.L, mu=f.mu, minimizer=f.minimizer)
    run = gradient_flow(f, start, step_size=h, steps=4, method=method)
    offset, k = start - f.minimizer, len(run) - 1
    assert run.x[-1] - f.minimizer == pytest.approx(
        np.linalg.matrix_power(step[method], k) @ offset, abs=1e-8
    )
    assert run[-1].arc[-1] - f.minimizer == pytest.approx(expm(-k * h * A) @ offset, abs=1e-8)
    assert run.guarantees[0].holds


def test_the_flow_of_log_cosh_has_a_closed_form():
    run = gradient_flow(soft_valley([[1]]), [3], step_size=0.5, steps=10)
    assert np.sinh(run.x[:, 0]) == pytest.approx(np.sinh(3) * np.exp(-0.5 * np.arange(11)))


@pytest.mark.parametrize("method", METHODS)
def test_each_rate_is_tight_on_a_parabola_and_fails_if_mu_is_overstated(method):
    (rate,) = gradient_flow(cv.Quadratic([[2]]), [3], step_size=0.2, method=method).guarantees
    assert rate.measured == pytest.approx(rate.bound)
    liar = cv.Function(lambda x: x @ x, dim=1, L=3, mu=3, minimizer=[0])
    assert gradient_flow(liar, [3], step_size=0.2, method=method).guarantees[0].holds is False


def test_only_forward_euler_minds_a_long_step():
    f = cv.Quadratic([[1, 0], [0, 10]])
    runs = [gradient_flow(f, [1, 1], step_size=5, steps=50, method=m) for m in METHODS]
    assert [run.guarantees[0].holds for run in runs] == [True, None, True]
    assert "diverge" in runs[1].stop_reason


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("f", "start", "says"),
    [
        (cv.Quadratic(np.eye(2)), [0, 0], "gradient is zero"),
        (cv.Quadratic([[1, 0], [0, -1]]), [1, 1], "diverge"),
        (lambda x: abs(x[0] + 2 * x[1] - 0.3), [1, 1], "kink"),
        (lambda x: math.sqrt(x[0]), [1], "cannot be followed"),
    ],
)
def test_awkward_flows_end_with_a_reason(method, f, start, says):
    assert says in gradient_flow(f, start, step_size=0.5, steps=5000, method=method).stop_reason


def test_an_unknown_method_is_refused():
    with pytest.raises(cv.InputError, match="method is 'midpoint'"):
        gradient_flow(cv.Quadratic([[1]]), [1], step_size=1, method="midpoint")
