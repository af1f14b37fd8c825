"""Methods that follow the slope (Lee–Vempala, chapter 2)."""

from cara_viz.algorithms.descent.gradient_descent import gradient_descent

__all__ = ["gradient_descent"]
