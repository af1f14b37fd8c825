"""Random walks in a convex body (Lee–Vempala, chapter 10)."""

from cara_viz.algorithms.sampling.ball_walk import ball_walk
from cara_viz.algorithms.sampling.hit_and_run import hit_and_run

__all__ = ["ball_walk", "hit_and_run"]
