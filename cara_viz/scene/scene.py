"""A whole picture: tracks of panels on one clock, with their charts."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from cara_viz.arrays import Matrix
from cara_viz.displayable import Displayable
from cara_viz.errors import InputError
from cara_viz.listing import Listing
from cara_viz.scene.camera import Camera
from cara_viz.scene.charts import Chart
from cara_viz.scene.marks import Mark
from cara_viz.scene.timing import Clock


@dataclass(frozen=True)
class Ruling:
    """A plot's ticks, as pairs of a place from 0 to 1 and a text, and the name of its x axis."""

    x_ticks: tuple[tuple[float, str], ...]
    y_ticks: tuple[tuple[float, str], ...]
    x_label: str


@dataclass(frozen=True, eq=False)
class Panel:
    """Marks in a space of two or three dimensions.

    Attributes:
        embedding: Takes a point of the problem into this space. Without it there are no handles.
        views: The views, which are alternatives, in which it shows. With none, it always does.
        note: Says what the axes are, where that is not plain.
        to_scale: Whether all axes have one unit, so that a scale bar means something.
        ruling: Makes it a plot. Its space is then the unit square, stretched to fill the panel.
    """

    marks: Sequence[Mark]
    camera: Camera
    embedding: Matrix | None = None
    views: tuple[str, ...] = ()
    note: str = ""
    to_scale: bool = True
    ruling: Ruling | None = None
    axis_names: tuple[str, ...] = ("x₁", "x₂", "x₃")


@dataclass(frozen=True, eq=False)
class Track:
    """The picture of one run, with a caption for each frame of its clock."""

    panels: Sequence[Panel]
    clock: Clock
    captions: Sequence[str]
    name: str = ""
    listing: Listing = field(default_factory=Listing)

    def showing(self, view: str) -> list[Panel]:
        """The panels of a view; of the first view if this track has no such one."""
        views = [name for panel in self.panels for name in panel.views]
        chosen = view if view in views else next(iter(views), "")
        return [panel for panel in self.panels if chosen in panel.views or not panel.views]


@dataclass(frozen=True, eq=False)
class Scene(Displayable):
    """Everything a renderer needs. With `foresee`, the path still to come shows faintly."""

    title: str
    source: str
    tracks: Sequence[Track]
    charts: Sequence[Chart]
    view: str = ""
    foresee: bool = False

    def __post_init__(self) -> None:
        if self.view and self.view not in self.views:
            cure = f"Use one of {self.views}." if self.views else "Leave it out: there is only one."
            raise InputError(f"view is {self.view!r}, which this picture does not have. {cure}")

    @property
    def views(self) -> list[str]:
        """The names of the alternative views."""
        names = (name for track in self.tracks for panel in track.panels for name in panel.views)
        return list(dict.fromkeys(names))

    @property
    def clock(self) -> Clock:
        """The clock that all tracks follow, step for step."""
        clocks = [track.clock for track in self.tracks]
        return Clock(max(c.steps for c in clocks), max(c.beats for c in clocks), clocks[0].closing)

    def counter(self, frame: int) -> str:
        """Where `frame` is, in words. `static/transport.js` words it the same way."""
        clock = self.clock
        return (
            f"step {clock.step[frame]} of {clock.steps}"
            if clock.closing
            else f"{frame + 1} of {clock.frames}"
        )

    def frame(self, index: Any) -> int:
        """`index` as a frame number; a negative one counts from the end."""
        frames = self.clock.frames
        if not hasattr(index, "__index__") or not -frames <= index < frames:
            raise InputError(f"frame is {index!r}. Pass a whole number from 0 to {frames - 1}.")
        return int(index) % frames


def slides(title: str, source: str, panels: Sequence[Panel], captions: Sequence[str]) -> Scene:
    """A figure that is not a run, with one frame for each caption."""
    clock = Clock(len(captions) - 1, 1, closing=False)
    return Scene(title, source, [Track(panels, clock, captions)], ())
