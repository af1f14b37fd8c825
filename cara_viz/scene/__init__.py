"""What to draw, as plain data. Nothing here knows an algorithm or a renderer."""
