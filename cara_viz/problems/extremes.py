"""The least and greatest value of a convex function on a body, found without the run on trial."""

import numpy as np
from scipy.optimize import minimize

from cara_viz.arrays import Matrix, Vector, length
from cara_viz.errors import InputError
from cara_viz.problems.body import Body
from cara_viz.problems.function import Function
from cara_viz.problems.polytope import Polytope


def lowest_point(f: Function, body: Body) -> tuple[Vector, float] | None:
    """A minimiser over `body` and how far above the minimum it may be; None if not known."""
    if f.minimizer is not None and body.contains(f.minimizer):
        return f.minimizer, 0.0
    if not f.convex:
        return None
    center, radius = body.center, body.outer_radius(body.center)
    rise = length(f.gradient(center)) * radius
    if rise == 0:
        return center, 0.0

    def objective(y: Vector) -> tuple[float, Vector]:
        x = center + radius * y
        return float(f.gaps(x[None], center)[0]) / rise, f.gradient(x) * radius / rise

    def slack(y: Vector) -> Matrix:
        return body.slack(center + radius * y) / radius

    try:
        found = minimize(  # type: ignore[call-overload]
            objective,
            np.zeros(body.dim),
            jac=True,
            method="SLSQP",
            constraints={"type": "ineq", "fun": slack},
            options={"ftol": 1e-16, "maxiter": 200},
        )
        ray = radius * found.x
        x = center + ray * min(1.0, float(body.chord(center, ray)[1])) if ray.any() else center
        slope = f.gradient(x)
    except InputError:  # The solver strayed outside the domain of f.
        return None
    # By convexity, nothing in the body lies below the tangent plane at x.
    doubt = max(float(slope @ (x - body.furthest(-slope))), 0.0)
    return (x, doubt) if doubt <= 1e-6 * rise else None


def greatest_rise(f: Function, body: Body, base: Vector) -> float:
    """An upper bound on f − f(base) over `body`, for convex f; infinite if none is known."""
    rises = [np.inf]
    if body._measurable and (isinstance(body, Polytope) or body.dim <= 8):
        rises.append(float(f.gaps(body._cell.vertices, base).max()))
    if f.L is not None:
        radius = body.outer_radius(base)
        rises.append(length(f.gradient(base)) * radius + f.L * radius**2 / 2)
    return float(np.nanmin(rises))
