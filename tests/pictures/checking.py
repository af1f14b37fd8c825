"""Checks that hold for every picture."""

from dataclasses import fields

import numpy as np

from cara_viz.render.stills import Plate
from cara_viz.render.wire import encode
from cara_viz.showing import as_scene


def check_draws(subject):
    scene = as_scene(subject)
    for track in scene.tracks:
        assert len(track.captions) == track.clock.frames
        assert not any("nan" in caption for caption in track.captions)
        for panel in track.panels:
            assert (panel.camera.reaches > 0).all()
            for part in (panel.camera, *panel.marks):
                values = [getattr(part, field.name) for field in fields(part)]
                assert all(np.isfinite(v).all() for v in values if isinstance(v, np.ndarray))
    assert all(np.isfinite(s.y).all() for chart in scene.charts for s in chart.series)
    encode(scene)
    for view in scene.views or [None]:
        plate = Plate(as_scene(subject, view))
        for frame in (scene.clock.frames // 2, scene.clock.frames - 1):
            assert plate.pixels(frame)[50:380, :].std() > 2


def showing(panel, role, frame):
    """Each mark of this role, with the number of its item that is present in `frame`."""
    marks = [mark for mark in panel.marks if mark.role == role]
    return [(m, i) for m in marks for i in np.flatnonzero(m.when.strength(frame) == 1)]
