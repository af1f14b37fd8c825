"""Three more centres for the polytope that the cuts leave (Table 3.1).

The book only names them. Each depends on the rows, and redundant rows are dropped.
"""

from collections.abc import Callable
from math import log
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import minimize

from cara_viz.algorithms.elimination.center_of_gravity import EXACT_UP_TO, largest_share
from cara_viz.algorithms.elimination.cutting_planes import (
    CutOracle,
    best_feasible,
    cutting_planes,
    gap_guarantee,
    volume_guarantee,
)
from cara_viz.algorithms.sampling.cloud import Cloud
from cara_viz.arrays import Matrix, Vector, length, lengths
from cara_viz.guarantee import Guarantee
from cara_viz.problems import checks
from cara_viz.problems.body import Body, as_body
from cara_viz.problems.cell import Cell
from cara_viz.problems.function import Function, as_function
from cara_viz.problems.halfspaces import Halfspaces
from cara_viz.run import Algorithm, Run, Steps, algorithm


def analytic(rows: Halfspaces) -> Vector:
    """The point at which the product of the distances to the walls is greatest."""
    # 3. Here, every wall pushes alike.
    return balance(rows, lambda S: np.ones(len(S)))


def volumetric(rows: Halfspaces) -> Vector:
    """Vaidya's centre: the point whose Dikin ellipsoid, of the barrier's Hessian, is largest."""
    # 3. Here, a wall pushes by its leverage.
    return balance(rows, leverage_scores)


def john(rows: Halfspaces) -> Vector:
    """The centre of the largest ellipsoid inside."""
    # 3. Here, of the largest inner ellipsoid.
    return largest_ellipsoid(rows)[0]


def leverage_scores(S: Matrix) -> Vector:
    """For each row, the share of it that the others cannot stand in for."""
    return lengths(np.linalg.qr(S)[0]) ** 2


def balance(rows: Halfspaces, weigh: Callable[[Matrix], Vector]) -> Vector:
    """The point where the walls' pushes cancel. A wall pushes with its weight over its distance."""
    y: Vector = np.zeros(len(rows.origin))
    for _ in range(200):
        S = rows.A / (rows.b - rows.A @ y)[:, None]
        weights = weigh(S)
        step = np.linalg.solve(S.T @ (weights[:, None] * S), weights @ S)
        # Half steps, as weights that move with y can triple the curvature; and never to a wall.
        y = y - step / (2 + 2 * np.abs(S @ step).max())
        if length(step) < 1e-10:
            break
    return rows.to_world(y)


def largest_ellipsoid(rows: Halfspaces) -> tuple[Vector, Matrix]:
    """The centre c and axes L of the largest ellipsoid inside: ‖Lᵀa‖ + a·c ≤ b for each row."""
    A, b, n = rows.A, rows.b, len(rows.origin)
    i, j = np.tril_indices(n)
    diagonal = np.append(np.zeros(n, dtype=bool), i == j)

    def axes(z: Vector) -> Matrix:
        L = np.zeros((n, n))
        L[i, j] = z[n:]
        return L

    def slopes(z: Vector) -> Matrix:
        widths = A @ axes(z)
        return -np.hstack([A, A[:, i] * widths[:, j] / lengths(widths)[:, None]])

    options: dict[str, Any] = {
        "jac": lambda z: -(diagonal / np.where(diagonal, z, 1)),
        "bounds": [(1e-9 if on else None, None) for on in diagonal],
        "constraints": {
            "type": "ineq",
            "fun": lambda z: b - A @ z[:n] - lengths(A @ axes(z)),
            "jac": slopes,
        },
        "options": {"ftol": 1e-13, "maxiter": 300},
    }
    z = minimize(  # type: ignore[call-overload]
        lambda z: -np.log(z[diagonal]).sum(), 0.9 * b.min() * diagonal, method="SLSQP", **options
    ).x
    return rows.to_world(z[:n]), rows.axes @ axes(z)


def _method(name: str, source: str, center: Callable[[Halfspaces], Vector]) -> Algorithm[...]:
    def method(
        f: Function | Callable[[Vector], ArrayLike], body: Body, *, steps: int = 40
    ) -> Steps:
        """Minimise a convex `f` over `body` by at most `steps` cuts through this kind of centre.

        `result` is the best feasible centre. Its gap follows the n-th root of the volume that is
        left (Theorem 3.7); above three dimensions that volume is only estimated.
        """
        oracle = CutOracle(as_function(f, as_body(body).dim), body)
        region: Any = (
            body._cell
            if body.dim <= EXACT_UP_TO
            else Cloud.filling(body._cover, 0, np.random.default_rng(0))
        )
        enclose = Cell.cut if isinstance(region, Cell) else Cloud.cut
        return cutting_planes(
            oracle, region, enclose, lambda P: center(P.rows), checks.count(steps, "steps")
        )

    method.__name__ = method.__qualname__ = f"{center.__name__}_center"
    made = algorithm(name, source=source, shows=(cutting_planes, center))(method)
    made.result(best_feasible)
    made.guarantee(_beside_grunbaum)
    made.guarantee(_gap_follows_volume)
    return made


def _beside_grunbaum(run: Run) -> Guarantee:
    """For comparison only: the rate that the centre of gravity is promised."""
    share = largest_share(run.x.shape[1])
    needs: dict[str, bool | None] = {"the centre of gravity": False}
    return volume_guarantee(run, "Theorem 3.14", log(share), f"×{share:.3f} a step", needs)


def _gap_follows_volume(run: Run) -> Guarantee:
    """Theorem 3.7, which holds for any centre."""
    exact = True if run.x.shape[1] <= EXACT_UP_TO else None
    return gap_guarantee(run, "Theorem 3.7", None, needs={"the exact volumes": exact})


analytic_center = _method("Analytic centre", "Lee–Vempala, Table 3.1", analytic)
volumetric_center = _method("Volumetric centre", "Lee–Vempala, Table 3.1", volumetric)
john_center = _method("John centre", "Lee–Vempala, Table 3.1", john)
