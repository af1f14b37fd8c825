"""Pictures of the cutting-plane methods, and the figures of their chapter."""

# Importing a picture registers it.
from cara_viz.pictures.elimination import adversary, chain, cuts, spheres, turning  # noqa: F401
