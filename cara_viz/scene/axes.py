"""A chart's axis: a range with round ticks, and the map from values to the range 0 to 1."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from cara_viz.arrays import Vector
from cara_viz.words import number

# Below this share of the largest value lies only rounding.
DEPTH = 1e-18


@dataclass(frozen=True)
class Axis:
    """From `low` to `high`, which are logarithms if `log`."""

    low: float
    high: float
    ticks: tuple[float, ...]
    log: bool

    @classmethod
    def fitting(cls, values: Vector, *, log: bool) -> Self:
        """An axis that holds `values`. It is linear if none is positive."""
        finite = values[np.isfinite(values)]
        if log and (finite > 0).any():
            top = finite.max()
            low, high = math.log10(max(finite[finite > 0].min(), top * DEPTH)), math.log10(top)
            low = min(low, high - 0.5)
            powers = range(
                math.floor(high + 1e-9), math.floor(low) - 1, -math.ceil((high - low) / 4)
            )
            factors = (1, 2, 5) if high - low < 1.3 else (1, 3) if high - low < 2.2 else (1,)
            rounds = [factor * 10.0**power for power in powers for factor in factors]
            inside = (tick for tick in rounds if low - 1e-9 <= math.log10(tick) <= high + 1e-9)
            ticks = tuple(sorted(inside))
            # Zero has no logarithm, so it gets a place of its own below the rest.
            if (finite <= 0).any():
                return cls(low - 0.25 * (high - low), high, (0.0, *ticks), True)
            return cls(low, high, ticks, True)
        least, most = (float(finite.min()), float(finite.max())) if len(finite) else (0.0, 1.0)
        if 0 <= least <= 0.75 * most:
            least = 0.0
        if most - least <= 1e-9 * abs(most):
            least, most = least - (abs(most) or 1) / 2, most + (abs(most) or 1) / 2
        gap = _round_gap((most - least) / 5)
        first, last = math.ceil(least / gap - 0.15), math.floor(most / gap + 0.15)
        ticks = tuple(i * gap for i in range(first, last + 1))
        return cls(min(least, ticks[0]), max(most, ticks[-1]), ticks, False)

    @classmethod
    def of_steps(cls, last: int, *, log: bool) -> Self:
        """An axis from the first step to step `last`."""
        if log and last >= 10:
            powers = range(int(math.log10(last)) + 1)
            return cls(0, math.log10(last), tuple(10.0**power for power in powers), True)
        gap = int(max(_round_gap(max(last, 1) / 5), 1))
        return cls(0, max(last, 1), tuple(range(0, last + 1, gap)), False)

    @classmethod
    def of_items(cls, count: int) -> Self:
        """An axis with a slot for each of the items 0 to count − 1."""
        gap = 1 if count <= 12 else int(_round_gap(count / 6))
        return cls(-0.6, count - 0.4, tuple(range(0, count, gap)), False)

    def place(self, values: Vector) -> Vector:
        """Where `values` lie, from 0 to 1. A value beyond an end is put at that end."""
        if self.log:
            values = np.log10(np.maximum(values, 10.0 ** max(self.low - 1, -320)))
        return np.clip((values - self.low) / (self.high - self.low), 0, 1)

    def labelled(self) -> tuple[tuple[float, str], ...]:
        """Each tick's place and text."""
        places = self.place(np.array(self.ticks, dtype=float))
        for digits in range(3, 16):
            texts = [number(tick, digits) for tick in self.ticks]
            if len(set(texts)) == len(texts):
                break
        return tuple(zip(places.tolist(), texts, strict=True))


def _round_gap(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))
