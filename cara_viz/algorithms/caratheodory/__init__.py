"""Sparse convex combinations (Mirrokni, Paes Leme, Vladu and Wong)."""

from cara_viz.algorithms.caratheodory.approximate_caratheodory import approximate_caratheodory

__all__ = ["approximate_caratheodory"]
