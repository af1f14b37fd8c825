"""Matroids, known by their heaviest base, which the greedy algorithm finds."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import minimum_spanning_tree

from cara_viz.arrays import Vector
from cara_viz.errors import InputError
from cara_viz.problems import checks
from cara_viz.problems.networks import Network, Selections, as_network


class Matroid(Selections):
    """Its atoms are its bases, which all have `most` elements: the rank."""

    noun = "base"


class PartitionMatroid(Matroid):
    """The elements 0, 1, … in consecutive blocks of `sizes`; a base takes `quotas` of each."""

    def __init__(self, sizes: Sequence[int], quotas: Sequence[int]) -> None:
        if np.ndim(sizes) != 1 or np.shape(sizes) != np.shape(quotas) or not len(sizes):
            raise InputError("sizes and quotas must be lists with one number for each block.")
        ends = np.cumsum([checks.count(size, "A block's size", least=1) for size in sizes])
        self._blocks = np.split(np.arange(ends[-1]), ends[:-1])
        self._quotas = [
            checks.count(q, "A quota", most=s) for q, s in zip(quotas, sizes, strict=True)
        ]
        self.elements, self.shape, self.most = list(range(ends[-1])), (int(ends[-1]),), sum(quotas)

    def furthest(self, y: Vector) -> Vector:
        base = np.zeros(self.dim)
        for block, quota in zip(self._blocks, self._quotas, strict=True):
            base[block[np.argsort(-y[block], kind="stable")[:quota]]] = 1
        return base


class UniformMatroid(PartitionMatroid):
    """Any `rank` of `n` elements make a base."""

    def __init__(self, n: int, rank: int) -> None:
        super().__init__([n], [rank])


class GraphicMatroid(Matroid):
    """The spanning trees of a `Network`, a NetworkX graph or a list of edges."""

    network: Network
    noun = "tree"

    def __init__(self, graph: Any) -> None:
        self.network = as_network(graph)
        self.elements, self.shape = self.network.edges, (len(self.network.edges),)
        self.most = int(self.furthest(np.zeros(self.dim)).sum())

    def furthest(self, y: Vector) -> Vector:
        # Only the order of the weights matters. Places in it are positive, and name their edges.
        order, size = np.argsort(-y, kind="stable"), len(self.network.nodes)
        tails, heads = self.network.ends[order].T.astype(np.int32)
        places = csr_array((np.arange(1.0, self.dim + 1), (tails, heads)), shape=(size, size))
        base = np.zeros(self.dim)
        base[order[minimum_spanning_tree(places).data.astype(int) - 1]] = 1
        return base
