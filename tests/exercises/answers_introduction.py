import numpy as np
from scipy.optimize import approx_fprime


def risk_slope(theta, X, y):
    return approx_fprime(theta, lambda t: np.log1p(np.exp(y * (X @ t))).mean())


def touching(A, b, x):
    return A[np.isclose(A @ x + b, (A @ x + b).max())]


def path_laplacian(n):
    neighbours = np.eye(n, k=1) + np.eye(n, k=-1)
    return np.diag(neighbours.sum(axis=1)) - neighbours


ANSWERS = {
    "separate_from_cube": (
        lambda y: np.sign(y) * np.eye(3)[np.abs(y).argmax()],
        (lambda y: y, "at least as far"),
        (lambda y: np.clip(y, -1, 1) - y, "turn it round"),
        (lambda y: 0 * y, "no hyperplane"),
    ),
    "logistic_risk_gradient": (
        risk_slope,
        (lambda theta, X, y: risk_slope(theta, X, -y), "no minus sign"),
        (lambda theta, X, y: len(y) * risk_slope(theta, X, y), "divide"),
        (lambda theta, X, y: X.T @ y, "you gave"),
    ),
    "spot_the_convex": (
        (1, 0, 1, 0, 1),
        ([True, False, True, True, True], "√(xy)"),
        ([False, False, True, False, True], "x²/y"),
        ([1, 2, 3, 4, 5], "True or False"),
    ),
    "subgradient_of_maximum": (
        lambda A, b, x: touching(A, b, x).mean(axis=0),
        (lambda A, b, x: touching(A, b, x).sum(axis=0), "a kink"),
        (lambda A, b, x: A[np.argmax(A @ x)], "above f"),
        (lambda A, b, x: A.mean(axis=0), "above f"),
    ),
    "posterior_precision": (
        lambda n, lam: np.eye(n) + 2 * lam * path_laplacian(n),
        (lambda n, lam: 2 * np.eye(n) + 2 * lam * path_laplacian(n), "lacks the ½"),
        (lambda n, lam: np.eye(n) + lam * path_laplacian(n), "2λ"),
        (lambda n, lam: (1 + 4 * lam) * np.eye(n), "should be"),
    ),
}
