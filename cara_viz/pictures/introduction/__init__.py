"""Pictures and figures of convex sets, functions and problems."""

# Importing a picture registers it.
from cara_viz.pictures.introduction import flows, slices  # noqa: F401
from cara_viz.pictures.introduction.graphs import chords, subgradients
from cara_viz.pictures.introduction.halfspaces import separation
from cara_viz.pictures.introduction.hessians import hessian_map
from cara_viz.pictures.introduction.needles import query_growth
from cara_viz.pictures.introduction.signals import posterior_figure
from cara_viz.pictures.introduction.solving import classifier_figure, diet_figure, film_figure

__all__ = [
    "chords",
    "classifier_figure",
    "diet_figure",
    "film_figure",
    "hessian_map",
    "posterior_figure",
    "query_growth",
    "separation",
    "subgradients",
]
