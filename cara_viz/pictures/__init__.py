"""From runs to a scene. A picture is chosen by the type of a run's last step."""

# Importing a picture registers it.
from cara_viz.pictures import caratheodory, cuts, descent, greedy, iterates, walks  # noqa: F401
from cara_viz.pictures.compose import scene_of

__all__ = ["scene_of"]
