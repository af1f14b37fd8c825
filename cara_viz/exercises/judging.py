"""Call a student's answer safely, and say how it is wrong."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from typing import Any

import numpy as np

from cara_viz.arrays import Vector
from cara_viz.errors import InputError
from cara_viz.run import Algorithm, Run
from cara_viz.words import number, point


class Unanswered(Exception):
    """The answer is still the blank that the notebook came with."""


class Wrong(Exception):
    """The answer is wrong. The message says how; `runs` may show it."""

    def __init__(self, message: str, runs: tuple[Run, ...] = ()) -> None:
        super().__init__(message)
        self.runs = runs


def cases(count: int = 12) -> Iterator[np.random.Generator]:
    """A seeded generator for each case."""
    return map(np.random.default_rng, range(count))


def numbers(value: object, shape: tuple[int | None, ...], what: str = "Your answer") -> Vector:
    """`value` as finite numbers of this shape, in which None is any length."""
    if value is None or value is Ellipsis:
        raise Unanswered
    wanted = "one number" if not shape else f"of shape {shape}".replace("None", "any")
    try:
        given = np.asarray(value)
        if given.dtype.kind in "cSU":
            raise TypeError
        array = given.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise Wrong(f"{what} is a {type(value).__name__}. It should be {wanted}.") from None
    fits = zip(array.shape, shape, strict=False)
    if array.ndim != len(shape) or any(want not in (None, have) for have, want in fits):
        raise Wrong(f"{what} has shape {array.shape}. It should be {wanted}.")
    if not np.isfinite(array).all():
        raise Wrong(f"{what} holds NaN or infinity. Look for a division by zero or an overflow.")
    return array


def call(answer: Any, shape: tuple[int, ...], *arguments: object) -> Vector:
    """What the student's function returns for copies of `arguments`, checked to have `shape`."""
    if not callable(answer):
        raise Wrong("The answer should be a function: pass its name, with no brackets after it.")
    try:
        with np.errstate(all="ignore"):
            value = answer(*deepcopy(arguments))
    except (Exception, SystemExit) as error:
        raise Wrong(f"Your function raised {type(error).__name__}: {error}") from None
    return numbers(value, shape, "What your function returned")


def shown(values: Vector) -> str:
    """A number or a short vector, for a message."""
    return number(float(values)) if np.ndim(values) == 0 else point(np.ravel(values))


def side_by_side(
    method: Algorithm[...],
    run_with: Callable[[Algorithm[...], Any], Run],
    answer: Any,
    solution: Any,
) -> tuple[Run, ...]:
    """Runs of `method` with the student's part and the right one; none if theirs breaks down."""
    try:
        pairs = (("Yours", answer), ("Right", solution))
        return tuple(run_with(method.renamed(name), part) for name, part in pairs)
    except (Wrong, Unanswered, InputError):
        return ()
