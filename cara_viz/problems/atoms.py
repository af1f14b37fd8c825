"""Sets that answer one question: which of your points lies furthest along this direction?"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from cara_viz.arrays import Matrix, Vector
from cara_viz.errors import InputError
from cara_viz.problems import checks
from cara_viz.problems.body import Body
from cara_viz.problems.polytope import Polytope

LinearOracle: TypeAlias = Callable[[Vector], ArrayLike]


class Atoms(ABC):
    """The points of which a combination may be made."""

    points: Matrix | None = None
    """All of them, one a row, if they are listed."""
    body: Body | None = None
    """Their hull, if it was given as a body."""

    @abstractmethod
    def furthest(self, y: Vector) -> tuple[int, Vector]:
        """The number of an atom v that maximises y·v, and v itself."""


class ListedAtoms(Atoms):
    """The rows of a matrix."""

    points: Matrix

    def __init__(self, points: Matrix) -> None:
        self.points = points

    def furthest(self, y: Vector) -> tuple[int, Vector]:
        index = int((self.points @ y).argmax())
        return index, self.points[index]


class OracleAtoms(Atoms):
    """The answers of a linear oracle, numbered in the order in which they first appear."""

    def __init__(self, oracle: LinearOracle, dim: int) -> None:
        self._oracle, self._dim = oracle, dim
        self._seen: dict[bytes, int] = {}
        y = np.sqrt(np.arange(2.0, dim + 2))
        ahead, behind = self._ask(y), self._ask(-y)
        if y @ (ahead - behind) < -1e-9 * (y @ (np.abs(ahead) + np.abs(behind))):
            raise InputError(
                "The oracle V returns the vertex with the least y·v. It must return the one with "
                "the greatest: pass lambda y: oracle(-y)."
            )

    def furthest(self, y: Vector) -> tuple[int, Vector]:
        vertex = self._ask(y)
        return self._seen.setdefault((vertex + 0.0).tobytes(), len(self._seen)), vertex

    def _ask(self, y: Vector) -> Vector:
        return checks.vector(self._oracle(y.copy()), "The answer of the oracle V", self._dim)


def as_atoms(V: ArrayLike | Body | LinearOracle, dim: int) -> Atoms:
    """The atoms of a matrix, a body or a linear oracle, checked to have `dim` coordinates."""
    if callable(V):
        return OracleAtoms(V, dim)
    if isinstance(V, Polytope) and V._measurable:
        V = V.vertices
    source = V if isinstance(V, Body) else checks.matrix(V, "V")
    found = source.dim if isinstance(source, Body) else source.shape[1]
    if found != dim:
        raise InputError(
            f"The vertices in V have length {found}, but target has length {dim}. "
            "V needs one vertex a row."
        )
    if not isinstance(source, Body):
        return ListedAtoms(source)
    atoms = OracleAtoms(source.furthest, dim)
    atoms.body = source
    return atoms
