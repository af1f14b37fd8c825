"""Functions of the subsets of 0, …, n − 1."""

from collections.abc import Callable
from functools import cached_property
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from cara_viz.arrays import EPSILON, Indices, Vector, length
from cara_viz.errors import InputError
from cara_viz.problems import checks

# Up to this many elements, every subset can be tried.
SMALL = 12


class SetFunction:
    """A Python function of a frozenset."""

    precision = EPSILON
    """The relative rounding in the values seen so far."""

    def __init__(self, F: Callable[[frozenset[int]], float], n: int) -> None:
        self._F, self.n = F, checks.count(n, "n", least=1, most=100_000)

    def __call__(self, subset: frozenset[int]) -> float:
        value = self._F(subset)
        if isinstance(value, np.floating):
            self.precision = max(self.precision, float(np.finfo(value.dtype).eps))
        if isinstance(value, bool | np.bool_):
            return float(value)
        return checks.real(value, f"F of a set of {len(subset)}")

    def chain(self, order: Indices) -> Vector:
        """F of the first 0, 1, …, n elements of `order`."""
        elements = order.tolist()
        return np.array([self(frozenset(elements[:size])) for size in range(self.n + 1)])

    def vertex(self, order: Indices) -> tuple[Vector, Vector]:
        """Edmonds' vertex of the base polytope, what each element adds in turn, and the chain."""
        values, gains = self.chain(order), np.zeros(self.n)
        gains[order] = np.diff(values)
        return gains, values

    @cached_property
    def radius(self) -> float:
        """A bound on the length of a vertex: an element adds most first, and least last."""
        everything = frozenset(range(self.n))
        empty, full = self(frozenset()), self(everything)
        gains = [(self(frozenset({i})) - empty, full - self(everything - {i})) for i in everything]
        return length(np.abs(gains).max(axis=1))

    @cached_property
    def submodular(self) -> bool | None:
        """Whether gains diminish; None if there are too many subsets to try."""
        if self.n > SMALL:
            return None
        masks = np.arange(2**self.n)
        F = np.array([self(frozenset(i for i in range(self.n) if m >> i & 1)) for m in masks])
        slack = 8 * self.n * self.precision * np.abs(F).max()
        return all(
            (F[masks | i] + F[masks | j] - F[masks | i | j] - F).min() >= -slack
            for i, j in combinations(2 ** np.arange(self.n), 2)
        )


class Segmentation(SetFunction):
    """The cost of calling a set of pixels, numbered row by row, the foreground of `image`.

    A pixel of darkness d, from 0 to 1, costs 1 − 2d, and each pair of neighbours that the
    boundary parts costs `smoothness`.
    """

    submodular = True

    def __init__(self, image: ArrayLike, smoothness: float = 0.5) -> None:
        self.image = checks.matrix(image, "image")
        if checks.real(smoothness, "smoothness") < 0:
            raise InputError("smoothness is negative, so F is not submodular. Pass 0 or more.")
        super().__init__(self._cost, self.image.size)
        pixels = np.arange(self.n).reshape(self.image.shape)
        sides = [(pixels[:, :-1], pixels[:, 1:]), (pixels[:-1], pixels[1:])]
        self._pairs = np.hstack([np.stack([a.ravel(), b.ravel()]) for a, b in sides])
        self._costs, self._smoothness = 1 - 2 * self.image.ravel(), smoothness

    def chain(self, order: Indices) -> Vector:
        # A pair is parted from when its first pixel joins until its second does.
        joins = np.argsort(order)[self._pairs]
        opened, closed = (np.bincount(when, minlength=self.n) for when in np.sort(joins, axis=0))
        return np.append(0, np.cumsum(self._costs[order] + self._smoothness * (opened - closed)))

    def _cost(self, subset: frozenset[int]) -> float:
        inside = np.zeros(self.n, dtype=bool)
        inside[list(subset)] = True
        parted = np.count_nonzero(inside[self._pairs[0]] != inside[self._pairs[1]])
        return float(self._costs[inside].sum() + self._smoothness * parted)


def as_set_function(F: Callable[[frozenset[int]], float], n: int) -> SetFunction:
    """`F` as a `SetFunction` on `n` elements."""
    if not callable(F):
        raise checks.wrong_type(F, "F", "Pass a function from a frozenset to a number.")
    if isinstance(F, SetFunction) and F.n != n:
        raise InputError(f"n is {n!r}, but F has {F.n} elements. Pass n={F.n}.")
    return F if isinstance(F, SetFunction) else SetFunction(F, n)
