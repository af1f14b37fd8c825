import itertools

import numpy as np
from scipy.linalg import eigh
from scipy.optimize import bisect


def best_corner(vectors, c):
    corners = np.array(list(itertools.product([0, 1], repeat=len(vectors)))) @ vectors
    return corners[np.argmax(corners @ c)]


def cut(C, A, y, which=0):
    v = eigh(sum(share * M for share, M in zip(y, A, strict=True)) - C)[1][:, which]
    return np.array([-3 * v @ M @ v for M in A])


def creep(contains, u, R):
    return next(s for s in np.arange(0, R, 1e-3) if not contains(s * u))


ANSWERS = {
    "zonotope_oracle": (
        best_corner,
        (lambda V, c: V[np.argmax(V @ c)], "falls short"),
        (lambda V, c: 2 * best_corner(V, c), "is outside"),
    ),
    "quadratic_conjugate": (
        lambda A, theta: np.sum(np.linalg.solve(np.linalg.cholesky(A), theta) ** 2) / 2,
        (lambda A, theta: theta @ np.linalg.inv(A) @ theta, "subtract f(x)"),
        (lambda A, theta: theta @ A @ theta / 2, "peaks at"),
    ),
    "adjoints_by_hand": (
        np.array([10.0, 2 * 5 * 5, 2 * 5]),
        ([10, 40, 10], "two gates"),
        ([4, 1, 4], "adjoint of u"),
        ([10, 20, 40], "other argument"),
    ),
    "complex_step": (
        lambda f, x: np.imag(f(complex(x, 1e-12))) * 1e12,
        (lambda f, x: (f(x + 1e-5) - f(x - 1e-5)) / 2e-5, "subtract nothing"),
        (lambda f, x: f(x + 1e-20j).imag, "off by"),
    ),
    "distance_by_bisection": (
        lambda contains, u, R: bisect(lambda s: contains(s * u) - 0.5, 0, R, xtol=1e-8),
        (creep, "more than 60"),
        (lambda contains, u, R: R / 2, "the boundary is"),
    ),
    "eigenvector_cut": (
        cut,
        (lambda C, A, y: -cut(C, A, y), "Turn it round"),
        (lambda C, A, y: cut(C, A, y, -1), "lowest eigenvector"),
    ),
    "price_bound": (
        lambda W, c, p: c @ p + sum(max(0, *(row - p)) for row in W),
        (lambda W, c, p: c @ p + (W - p).max(axis=1).sum(), "stays out"),
        (lambda W, c, p: (W - p).max(axis=1).clip(0).sum(), "all the places"),
        (lambda W, c, p: W.sum(), "dual's value"),
    ),
}
