"""Submodular minimisation through the shortest point of the base polytope."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cara_viz.algorithms.caratheodory.least_norm import Mixture, norm_gap
from cara_viz.arrays import Indices, Vector, lengths
from cara_viz.guarantee import Guarantee
from cara_viz.problems import checks
from cara_viz.problems.set_functions import SetFunction, as_set_function
from cara_viz.run import Run, Step, Steps, algorithm
from cara_viz.words import number


@dataclass(frozen=True)
class LevelStep(Step):
    """The point `x` of the base polytope after `vertex` was mixed in.

    `best` is the lowest set seen, and F of it is `value`. No set is below `floor`.
    """

    vertex: Vector
    best: frozenset[int]
    value: float
    floor: float
    averaged: bool
    F: SetFunction


class Ledger:
    """The lowest set seen, and the highest floor that a point of the base polytope has proved."""

    def __init__(self, F: SetFunction, tolerance: float | None) -> None:
        self._F, self._scale, self._refuted = F, 0.0, False
        self._tolerance = None if tolerance is None else checks.positive(tolerance, "tolerance")
        self._empty = self._value = F(frozenset())
        self._best, self._floor = frozenset[int](), -np.inf

    def try_sets(self, order: Indices, values: Vector, x: Vector) -> None:
        """Take in F of each beginning of `order`. If F is submodular, x(S) ≤ F(S) − F(∅)."""
        size = int(values.argmin())
        if values[size] < self._value:
            self._best, self._value = frozenset(order[:size].tolist()), float(values[size])
        self._scale = max(self._scale, float(np.abs(np.diff(values)).sum()))
        excess = np.cumsum(x[order]) + self._empty - values[1:]
        self._refuted |= bool(excess.max() > self._noise)

    def step(self, mixture: Mixture, vertex: Vector) -> LevelStep:
        """Record the mixture, whose negative entries add up to a floor under F − F(∅)."""
        x = mixture.x
        self._floor = max(self._floor, self._empty + float(np.minimum(x, 0).sum()))
        return LevelStep(x, vertex, self._best, self._value, self._floor, mixture.averaged, self._F)

    def verdict(self, mixture: Mixture, steps: int) -> str | None:
        """The reason to stop, if there is one."""
        gap, found = (
            self._value - self._floor,
            f"The lowest set found has F = {number(self._value)}",
        )
        if self._refuted or gap < -self._noise:
            return f"F is not submodular: a set lies below a floor that x gives. {found}."
        if gap <= (self._tolerance or self._rounding):
            slack = "" if gap <= 1e-9 * abs(self._value) else f" by more than {number(gap)}"
            return (
                f"The duality gap has closed. {found}, and if F is submodular none is lower{slack}."
            )
        if mixture.stalled or mixture.count > steps:
            why = "Rounding stops the method" if mixture.stalled else "Out of steps"
            return f"{why} with a duality gap of {number(gap)}. {found}."
        return None

    @property
    def _rounding(self) -> float:
        return 64 * self._F.n * self._F.precision * (self._scale + abs(self._empty))

    @property
    def _noise(self) -> float:
        """A margin well above rounding, beyond which F is surely at fault."""
        return self._rounding + 1e-9 * self._scale


def sort_and_mix(F: SetFunction, ledger: Ledger, averaging: int, steps: int) -> Steps:
    """Edmonds' greedy algorithm is the oracle, and the sets that it passes are the candidates."""
    order = np.arange(F.n)
    x, values = F.vertex(order)
    mix = Mixture(x, x, averaging)
    ledger.try_sets(order, values, x)
    yield ledger.step(mix, x)
    while not (why := ledger.verdict(mix, steps)):
        # 1. Add the elements in the order of x.
        order = np.argsort(x, kind="stable")
        gains, values = F.vertex(order)
        ledger.try_sets(order, values, x)
        # 2. Mix their gains into x.
        x = mix.add(gains, gains)
        yield ledger.step(mix, gains)
    return why


@algorithm("Submodular minimisation", source="Mirrokni et al., §1.2", shows=(sort_and_mix,))
def minimize_submodular(
    F: Callable[[frozenset[int]], float],
    n: int,
    *,
    tolerance: float | None = None,
    averaging: int = 100,
    steps: int = 10_000,
) -> Steps:
    """Find a set on which a submodular `F` is least. `result` is that frozenset.

    Each point x of the base polytope proves F ≥ F(∅) + Σ min(xᵢ, 0), and the shortest one proves
    the minimum. The run stops when the best set meets that floor.

    Args:
        F: Takes a frozenset of `range(n)`. F(∅) need not be 0.
        n: The number of elements.
        tolerance: The duality gap at which to stop; by default, rounding. If F takes whole values,
            anything under 1 proves the minimum.
        averaging: The steps of mirror descent, after which Wolfe's method closes what gap is left.
        steps: The most steps in all.

    >>> sorted(minimize_submodular(lambda S: len(S) ** 0.5 - 2 * (1 in S), 3).result)
    [1]
    """
    function = as_set_function(F, n)
    limits = checks.count(averaging, "averaging"), checks.count(steps, "steps")
    return sort_and_mix(function, Ledger(function, tolerance), *limits)


@algorithm("Wolfe's method", source="Wolfe, 1976", shows=(sort_and_mix,))
def wolfe_method(
    F: Callable[[frozenset[int]], float],
    n: int,
    *,
    tolerance: float | None = None,
    steps: int = 10_000,
) -> Steps:
    """`minimize_submodular` with no averaging: x is the shortest mixture of a few vertices."""
    function = as_set_function(F, n)
    return sort_and_mix(function, Ledger(function, tolerance), 0, checks.count(steps, "steps"))


def _best_set(run: Run) -> frozenset[int]:
    return run.steps_of(LevelStep)[-1].best


def _needs(run: Run) -> dict[str, bool | None]:
    refuted = run.stop_reason.startswith("F is not submodular")
    return {"a submodular F": not refuted and run.steps_of(LevelStep)[0].F.submodular}


def gap_is_never_negative(run: Run) -> Guarantee:
    """Weak duality: no set lies below the floor."""
    steps = run.steps_of(LevelStep)
    return Guarantee(
        "Weak duality",
        [step.value - step.floor for step in steps],
        0,
        quantity="Duality gap",
        formula="at least 0",
        assumptions=_needs(run),
        at_least=True,
        tolerance=max(1e-9, 64 * steps[0].F.precision)
        * (np.abs(run.x).sum(axis=1).max() + abs(steps[0].value)),
    )


for method in (minimize_submodular, wolfe_method):
    method.result(_best_set)
    method.guarantee(gap_is_never_negative)


@minimize_submodular.guarantee
def norm_falls(run: Run) -> Guarantee:
    """Theorem B.1, for the steps that average."""
    steps = [step for step in run.steps_of(LevelStep) if step.averaged]
    x, vertices = run.x[: len(steps)], np.array([step.vertex for step in steps])
    norms = lengths(x)
    heights = (x[:-1] * vertices[1:]).sum(axis=1) / np.maximum(norms[:-1], 1e-300)
    return norm_gap("Theorem B.1", norms, np.append(0, heights), steps[0].F.radius, _needs(run))
