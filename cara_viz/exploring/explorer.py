"""The widget behind `explore`: controls above a player."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import ipywidgets
import numpy as np

from cara_viz.errors import InputError
from cara_viz.exploring.controls import control_for
from cara_viz.exploring.handle import Handle
from cara_viz.problems import checks
from cara_viz.render.widget import Player
from cara_viz.scene.scene import Scene
from cara_viz.showing import as_scene


class Explorer(ipywidgets.VBox):  # type: ignore[misc]
    """Controls above a player.

    Attributes:
        controls: The `Handle` or widget for each argument.
        run: What `make_run` last returned.
        error: The message on show, or "".
    """

    def __init__(
        self, make_run: Callable[..., Any], specs: Mapping[str, object], view: str | None
    ) -> None:
        defaults = _defaults(make_run, specs)
        self._make_run, self.error, self._dragged = make_run, "", False
        self.controls: dict[str, Any] = {
            name: spec if isinstance(spec, Handle) else control_for(name, spec, defaults.get(name))
            for name, spec in specs.items()
        }
        self._handles = {n: c for n, c in self.controls.items() if isinstance(c, Handle)}
        # The first call is not guarded: with no picture to keep, its traceback is the best help.
        self._player = Player(self._compute(view))
        self._player._update(None, handles=self._positions())
        self._player.on_msg(self._on_drag)
        for control in self.controls.values():
            if isinstance(control, Handle):
                control._watch(self._rerun)
            else:
                control.observe(lambda change: self._rerun(), "value")
        widgets = [c for c in self.controls.values() if isinstance(c, ipywidgets.DOMWidget)]
        row = ipywidgets.HBox(widgets, layout={"flex_flow": "row wrap", "grid_gap": "0 18px"})
        super().__init__([row, self._player])

    @property
    def _scene(self) -> Scene:
        return self._player._scene

    def _compute(self, view: str | None = None) -> Scene:
        values = {
            name: control.value.copy() if isinstance(control, Handle) else control.value
            for name, control in self.controls.items()
        }
        run = self._make_run(**values)
        scene = replace(as_scene(run, view, name="What make_run returned"), foresee=True)
        panels = [panel for track in scene.tracks for panel in track.panels]
        sizes = {panel.embedding.shape[1] for panel in panels if panel.embedding is not None}
        for name, handle in self._handles.items():
            if handle.value.shape[-1] not in sizes:
                raise InputError(
                    f"The handle {name} has length {handle.value.shape[-1]}, so it has no "
                    "place in this "
                    f"picture. Give it one coordinate for each of the problem's."
                )
        self.run = run
        return scene

    def _positions(self) -> dict[str, list[float]]:
        return {ring: handle.value[row].tolist() for ring, (handle, row) in self._rings().items()}

    def _rings(self) -> dict[str, tuple[Handle, tuple[int, ...]]]:
        """For each ring on screen, its handle, and its row if the handle holds several points."""
        return {
            " ".join([name, *map(str, row)]): (handle, row)
            for name, handle in self._handles.items()
            for row in np.ndindex(handle.value.shape[:-1])
        }

    def _rerun(self) -> None:
        # ipywidgets would swallow an error here, and leave the reader with a dead picture.
        try:
            scene, self.error = self._compute(), ""
        except InputError as error:
            scene, self.error = None, str(error)
        except (Exception, KeyboardInterrupt) as error:
            scene, self.error = None, f"{type(error).__name__}: {error}"
        self._player._update(
            scene, error=self.error, handles=self._positions(), dragged=self._dragged
        )

    def _on_drag(self, player: Player, message: Mapping[str, Any], buffers: object) -> None:
        with player.hold_sync():
            self._dragged = True
            try:
                for ring, position in message["moves"].items():
                    handle, row = self._rings()[ring]
                    value = handle.value.copy()
                    value[row] = position
                    handle.value = value
            finally:
                self._dragged = False
                player._update(None, answered=message["ticket"])

    def _repr_mimebundle_(self, **options: Any) -> Any:
        return self._player._with_still(super()._repr_mimebundle_(**options))


def _defaults(make_run: Callable[..., Any], specs: Mapping[str, object]) -> dict[str, Any]:
    """The defaults of `make_run`, checked to be callable with these controls."""
    if not callable(make_run):
        cure = "Pass a function that makes the run, such as lambda start: cv.hit_and_run(K, start)."
        raise checks.wrong_type(make_run, "make_run", cure)
    signature = inspect.signature(make_run)
    try:
        signature.bind(**specs)
    except TypeError as error:
        raise InputError(
            f"The controls {list(specs)} do not fit make_run{signature}: {error}. "
            "Name one control after each argument."
        ) from None
    return {name: parameter.default for name, parameter in signature.parameters.items()}
