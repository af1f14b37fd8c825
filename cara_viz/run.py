"""An algorithm is a generator of steps; calling it records them in a `Run`."""

from __future__ import annotations

import copy
import functools
import inspect
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Generic, ParamSpec, TypeAlias, TypeVar, cast, overload

import numpy as np

from cara_viz.arrays import Matrix, Vector, frozen
from cara_viz.displayable import Displayable
from cara_viz.errors import InputError
from cara_viz.guarantee import Guarantee
from cara_viz.listing import Listing, listing_of
from cara_viz.words import counted

MAX_STEPS = 1_000_000

P = ParamSpec("P")
T = TypeVar("T")


@dataclass(frozen=True)
class Step:
    """One iterate, `x`. A subclass adds whatever else the move should record."""

    x: Vector

    def __post_init__(self) -> None:
        object.__setattr__(self, "x", frozen(self.x))


# A generator may return a sentence that says why it stopped early.
Steps: TypeAlias = Generator[Step, None, str | None]
Theorem: TypeAlias = Callable[["Run"], Guarantee | None]
TheoremT = TypeVar("TheoremT", bound=Theorem)


class Run(Sequence[Step], Displayable):
    """The steps of one call of an algorithm; `run[0]` is the start.

    Attributes:
        algorithm: What ran.
        arguments: The call's arguments by name, defaults included.
        stop_reason: Why it ended, in words.
    """

    def __init__(
        self,
        algorithm: Algorithm[...],
        arguments: Mapping[str, Any],
        steps: Sequence[Step],
        stop_reason: str,
    ) -> None:
        self.algorithm, self.arguments, self.stop_reason = algorithm, arguments, stop_reason
        self._steps = tuple(steps)

    @overload
    def __getitem__(self, index: int) -> Step: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Step]: ...
    def __getitem__(self, index: int | slice) -> Step | Sequence[Step]:
        return self._steps[index]

    def __len__(self) -> int:
        return len(self._steps)

    @cached_property
    def x(self) -> Matrix:
        """The iterates, one row each."""
        return frozen([step.x for step in self._steps])

    @cached_property
    def result(self) -> Any:
        """What the method returns: the last iterate, unless the algorithm says otherwise."""
        return self.algorithm._result(self)

    @cached_property
    def guarantees(self) -> tuple[Guarantee, ...]:
        """The algorithm's theorems, evaluated on this run."""
        found = (theorem(self) for theorem in self.algorithm._theorems)
        return tuple(guarantee for guarantee in found if guarantee is not None)

    def steps_of(self, kind: type[T]) -> list[T]:
        """The steps of one type, in order."""
        return [step for step in self._steps if isinstance(step, kind)]

    def __repr__(self) -> str:
        return f"<Run of {self.algorithm.name}: {self.stop_reason}>"


class Algorithm(Generic[P]):
    """A generator under `@algorithm`. Call it for a `Run`."""

    def __init__(
        self,
        generator: Callable[P, Iterator[Step]],
        name: str,
        source: str,
        shows: Sequence[Callable[..., object]],
    ) -> None:
        functools.update_wrapper(self, generator)
        self.name, self.source = name, source
        self._generator, self._shows = generator, shows or (generator,)
        self._theorems: list[Theorem] = []
        self._result: Callable[[Run], Any] = lambda run: run[-1].x

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> Run:
        stream = self.iterate(*args, **kwargs)
        call = inspect.signature(self._generator).bind(*args, **kwargs)
        call.apply_defaults()
        steps, reason = _record(stream, self.name)
        return Run(self, dict(call.arguments), steps, reason)

    def iterate(self, *args: P.args, **kwargs: P.kwargs) -> Steps:
        """The steps as a lazy stream, with nothing recorded."""
        return cast(Steps, self._generator(*args, **kwargs))

    def guarantee(self, theorem: TheoremT) -> TheoremT:
        """Decorate a function from a run to a `Guarantee`, or to None where it does not apply."""
        self._theorems.append(theorem)
        return theorem

    def result(self, extract: Callable[[Run], T]) -> Callable[[Run], T]:
        """Decorate the function that gives `run.result`."""
        self._result = extract
        return extract

    def renamed(self, name: str) -> Algorithm[P]:
        """The same algorithm under another title, to tell two runs of it apart."""
        twin = copy.copy(self)
        twin.name = name
        return twin

    @cached_property
    def listing(self) -> Listing:
        """The source that the player shows."""
        return listing_of(self._shows)

    def __repr__(self) -> str:
        return f"<Algorithm: {self.name}>"


@overload
def algorithm(name: Callable[P, Iterator[Step]]) -> Algorithm[P]: ...
@overload
def algorithm(
    name: str = "", *, source: str = "", shows: Sequence[Callable[..., object]] = ()
) -> Callable[[Callable[P, Iterator[Step]]], Algorithm[P]]: ...
def algorithm(
    name: str | Callable[..., Iterator[Step]] = "",
    *,
    source: str = "",
    shows: Sequence[Callable[..., object]] = (),
) -> Any:
    """Make a generator of `Step`s return a `Run` when it is called.

    Args:
        name: The player's title. By default, the function's name.
        source: Where the algorithm is published.
        shows: The functions whose source the player shows, if the loop is not in this one.

    >>> @algorithm
    ... def halve(x):
    ...     while x >= 1:
    ...         yield Step([x])
    ...         x /= 2
    >>> halve(4).x.ravel()
    array([4., 2., 1.])
    """
    if callable(name):
        return algorithm(source=source, shows=shows)(name)

    def decorate(generator: Callable[P, Iterator[Step]]) -> Algorithm[P]:
        title = name or generator.__name__.replace("_", " ").strip().capitalize()
        return Algorithm(generator, title, source, shows)

    return decorate


def _record(stream: Iterator[Step], name: str) -> tuple[list[Step], str]:
    """Drain `stream`, keeping only finite steps, and say why it ended."""
    if not isinstance(stream, Iterator):
        raise InputError(f"{name} is not a generator. Use `yield cv.Step(x)` for each iterate.")
    steps: list[Step] = []
    while len(steps) <= MAX_STEPS + 1:
        try:
            step = next(stream)
        except StopIteration as stop:
            reason = str(stop.value or f"Finished after {counted(len(steps) - 1, 'step')}.")
            break
        if not isinstance(step, Step):
            raise InputError(f"{name} yielded a {type(step).__name__}. Yield `cv.Step(x)` instead.")
        if step.x.ndim != 1 or (steps and step.x.shape != steps[0].x.shape):
            raise InputError(
                f"Step {len(steps)} of {name} has shape {step.x.shape}. "
                "Every x must be a vector, and all of one length."
            )
        if not np.isfinite(step.x).all():
            reason = f"Stopped before step {len(steps)}, which is not a finite point."
            break
        steps.append(step)
    else:
        del steps[-1]
        reason = (
            f"Stopped at the limit of {MAX_STEPS:,} steps: the algorithm did not end by itself."
        )
    if not steps:
        raise InputError(f"{name} gave no finite step. Begin with `yield cv.Step(start)`.")
    return steps, reason
