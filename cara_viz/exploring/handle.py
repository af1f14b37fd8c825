"""A point that the reader can drag."""

import weakref
from collections.abc import Callable

from numpy.typing import ArrayLike

from cara_viz.arrays import Vector
from cara_viz.problems import checks


class Handle:
    """A draggable point for `explore`, or one a row. Setting `value` moves it from Python.

    >>> Handle([2, 1]).value
    array([2., 1.])
    """

    def __init__(self, value: ArrayLike) -> None:
        self._value = _points(value)
        self._listeners: list[weakref.WeakMethod[Callable[[], None]]] = []

    @property
    def value(self) -> Vector:
        """Where the point is."""
        return self._value

    @value.setter
    def value(self, value: ArrayLike) -> None:
        self._value = _points(value)
        for reference in self._listeners:
            if listener := reference():
                listener()

    def _watch(self, method: Callable[[], None]) -> None:
        self._listeners.append(weakref.WeakMethod(method))

    def __repr__(self) -> str:
        return f"Handle({self._value.tolist()})"


def _points(value: ArrayLike) -> Vector:
    name = "The handle's value"
    return (checks.vector if checks.numbers(value, name).ndim == 1 else checks.matrix)(value, name)
