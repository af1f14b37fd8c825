"""Sparse convex combinations and their uses (Mirrokni, Paes Leme, Vladu and Wong)."""

from cara_viz.algorithms.caratheodory.approximate_caratheodory import approximate_caratheodory
from cara_viz.algorithms.caratheodory.boosted_caratheodory import boosted_caratheodory
from cara_viz.algorithms.caratheodory.exact_caratheodory import exact_caratheodory
from cara_viz.algorithms.caratheodory.lower_bounds import hadamard_vertices, sign_game
from cara_viz.algorithms.caratheodory.maurey_sampling import maurey_sampling
from cara_viz.algorithms.caratheodory.nu_svm import nu_svm
from cara_viz.algorithms.caratheodory.rounding import round_to_bases, strip_paths
from cara_viz.algorithms.caratheodory.submodular import minimize_submodular, wolfe_method

__all__ = [
    "approximate_caratheodory",
    "boosted_caratheodory",
    "exact_caratheodory",
    "hadamard_vertices",
    "maurey_sampling",
    "minimize_submodular",
    "nu_svm",
    "round_to_bases",
    "sign_game",
    "strip_paths",
    "wolfe_method",
]
