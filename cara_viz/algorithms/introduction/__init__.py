"""Convexity and four convex problems (Lee–Vempala, chapter 1)."""

from cara_viz.algorithms.introduction.close_in import close_in
from cara_viz.algorithms.introduction.grid_search import grid_search
from cara_viz.algorithms.introduction.min_cost_flow import min_cost_flow
from cara_viz.algorithms.introduction.sweep_slices import sweep_slices

__all__ = ["close_in", "grid_search", "min_cost_flow", "sweep_slices"]
