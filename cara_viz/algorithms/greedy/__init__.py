"""Methods that add one atom at a time (Frank and Wolfe; Tewari, Ravikumar and Dhillon)."""

from cara_viz.algorithms.greedy.frank_wolfe import frank_wolfe
from cara_viz.algorithms.greedy.greedy_approximation import greedy_approximation
from cara_viz.algorithms.greedy.greedy_atoms import greedy_atoms
from cara_viz.algorithms.greedy.greedy_path import greedy_path

__all__ = ["frank_wolfe", "greedy_approximation", "greedy_atoms", "greedy_path"]
