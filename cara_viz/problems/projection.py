"""The nearest point of a body."""

import numpy as np
from scipy.optimize import nnls

from cara_viz.arrays import Vector
from cara_viz.problems import checks
from cara_viz.problems.ball import Ball
from cara_viz.problems.body import Body
from cara_viz.problems.polytope import Polytope


def nearest_point(body: Body, y: Vector) -> Vector:
    """The point of a ball, or of a polytope that is not empty, that is nearest to `y`.

    >>> nearest_point(Ball([0, 0], 1), np.array([0, 3.0]))
    array([0., 1.])
    """
    slack = body.slack(y)
    if (slack >= 0).all():
        return y
    if isinstance(body, Ball):
        return body.furthest(y - body.center)
    if not isinstance(body, Polytope):
        raise checks.wrong_type(body, "body", "To project, pass a cv.Polytope or a cv.Ball.")
    # The dual is a non-negative least-squares problem, whose support is the rows that bind.
    rows = body._normals
    weights = nnls(np.vstack([-rows.T, slack / slack.min()]), np.eye(body.dim + 1)[-1])[0]
    # The second pass removes the rounding that a distant y brings.
    for _ in range(2):
        y = y + np.linalg.lstsq(rows[weights > 0], body.slack(y)[weights > 0])[0]
    return y
