"""Sets that answer one question: which of your points lies furthest along this direction?"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from cara_viz.arrays import Indices, Matrix, Vector
from cara_viz.errors import InputError
from cara_viz.problems import checks
from cara_viz.problems.body import Body
from cara_viz.problems.norms import p_norms
from cara_viz.problems.polytope import Polytope

LinearOracle: TypeAlias = Callable[[Vector], ArrayLike]


class Atoms(ABC):
    """The points of which a combination may be made, each a flat vector."""

    shape: tuple[int, ...]
    """The shape of an atom before it is flattened."""
    points: Matrix | None = None
    """All of them, one a row, if they are listed."""
    body: Body | None = None
    """Their hull, if it was given as a body."""
    exact = True
    """Whether `furthest` always finds the very furthest."""

    @property
    def dim(self) -> int:
        """The number of coordinates."""
        return int(np.prod(self.shape))

    @abstractmethod
    def furthest(self, y: Vector) -> Vector:
        """An atom v that maximises y·v."""

    def reach(self, x: Vector, p: float = 2) -> float:
        """A bound on the ℓp distance from `x` to an atom, for p ≥ 2; infinite if none is known."""
        if self.points is not None:
            return float(p_norms(self.points - x, p).max())
        return np.inf if self.body is None else self.body.outer_radius(x)

    def curvature(self, H: Matrix) -> float:
        """A bound on |aᵀHb| over atoms a and b."""
        return float(np.linalg.norm(H, 2)) * self.reach(np.zeros(self.dim)) ** 2

    def number(self, answers: Iterable[Vector]) -> Indices:
        """A number for each answer of `furthest`: its row, or its order of first appearance."""
        seen: dict[bytes, int] = {}
        return np.array([seen.setdefault((v + 0.0).tobytes(), len(seen)) for v in answers], np.intp)


class ListedAtoms(Atoms):
    """The rows of a matrix."""

    points: Matrix

    def __init__(self, points: Matrix) -> None:
        self.points, self.shape = points, points.shape[1:]
        self._rows: dict[bytes, int] = {}

    def furthest(self, y: Vector) -> Vector:
        return self.row(int((self.points @ y).argmax()))

    def row(self, index: int) -> Vector:
        """One atom, which `number` will know again."""
        vertex: Vector = self.points[index]
        self._rows.setdefault(vertex.tobytes(), index)
        return vertex

    def number(self, answers: Iterable[Vector]) -> Indices:
        return np.array([self._rows[v.tobytes()] for v in answers], np.intp)


class OracleAtoms(Atoms):
    """The answers of a linear oracle."""

    def __init__(self, oracle: LinearOracle, dim: int, body: Body | None = None) -> None:
        self._oracle, self.shape, self.body = oracle, (dim,), body
        y = np.sqrt(np.arange(2.0, dim + 2))
        ahead, behind = self.furthest(y), self.furthest(-y)
        if y @ (ahead - behind) < -1e-9 * (y @ (np.abs(ahead) + np.abs(behind))):
            raise InputError(
                "The oracle V returns the vertex with the least y·v. It must return the one with "
                "the greatest: pass lambda y: oracle(-y)."
            )

    def furthest(self, y: Vector) -> Vector:
        return checks.vector(self._oracle(y.copy()), "The answer of the oracle V", self.dim)


AtomsLike: TypeAlias = ArrayLike | Atoms | Body | LinearOracle


def as_atoms(V: AtomsLike, dim: int, name: str = "V") -> Atoms:
    """The atoms of a matrix, a body or a linear oracle, checked to have `dim` coordinates."""
    if callable(V):
        return OracleAtoms(V, dim)
    if isinstance(V, Polytope) and V._measurable:
        V = V.vertices
    source = V if isinstance(V, Atoms | Body) else ListedAtoms(checks.matrix(V, name))
    if source.dim != dim:
        raise InputError(
            f"The points of {name} have length {source.dim}, but the target or the function has "
            f"{dim} coordinates. Make them the same; a matrix needs one vertex a row."
        )
    return OracleAtoms(source.furthest, dim, source) if isinstance(source, Body) else source
