import numpy as np
from scipy.linalg import hadamard
from scipy.optimize import minimize_scalar

import cara_viz as cv


def gains(F, order):
    return np.diff([F(frozenset(order[:k])) for k in range(len(order) + 1)])


def top_pair(G):
    v = np.linalg.eigh(G.T @ G)[1][:, -1]
    return np.outer(G @ v, v) / np.linalg.norm(G @ v)


def share(x, a, y):
    return minimize_scalar(
        lambda t: np.sum((x + t * (a - x) - y) ** 2), bounds=(0, 1), options={"xatol": 1e-9}
    ).x


ANSWERS = {
    "next_vertex": (
        lambda V, x, u: min(range(len(V)), key=lambda i: (V[i] - x) @ (x - u)),
        (lambda V, x, u: np.linalg.norm(V - u, axis=1).argmin(), "nearest the target"),
        (lambda V, x, u: (V @ (x - u)).argmax(), "check a sign"),
        (lambda V, x, u: (V @ u).argmax(), "is right"),
        (lambda V, x, u: V[0], "one number"),
        (lambda V, x, u: 99, "row's number"),
    ),
    "mirror_map": (
        lambda z, p: p * z * np.abs(z) ** (p - 2),
        (lambda z, p: z ** (p - 1), "signs"),
        (lambda z, p: z, "p = 3"),
        (lambda z, p: 0 * z, "should point"),
    ),
    "picks_needed": (4 * 3 / 0.1**2, (300, "only an error of 0.2"), (1600, "sooner"), (-5, "only")),
    "hard_instance": (
        hadamard(16) / 4,
        (np.eye(5), "comes within"),
        (cv.cube(2).vertices / 2, "comes within"),
        (2 * np.eye(8), "above 1"),
        (np.eye(21), "20 rows"),
    ),
    "heaviest_base": (
        lambda w, r: np.argsort(np.argsort(w)) >= len(w) - r,
        (lambda w, r: w >= np.sort(w)[-r], "tie"),
        (lambda w, r: (w >= np.sort(w)[-r]) & (w > 0), "less than 0"),
        (lambda w, r: w <= np.sort(w)[r - 1], "the heaviest weighs"),
        (lambda w, r: np.argsort(w), "Give 1"),
    ),
    "edmonds_vertex": (
        lambda F, order: gains(F, order)[np.argsort(order)],
        (gains, "own place"),
        (lambda F, order: [F(frozenset({i})) for i in range(4)], "those before it"),
        (
            lambda F, o: np.diff([0] + [F(frozenset(o[:k])) for k in range(1, 5)])[np.argsort(o)],
            "need not be 0",
        ),
    ),
    "not_submodular": ((1, 2, 3, 9), ([0, 1, 1, 2], "is submodular"), ([0, -1, 0, 1], "monotone")),
    "largest_nu": (60 / 200, (0.15, "room to spare"), (1, "cannot carry"), (0, "positive")),
    "sparse_atom": (
        lambda g: min(np.r_[np.eye(len(g)), -np.eye(len(g))], key=g.dot),
        (lambda g: np.sign(g) * (abs(g) == abs(g).max()), "uphill"),
        (lambda g: np.eye(len(g))[g.argmin()], "your atom"),
        (lambda g: -np.sign(g), "no atom"),
    ),
    "line_search": (
        share,
        (lambda x, a, y: (y - x) @ (a - x) / ((a - x) @ (a - x)), "leave the hull"),
        (lambda x, a, y: np.clip((y - x) @ (a - x), 0, 1), "best share"),
    ),
    "rank_one_atom": (
        lambda G: -top_pair(G),
        (top_pair, "slope"),
        (lambda G: -G / np.linalg.norm(G), "singular values"),
    ),
    "smallest_kappa": (np.linalg.norm([[1, 2], [2, 1]], "nuc"), (3, "cannot"), (6, "smaller one")),
}
