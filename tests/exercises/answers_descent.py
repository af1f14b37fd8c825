import numpy as np
from scipy.optimize import minimize_scalar

ANSWERS = {
    "promised_fall": [
        lambda g, L: 0.5 * np.linalg.norm(g) ** 2 / L,
        (lambda g, L: g @ g / L, "fall of the tangent"),
        (lambda g, L: -g @ g / (2 * L), "positive number"),
        (lambda g, L: np.linalg.norm(g) / (2 * L), "The model falls by"),
    ],
    "best_fixed_step": [
        2 / (1 + 9),
        (1 / 9, "flat direction could shrink faster"),
        (0.21, "steep direction could shrink faster"),
        (1, "steep direction never shrinks"),
    ],
    "exact_step_size": [
        lambda A, g: minimize_scalar(lambda h: h * h * g @ A @ g / 2 - h * g @ g).x,
        (lambda A, g: 1 / np.linalg.norm(A, 2), "go further"),
        (lambda A, g: 2 * g @ g / (g @ A @ g), "stop sooner"),
    ],
    "lasso_shrink": [
        lambda y, t: y - np.clip(y, -t, t),
        (lambda y, t: y - t * np.sign(y), "stops at 0"),
        (lambda y, t: y * (np.abs(y) > t), "by exactly t"),
    ],
    "nearest_sparse_vector": [
        lambda y, k: np.where(np.argsort(np.argsort(-(y**2))) < k, y, 0),
        (lambda y, k: y, "too many"),
        (lambda y, k: np.where(y >= np.sort(y)[-k], y, 0), "is nearer"),
    ],
    "backward_euler_step": [
        lambda A, x, h: np.linalg.inv(np.eye(3) + h * A) @ x,
        (lambda A, x, h: x - h * A @ x, "forward step"),
        (lambda A, x, h: np.linalg.solve(np.eye(3) - h * A, x), "Going back uphill"),
    ],
}
