"""ℓp regression, approximated by a tangent plus a mixed ℓ₂ and ℓp term."""

import numpy as np
from numpy.typing import ArrayLike

from cara_viz.algorithms.descent.splittings import Model, Splitting, checked_data
from cara_viz.arrays import Matrix, Vector
from cara_viz.errors import InputError
from cara_viz.problems import checks
from cara_viz.problems.landscapes import RowFunction


class LpRegression(Splitting):
    """Minimise ‖Ax − b‖ₚᵖ, for p from 2 to 12.

    With residuals r, and d = A(y − x), h(y) = C·Σ(|rᵢ|ᵖ⁻²dᵢ² + |dᵢ|ᵖ). The book's C is p·2ᵖ⁻¹;
    ours is within 1% of the least that keeps g + h above F.
    """

    def __init__(self, A: ArrayLike, b: ArrayLike, p: float) -> None:
        self.A, self.b = checked_data(A, b)
        self.p = p = checks.real(p, "p")
        if not 2 <= p <= 12:
            raise InputError(f"p is {p:g}. Pass a p from 2 to 12.")
        least, self.C = _sandwich(p)
        self.alpha = least / self.C
        self.objective = RowFunction(
            lambda y: (np.abs(self.residuals(y)) ** p).sum(axis=-1),
            lambda y: self.A.T @ _slopes(self.residuals(y), p),
            dim=self.A.shape[1],
            mu=0,
        )

    def residuals(self, points: Matrix) -> Matrix:
        """Ax − b, for a point or for rows of them."""
        return points @ self.A.T - self.b

    def model(self, x: Vector, weight: float = 1) -> Model:
        A, p, C, r = self.A, self.p, weight * self.C, self.residuals(x)
        value, slopes, bends = self.objective(x), _slopes(r, p), np.abs(r) ** (p - 2)

        def change(moves: Matrix) -> Vector:
            d = moves @ A.T
            with np.errstate(over="ignore"):
                found: Vector = (slopes * d + C * (bends * d**2 + np.abs(d) ** p)).sum(axis=-1)
            return found

        def newton(move: Vector, power: float) -> Vector:
            d = A @ move
            pull = slopes + C * (2 * bends * d + power * _slopes(d, p))
            stiff = C * (2 * bends + power * p * (p - 1) * np.abs(d) ** (p - 2))
            return np.asarray(np.linalg.lstsq((A.T * stiff) @ A, -A.T @ pull)[0])

        def settle(aim: Vector) -> Vector:
            # Newton's method, with the best of a ladder of step sizes.
            ladder = 0.5 ** np.arange(-3.0, 40)[:, None]
            move, tries = np.zeros(len(x)), ladder * (aim - x)
            for _ in range(100):
                best = tries[np.argmin(change(tries))]
                if not change(best) < change(move) * (1 + 1e-15):
                    break
                move, tries = best, best + ladder * newton(best, 1)
            return x + move

        return Model(lambda y: value + change(y - x), x + newton(0 * x, 0), settle)


def _slopes(r: Vector, p: float) -> Vector:
    slopes: Vector = p * np.abs(r) ** (p - 2) * r
    return slopes


def _sandwich(p: float) -> tuple[float, float]:
    """c and C that put |1 + t|ᵖ − 1 − pt between c and C times t² + |t|ᵖ, with 1% to spare."""
    t = np.geomspace(1e-4, 1e4, 4001) * [[1], [-1]]
    ratios = (np.abs(1 + t) ** p - 1 - p * t) / (t**2 + np.abs(t) ** p)
    # The limits at 0 and at infinity.
    ratios = np.append(ratios, [p * (p - 1) / 2, 1])
    return 0.99 * float(ratios.min()), 1.01 * float(ratios.max())
