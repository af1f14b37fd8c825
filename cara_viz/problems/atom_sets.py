"""The six atom sets of Tewari, Ravikumar and Dhillon (§2.2 and §5). They differ in `furthest`."""

import numpy as np
from scipy.optimize import linear_sum_assignment

from cara_viz.arrays import Matrix, Vector, length, unit
from cara_viz.errors import InputError
from cara_viz.problems import checks
from cara_viz.problems.atoms import Atoms
from cara_viz.problems.norms import mirror, p_norms


class _Structured(Atoms):
    """Atoms of a given shape, none of them longer than `_longest`."""

    _longest = 1.0

    def __init__(self, *shape: int) -> None:
        self.shape = tuple(checks.count(side, "A size", least=1, most=100_000) for side in shape)

    def reach(self, x: Vector, p: float = 2) -> float:
        return self._longest + length(x)

    def __repr__(self) -> str:
        return f"{type(self).__name__}{self.shape}"


class NonNegativeAtoms(_Structured):
    """The n unit vectors eᵢ. Their hull is the probability simplex."""

    def __init__(self, n: int) -> None:
        super().__init__(n)

    def furthest(self, y: Vector) -> Vector:
        return np.eye(1, self.dim, int(y.argmax())).ravel()

    def curvature(self, H: Matrix) -> float:
        return float(np.abs(H).max())


class SparseAtoms(NonNegativeAtoms):
    """The 2n vectors ±eᵢ. Their hull is the ℓ1 ball."""

    def furthest(self, y: Vector) -> Vector:
        return super().furthest(np.abs(y)) * np.where(y < 0, -1.0, 1.0) + 0.0


class GroupAtoms(_Structured):
    """Matrices with one non-zero row, of ℓq norm 1."""

    def __init__(self, rows: int, columns: int, q: float = 2) -> None:
        super().__init__(rows, columns)
        if checks.real(q, "q") <= 1:
            raise InputError(f"q is {q:g}. Pass q > 1; at 1 these are the sparse atoms.")
        self.q, self._longest = q, columns ** max(0, 1 / 2 - 1 / q)

    def furthest(self, y: Vector) -> Vector:
        Y, atom, dual = y.reshape(self.shape), np.zeros(self.shape), self.q / (self.q - 1)
        row = p_norms(Y, dual).argmax()
        atom[row] = mirror(Y[row], dual) if Y.any() else np.eye(1, self.shape[1])[0]
        return atom.ravel()

    def curvature(self, H: Matrix) -> float:
        blocks = H.reshape(self.shape * 2).swapaxes(1, 2)
        return float(np.linalg.norm(blocks, 2, axis=(2, 3)).max()) * self._longest**2


class RankOneAtoms(_Structured):
    """Matrices uvᵀ with unit u and v. Their hull is the ball of the nuclear norm."""

    def __init__(self, rows: int, columns: int) -> None:
        super().__init__(rows, columns)

    def furthest(self, y: Vector) -> Vector:
        left, _, right = np.linalg.svd(y.reshape(self.shape), full_matrices=False)
        return np.outer(left[:, 0], right[0]).ravel()


class TensorAtoms(_Structured):
    """Tensors u⊗v⊗w of unit vectors. The furthest is NP-hard to find, so `furthest` only tries."""

    exact = False

    def __init__(self, rows: int, columns: int, layers: int) -> None:
        super().__init__(rows, columns, layers)

    def furthest(self, y: Vector) -> Vector:
        Y = y.reshape(self.shape)
        # Alternate between the best u, v for a given w, and the best w for those.
        w = np.linalg.svd(Y.reshape(-1, self.shape[2]), full_matrices=False)[2][0]
        for _ in range(15):
            left, _, right = np.linalg.svd(Y @ w, full_matrices=False)
            plane = np.outer(left[:, 0], right[0])
            w = unit(np.tensordot(plane, Y, 2)) if Y.any() else w
        return np.outer(plane, w).ravel()


class PermutationAtoms(_Structured):
    """The n×n permutation matrices. Their hull is the doubly stochastic matrices."""

    def __init__(self, n: int) -> None:
        super().__init__(n, n)
        self._longest = n**0.5

    def furthest(self, y: Vector) -> Vector:
        atom = np.zeros(self.shape)
        atom[linear_sum_assignment(y.reshape(self.shape), maximize=True)] = 1
        return atom.ravel()
