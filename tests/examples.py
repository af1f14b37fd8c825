"""Problems and runs that several test files use."""

import numpy as np
from hypothesis import strategies

import cara_viz as cv

seeds = strategies.integers(0, 2**32 - 1)


def rotation(rng, n):
    return np.linalg.qr(rng.normal(size=(n, n)))[0]


def bowl(rng, n, bottom=None, condition=30):
    turn = rotation(rng, n)
    A = turn @ np.diag(np.geomspace(1, condition, n)) @ turn.T
    return cv.Quadratic(A, A @ (rng.normal(size=n) if bottom is None else bottom))


def polytope(rng, n):
    """A cube with random corners cut off. It holds the ball of radius 0.6 about 0."""
    normals = rng.normal(size=(n + 2, n))
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    limits = np.r_[np.ones(2 * n), rng.uniform(0.6, 1, n + 2)]
    return cv.Polytope(np.r_[np.eye(n), -np.eye(n), normals], limits)


ALGORITHMS = {
    "gradient_descent": lambda f, K, **k: cv.gradient_descent(f, K.furthest(np.ones(K.dim)), **k),
    "ellipsoid_method": cv.ellipsoid_method,
    "center_of_gravity": lambda f, K, **k: cv.center_of_gravity(f, K, rng=1, **k),
    "ball_walk": lambda f, K, **k: cv.ball_walk(K, rng=1, **k),
    "hit_and_run": lambda f, K, **k: cv.hit_and_run(K, rng=1, **k),
    "approximate_caratheodory": lambda f, K, **k: cv.approximate_caratheodory(
        K, f.minimizer, 1e-4 * K.inner_radius, **k
    ),
}


def example(name, n, steps=8):
    rng = np.random.default_rng(n)
    return ALGORITHMS[name](bowl(rng, n, np.full(n, 0.3141 / n)), polytope(rng, n), steps=steps)


def guarantee(run, name):
    (found,) = [g for g in run.guarantees if g.name == name]
    return found


def forged(run, steps):
    """The same call, with the steps that a faulty algorithm took."""
    return cv.Run(run.algorithm, run.arguments, list(steps), "Forged.")
