"""Open a run's player on the chart of one theorem."""

from dataclasses import replace

from cara_viz.pictures.compose import scene_of
from cara_viz.problems import checks
from cara_viz.run import Run
from cara_viz.scene.scene import Scene


def with_chart(theorem: str, run: Run) -> Scene:
    """The picture of `run`, with the chart of the guarantee named `theorem` in front."""
    if not isinstance(run, Run):
        raise checks.wrong_type(run, "run", "Pass what an algorithm returns.")
    names = [guarantee.name for guarantee in run.guarantees]
    place, scene = names.index(checks.choice(theorem, "theorem", names)), scene_of([run])
    charts = list(scene.charts)
    return replace(scene, charts=(charts.pop(place), *charts))
