"""Frames, and the span of them in which a mark shows."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from cara_viz.arrays import Indices, Vector

FOREVER = 2**31 - 1
PAST = 0.5


@dataclass(frozen=True, eq=False)
class When:
    """Item i of a mark is present in the frames from `start[i]` up to, but not at, `stop[i]`.

    After that it is at half strength, and fades over `linger` frames down to `floor`. Before, it
    is hidden; but a scene that is being dragged shows it at the strength `ahead`.
    """

    start: Indices
    stop: Indices
    linger: int = 0
    floor: float = 0.0
    ahead: float = 0.0

    def fading(self, linger: int = 0, floor: float = 0.0, ahead: float = 0.0) -> Self:
        """The same spans, with an afterlife."""
        return replace(self, linger=linger, floor=floor, ahead=ahead)

    def only(self, items: np.ndarray | slice | list[int]) -> Self:
        """The spans of some items."""
        return replace(self, start=self.start[items], stop=self.stop[items])

    def strength(self, frame: int, *, foresee: bool = False) -> Vector:
        """How strongly each item shows in `frame`, from 0 to 1."""
        fade = PAST * (1 - (frame - self.stop) / self.linger) if self.linger else 0.0
        past = np.where(frame < self.stop, 1.0, np.maximum(fade, self.floor))
        return np.where(frame < self.start, self.ahead * foresee, past)


def during(start: int = 0, stop: int = FOREVER, *, items: int = 1) -> When:
    """One span, shared by several items."""
    return When(np.full(items, start), np.full(items, stop))


def in_turn(starts: Indices, stop: int = FOREVER) -> When:
    """Each item shows from its start until the next one takes over."""
    return When(starts, np.append(starts[1:], stop)[: len(starts)])


@dataclass(frozen=True)
class Clock:
    """Frame 0 is the start; then each step has a frame a beat; the last frame sums up."""

    steps: int
    beats: int
    closing: bool = True
    """False for a figure that is not a run: its frames are slides, and none sums up."""

    @property
    def frames(self) -> int:
        """How many frames there are."""
        return self.steps * self.beats + 1 + self.closing

    def at(self, beat: int) -> Indices:
        """The frame of this beat in each step. Beats count from 1."""
        return np.arange(self.steps) * self.beats + beat

    def within(self, first: int, last: int | None = None) -> When:
        """One item a step, present from beat `first` to beat `last`."""
        return When(self.at(first), self.at(last or first) + 1)

    @property
    def arrivals(self) -> Indices:
        """The frame in which each iterate appears: the last beat of its step."""
        return np.append(0, self.at(self.beats))

    @property
    def ending(self) -> When:
        """One item, in the last frame."""
        return during(self.frames - 1)

    @property
    def step(self) -> Indices:
        """For each frame, the step under way."""
        return np.minimum(-(-np.arange(self.frames) // self.beats), self.steps)

    @property
    def beat(self) -> Indices:
        """For each frame, the beat; 0 in the first frame and the last."""
        return np.concatenate([[0], np.tile(np.arange(1, self.beats + 1), self.steps), [0]])[
            : self.frames
        ]

    @property
    def done(self) -> Indices:
        """For each frame, the number of steps finished."""
        return np.minimum(np.arange(self.frames) // self.beats, self.steps)

    def under(self, master: "Clock") -> Indices:
        """This clock's frame for each frame of `master`, which has at least as many of both."""
        frames = (master.step - 1) * self.beats - (-master.beat * self.beats // master.beats)
        frames = np.where(master.step > self.steps, self.frames - 1, frames)
        frames[0], frames[-1] = 0, self.frames - 1
        return frames
