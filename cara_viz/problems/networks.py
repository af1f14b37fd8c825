"""A graph whose edges are numbered, so that a vector can hold a number for each."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cara_viz.arrays import Matrix, Vector
from cara_viz.errors import InputError
from cara_viz.problems import checks
from cara_viz.problems.atoms import Atoms


class Network:
    """Edges in order, between nodes with any names.

    Args:
        edges: Pairs of nodes, or a NetworkX graph. A flow runs from the first of a pair.
        positions: Where to draw each node. By default NetworkX lays them out.
    """

    def __init__(
        self,
        edges: Iterable[tuple[Hashable, Hashable]],
        positions: Mapping[Any, ArrayLike] | None = None,
    ) -> None:
        try:
            self.edges = [(tail, head) for tail, head in getattr(edges, "edges", edges)]
            self.nodes = list(dict.fromkeys(node for edge in self.edges for node in edge))
        except (TypeError, ValueError):
            raise InputError("edges is not a list of pairs. Pass [(0, 1), (1, 2)] or so.") from None
        if not self.edges:
            raise InputError("edges is empty. List at least one pair.")
        for edge, times in Counter(self.edges).items():
            if times > 1 or edge[0] == edge[1]:
                raise InputError(f"The edge {edge} is a loop or a repeat. Leave it out.")
        place = {node: index for index, node in enumerate(self.nodes)}
        self.ends = np.array([(place[tail], place[head]) for tail, head in self.edges])
        if positions is not None:
            if missing := [node for node in self.nodes if node not in positions]:
                raise InputError(f"positions lacks the node {missing[0]!r}. Give one for each.")
            spots = [checks.vector(positions[node], "A position", 2) for node in self.nodes]
            self.positions = np.array(spots)

    @cached_property
    def positions(self) -> Matrix:
        """Where each of `nodes` is drawn."""
        import networkx

        layout = networkx.kamada_kawai_layout(networkx.Graph(self.ends.tolist()))
        return np.array([layout[index] for index in range(len(self.nodes))])


def as_network(graph: Any) -> Network:
    """A `Network` as it is; pairs or a NetworkX graph as a new one."""
    return graph if isinstance(graph, Network) else Network(graph)


class Selections(Atoms):
    """Atoms that each choose some of the `elements`, as vectors of zeros and ones."""

    elements: list[Any]
    noun: str
    most: int
    """The most elements in one atom."""
    network: Network | None = None
    """The graph, if the elements are its edges."""

    def reach(self, x: Vector, p: float = 2) -> float:
        # With entries from 0 to 1, the p-th power of the distance is at most the ℓ1 distance.
        return float((self.most + x.sum()) ** (1 / p))

    def piece(self, atom: Vector) -> list[Any]:
        """The elements that `atom` chooses."""
        return [self.elements[index] for index in np.flatnonzero(atom)]


class FlowPaths(Selections):
    """The paths from `source` to `sink` along edges that carry some of a unit flow."""

    network: Network
    noun = "path"

    def __init__(self, network: Network, flow: Vector, source: Hashable, sink: Hashable) -> None:
        import networkx

        self.network, self.elements, self.shape = network, network.edges, (len(network.edges),)
        self._source, self._sink, self.most = source, sink, len(network.nodes) - 1
        if source == sink or source not in network.nodes or sink not in network.nodes:
            raise InputError(
                f"source and sink must be two of the nodes, such as {network.edges[0]}."
            )
        tails, heads = (np.bincount(end, flow, len(network.nodes)) for end in network.ends.T)
        for node, net in zip(network.nodes, tails - heads, strict=True):
            wanted = (node == source) - (node == sink)
            if abs(net - wanted) > 1e-9:
                raise InputError(
                    f"flow sends a net {net:g} out of {node!r}, and one unit from source to sink "
                    f"would send {wanted}. Balance the node, or divide the flow by its value."
                )
        carrying = [(*edge, {"index": i}) for i, edge in enumerate(network.edges) if flow[i] > 0]
        self._graph = networkx.DiGraph(carrying)
        if not networkx.is_directed_acyclic_graph(self._graph):
            cycle = networkx.find_cycle(self._graph)
            raise InputError(f"flow goes round the cycle {cycle}, which no path can. Cancel it.")

    def furthest(self, y: Vector) -> Vector:
        import networkx

        def cost(tail: Hashable, head: Hashable, edge: dict[str, int]) -> float:
            return -float(y[edge["index"]])

        nodes = networkx.bellman_ford_path(self._graph, self._source, self._sink, cost)
        atom = np.zeros(self.dim)
        atom[[self._graph.edges[edge]["index"] for edge in networkx.utils.pairwise(nodes)]] = 1
        return atom

    def piece(self, atom: Vector) -> list[Any]:
        """The nodes of the path, in order."""
        onwards, nodes = dict(super().piece(atom)), [self._source]
        while nodes[-1] != self._sink:
            nodes.append(onwards[nodes[-1]])
        return nodes
