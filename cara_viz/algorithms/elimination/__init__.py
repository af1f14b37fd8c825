"""Cutting-plane methods (Lee–Vempala, chapter 3)."""

from cara_viz.algorithms.elimination.center_of_gravity import center_of_gravity
from cara_viz.algorithms.elimination.ellipsoid_method import ellipsoid_method

__all__ = ["center_of_gravity", "ellipsoid_method"]
