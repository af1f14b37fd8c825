"""Pictures of the cutting-plane methods, and the figures of their chapter."""

# Importing a picture registers it.
from cara_viz.pictures.elimination import cuts  # noqa: F401
