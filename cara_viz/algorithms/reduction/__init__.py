"""Reductions between oracles, and problems solved through their duals (Lee–Vempala, chapter 4)."""

from cara_viz.algorithms.reduction.b_matching import b_matching
from cara_viz.algorithms.reduction.differences import finite_differences
from cara_viz.algorithms.reduction.optimization_from_membership import optimization_from_membership
from cara_viz.algorithms.reduction.reverse_mode import reverse_mode
from cara_viz.algorithms.reduction.semidefinite_program import semidefinite_program
from cara_viz.algorithms.reduction.separation_from_membership import separation_from_membership
from cara_viz.algorithms.reduction.separation_from_optimization import (
    four_oracles,
    separation_from_optimization,
)
from cara_viz.algorithms.reduction.subgradient_from_values import subgradient_from_values

__all__ = [
    "b_matching",
    "finite_differences",
    "four_oracles",
    "optimization_from_membership",
    "reverse_mode",
    "semidefinite_program",
    "separation_from_membership",
    "separation_from_optimization",
    "subgradient_from_values",
]
