"""Pictures of the descent methods, and the figures of their chapter."""

# Importing a picture registers it.
from cara_viz.pictures.descent import steps  # noqa: F401
