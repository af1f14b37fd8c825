"""The polar of a set, the conjugate of a function, and the cut that is dual to a flow."""

from collections.abc import Hashable

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import linprog
from scipy.spatial import HalfspaceIntersection

from cara_viz.arrays import Matrix, Vector
from cara_viz.errors import InputError
from cara_viz.problems import checks
from cara_viz.problems.hulls import check_size
from cara_viz.problems.networks import Network


def polar(points: ArrayLike, reach: float = 1e6) -> Matrix:
    """The corners of {y : x·y ≤ 1 for each row x}, cut off at ±`reach` since it may be unbounded.

    >>> sorted(polar([[1, 0], [0, 1], [-1, 0], [0, -1]]).round(9).tolist())
    [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]]
    """
    V, reach = checks.matrix(points, "points"), checks.positive(reach, "reach")
    n = V.shape[1]
    rows = np.r_[V, np.eye(n) / reach, -np.eye(n) / reach]
    if n == 1:
        return np.array([[1 / rows.min()], [1 / rows.max()]])
    check_size(len(rows), n, "points", "corners in their polar")
    return HalfspaceIntersection(np.c_[rows, -np.ones(len(rows))], np.zeros(n)).intersections


def conjugate(x: ArrayLike, values: ArrayLike, slopes: ArrayLike) -> Vector:
    """f* at each of `slopes`, for the f that has `values` at the numbers `x` and is ∞ elsewhere.

    >>> conjugate([-1, 0, 1], [1, 0, 1], [0.5, 3])
    array([0., 2.])
    """
    at = checks.vector(x, "x")
    heights = np.outer(checks.vector(slopes, "slopes"), at)
    best: Vector = (heights - checks.vector(values, "values", len(at))).max(axis=1)
    return best


class UnitFlows:
    """Flows from `source` to `sink`, with at most one unit along each edge, either way.

    >>> flows = UnitFlows(Network([("s", "a"), ("a", "t"), ("s", "t")]), "s", "t")
    >>> flows.most(), flows.crossing(flows.potentials()).sum().item()
    (2, 2.0)
    """

    def __init__(self, network: Network, source: Hashable, sink: Hashable) -> None:
        if not isinstance(network, Network):
            raise checks.wrong_type(network, "network", "Pass Network(edges).")
        if source == sink or source not in network.nodes or sink not in network.nodes:
            raise InputError("source and sink must be two different nodes of the network.")
        self.network, self.source, self.sink = network, source, sink
        eye = np.eye(len(network.nodes))
        self._A = (eye[network.ends[:, 0]] - eye[network.ends[:, 1]]).T
        self._demand = eye[network.nodes.index(source)] - eye[network.nodes.index(sink)]

    def most(self) -> int:
        """The greatest value of a flow: the primal linear program."""
        nodes, edges = self._A.shape
        found = linprog(
            np.append(np.zeros(edges), -1),
            A_eq=np.c_[self._A, -self._demand],
            b_eq=np.zeros(nodes),
            bounds=[(-1, 1)] * edges + [(0, edges)],
        )
        return round(-float(found.fun or 0))

    def flow(self, value: int) -> Vector:
        """A flow of this value that uses as few edges as it can."""
        edges, demand = self._A.shape[1], checks.count(value, "value") * self._demand
        found = linprog(
            np.ones(2 * edges), A_eq=np.c_[self._A, -self._A], b_eq=demand, bounds=(0, 1)
        )
        if found.x is None:
            raise InputError(f"No flow has the value {value}. Ask for {self.most()} at most.")
        return np.asarray(found.x[:edges] - found.x[edges:])

    def potentials(self) -> Vector:
        """The dual linear program: from 1 at the source to 0 at the sink, with the least change."""
        nodes, edges = self._A.shape
        slack = -np.eye(edges)
        found = linprog(
            np.append(np.zeros(nodes), np.ones(edges)),
            A_ub=np.block([[self._A.T, slack], [-self._A.T, slack]]),
            b_ub=np.zeros(2 * edges),
            bounds=[(float(d > 0), float(d >= 0)) for d in self._demand] + [(0, 1)] * edges,
        )
        return np.asarray(found.x)[:nodes]

    def crossing(self, potentials: Vector) -> Vector:
        """How much the potential changes along each edge."""
        changes: Vector = np.abs(self._A.T @ potentials)
        return changes
