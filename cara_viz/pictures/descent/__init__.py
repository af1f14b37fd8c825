"""Pictures of the descent methods, and the figures of their chapter."""

# Importing a picture registers it.
from cara_viz.pictures.descent import flows, models, splits, steps  # noqa: F401
from cara_viz.pictures.descent.charts import with_chart
from cara_viz.pictures.descent.lines import wolfe_interval

__all__ = ["with_chart", "wolfe_interval"]
