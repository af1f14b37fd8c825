"""Algorithm 1 of Tewari, Ravikumar and Dhillon."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from cara_viz.algorithms.greedy.toward_atoms import (
    AtomProblem,
    AtomStep,
    gap_guarantee,
    toward_atoms,
)
from cara_viz.arrays import Vector
from cara_viz.guarantee import Guarantee
from cara_viz.problems import checks
from cara_viz.problems.atoms import Atoms, ListedAtoms
from cara_viz.problems.function import Function, as_function
from cara_viz.problems.quadratic import Quadratic
from cara_viz.run import Run, Steps, algorithm


@algorithm("Greedy atoms", source="Tewari et al., Algorithm 1", shows=(toward_atoms,))
def greedy_atoms(
    f: Function | Callable[[Vector], ArrayLike],
    atoms: Atoms | ArrayLike,
    kappa: float = 1.0,
    *,
    steps: int = 40,
    truth: ArrayLike | None = None,
) -> Steps:
    """Minimise a smooth convex `f` over κ times the hull of `atoms`, adding one atom a step.

    After t steps the gap is at most 8κ²LR²/t, where R is the size of an atom and L the smoothness
    of f, both in whichever norm suits the atoms (Theorem 1). `result` has the shape of an atom.

    Args:
        f: The loss, a function of the flattened point.
        atoms: An atom set from `cara_viz.problems`, or a matrix with one atom a row.
        kappa: The budget, κ.
        steps: The most atoms to add after the first.
        truth: What the run is meant to recover. It is only drawn.

    >>> from cara_viz.problems import SparseAtoms, least_squares
    >>> greedy_atoms(least_squares([0.2, -3, 0]), SparseAtoms(3)).result
    array([ 0., -1.,  0.])
    """
    problem = atom_problem(f, atoms, kappa)
    if truth is not None:
        checks.vector(checks.numbers(truth, "truth").ravel(), "truth", problem.atoms.dim)
    return toward_atoms(
        problem, problem.first_atom(), problem.best_share, checks.count(steps, "steps")
    )


def atom_problem(
    f: Function | Callable[[Vector], ArrayLike], atoms: Atoms | ArrayLike, kappa: float
) -> AtomProblem:
    """A checked problem."""
    found = atoms if isinstance(atoms, Atoms) else ListedAtoms(checks.matrix(atoms, "atoms"))
    return AtomProblem(as_function(f, found.dim), found, checks.positive(kappa, "kappa"))


def rate_constant(problem: AtomProblem) -> float:
    """LR²: for a quadratic in the atoms' own norm, and else in the Euclidean one."""
    f, atoms = problem.f, problem.atoms
    if isinstance(f, Quadratic):
        return atoms.curvature(f.A)
    return np.inf if f.L is None else f.L * atoms.reach(np.zeros(f.dim)) ** 2


@greedy_atoms.result
def _shaped(run: Run) -> Vector:
    return run[-1].x.reshape(run.steps_of(AtomStep)[0].problem.atoms.shape)


@greedy_atoms.guarantee
def gap_falls(run: Run) -> Guarantee | None:
    """Theorem 1, with the usual L, which is twice the one that the paper defines."""
    problem = run.steps_of(AtomStep)[0].problem
    bound = 8 * problem.kappa**2 * rate_constant(problem) / np.arange(1, len(run))
    return gap_guarantee(run, "Theorem 1", bound, "8κ²LR²/t")
