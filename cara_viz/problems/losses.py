"""Losses that measure how far a point is from fitting a target."""

from numpy.typing import ArrayLike

from cara_viz.arrays import Matrix, Vector
from cara_viz.errors import InputError
from cara_viz.problems import checks
from cara_viz.problems.function import Function
from cara_viz.problems.norms import mirror, p_norm
from cara_viz.problems.quadratic import Quadratic


class _LeastSquares(Quadratic):
    def __init__(self, Phi: Matrix, y: Vector) -> None:
        super().__init__(Phi.T @ Phi, Phi.T @ y)
        self._Phi, self._y = Phi, y

    def values(self, points: Matrix) -> Vector:
        values: Vector = ((points @ self._Phi.T - self._y) ** 2).sum(axis=-1) / 2
        return values


class _HalfSquaredDistance(Function):
    """Least squares with no Φ, whose matrix for a whole picture would not fit in memory."""

    def __init__(self, y: Vector) -> None:
        super().__init__(self.values, lambda x: x - y, dim=len(y), L=1, mu=1, minimizer=y)
        self._y = y

    def values(self, points: Matrix) -> Vector:
        values: Vector = ((points - self._y) ** 2).sum(axis=-1) / 2
        return values


def least_squares(y: ArrayLike, Phi: ArrayLike | None = None) -> Function:
    """f(x) = ½‖Φx − y‖², where Φ is the identity by default. A matrix or tensor y is flattened.

    >>> least_squares([1, 2])([0, 0])
    2.5
    """
    target = checks.numbers(y, "y").ravel()
    if Phi is None:
        return _HalfSquaredDistance(target)
    matrix = checks.matrix(Phi, "Phi")
    if len(matrix) != len(target):
        raise InputError(f"Phi has {len(matrix)} rows. Give it one for each of y's {len(target)}.")
    return _LeastSquares(matrix, target)


def power_distance(target: Vector, p: float, power: float, unit: float = 1) -> Function:
    """f(x) = (unit·‖x − target‖ₚ)^power, for p and power above 1."""

    def gradient(x: Vector) -> Vector:
        size = unit * p_norm(x - target, p)
        return power * unit * size ** (power - 1) * mirror(x - target, p) if size else 0 * x

    return Function(
        lambda x: (unit * p_norm(x - target, p)) ** power,
        gradient,
        dim=len(target),
        L=2 * (p - 1) * unit**2 if p >= 2 and power == 2 else None,
        mu=0,
        minimizer=target,
    )


def squared_distance(target: ArrayLike, p: float = 2) -> Function:
    """f(x) = ‖x − target‖ₚ², which is smooth for p ≥ 2."""
    if checks.real(p, "p") <= 1:
        raise InputError(f"p is {p:g}, which has no gradient. Pass p > 1.")
    return power_distance(checks.vector(target, "target"), p, 2)
