"""The solutions for a whole range of budgets, each begun from the last (Tewari et al., §7)."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from cara_viz.algorithms.greedy.greedy_atoms import atom_problem, rate_constant
from cara_viz.algorithms.greedy.toward_atoms import AtomProblem, AtomStep, toward_atoms
from cara_viz.arrays import Matrix, Vector
from cara_viz.errors import InputError
from cara_viz.guarantee import Guarantee
from cara_viz.problems import checks
from cara_viz.problems.atoms import Atoms
from cara_viz.problems.function import Function
from cara_viz.run import Run, Step, Steps, algorithm

PATIENCE = 20_000


@dataclass(frozen=True)
class BudgetStep(Step):
    """The solution `x` of `problem`, which took `work` greedy steps."""

    problem: AtomProblem
    work: int


@algorithm("Path over κ", source="Tewari et al., §7")
def greedy_path(
    f: Function | Callable[[Vector], ArrayLike],
    atoms: Atoms | ArrayLike,
    kappas: ArrayLike,
    tolerance: float = 0.01,
    *,
    warm: bool = True,
) -> Steps:
    """Solve `greedy_atoms` for each budget. `result` has one solution a row; `run[0]` is κ = 0.

    Args:
        f: The loss.
        atoms: As for `greedy_atoms`.
        kappas: Positive budgets, in rising order.
        tolerance: The proved gap at which each solve stops.
        warm: Begin each solve from the last solution, scaled up, and not from a single atom.

    >>> from cara_viz.problems import SparseAtoms, least_squares
    >>> greedy_path(least_squares([3, 1]), SparseAtoms(2), [1, 2, 3]).result
    array([[1. , 0. ],
           [2. , 0. ],
           [2.5, 0.5]])
    """
    budgets, tolerance = checks.vector(kappas, "kappas"), checks.positive(tolerance, "tolerance")
    if (np.diff(budgets, prepend=0) <= 0).any():
        raise InputError("kappas must be positive and rising. Try np.linspace(0.1, 3, 30).")
    problem = atom_problem(f, atoms, 1.0)
    first = shape = problem.first_atom()
    yield BudgetStep(0 * first, replace(problem, kappa=0.0), 0)
    for kappa in budgets:
        # 1. Scale the last answer to the new κ.
        problem = replace(problem, kappa=kappa)
        x = kappa * (shape if warm else first)
        # 2. Add atoms until the gap is small.
        x, work = _solve(problem, x, tolerance)
        shape = x / kappa
        yield BudgetStep(x, problem, work)
    return f"Solved for every budget, each to within {tolerance:g}."


def _solve(problem: AtomProblem, x: Vector, tolerance: float) -> tuple[Vector, int]:
    floor, work = -np.inf, 0
    for work, move in enumerate(toward_atoms(problem, x, problem.best_share, PATIENCE)):
        if work and isinstance(move, AtomStep):
            floor = max(floor, problem.f(x) + float(move.gradient @ (move.atom - x)))
        x = move.x
        if problem.f(x) - floor <= tolerance:
            return x, work
    g = problem.f.gradient(x)
    if g @ (x - problem.kappa * problem.atoms.furthest(-g)) > tolerance:
        raise InputError(
            f"At κ = {problem.kappa:g} the gap is still above {tolerance:g} after {work:,} steps. "
            "Raise tolerance, and check that f is smooth."
        )
    return x, work


@greedy_path.result
def _solutions(run: Run) -> Matrix:
    return run.x[1:]


@greedy_path.guarantee
def work_is_bounded(run: Run) -> Guarantee:
    """Theorem 1, which holds from any start in the hull: a solve takes at most 8κ²LR²/ε steps."""
    solves = run.steps_of(BudgetStep)[1:]
    problem, kappas = solves[0].problem, np.array([solve.problem.kappa for solve in solves])
    return Guarantee(
        "Theorem 1",
        np.cumsum([solve.work for solve in solves]),
        np.cumsum(
            np.floor(8 * kappas**2 * rate_constant(problem) / run.arguments["tolerance"]) + 1
        ),
        quantity="Greedy steps so far",
        formula="8κ²LR²/ε each",
        assumptions={"a convex f": problem.f.convex, "an exact oracle": problem.atoms.exact},
        at=np.arange(1, len(run)),
    )
