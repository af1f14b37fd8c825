"""A function that hides its minimum."""

from numpy.typing import ArrayLike

from cara_viz.arrays import length
from cara_viz.errors import InputError
from cara_viz.problems import checks
from cara_viz.problems.function import Function


class Needle(Function):
    """f(x) = min(‖x − spot‖, ε): flat, but for one pit. It is 1-Lipschitz, and not convex.

    >>> f = Needle([0.5, 0], 0.1)
    >>> f([0, 0]), f([0.5, 0])
    (0.1, 0.0)
    """

    def __init__(self, spot: ArrayLike, epsilon: float) -> None:
        at, self.epsilon = checks.vector(spot, "spot"), checks.positive(epsilon, "epsilon")
        if length(at) > 1 + 1e-12:
            raise InputError("spot is outside the unit ball, where the search is. Move it inside.")
        super().__init__(lambda x: min(length(x - at), self.epsilon), dim=len(at), minimizer=at)
