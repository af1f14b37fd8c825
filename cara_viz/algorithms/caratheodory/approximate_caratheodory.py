"""Approximate Carathéodory by mirror descent on the dual."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cara_viz.algorithms.caratheodory.norms import mirror, p_norm, p_norms
from cara_viz.arrays import EPSILON, Indices, Matrix, Vector, checkpoints, frozen
from cara_viz.errors import InputError
from cara_viz.guarantee import Guarantee
from cara_viz.problems import checks
from cara_viz.problems.atoms import Atoms, LinearOracle, as_atoms
from cara_viz.problems.body import Body
from cara_viz.run import Run, Step, Steps, algorithm
from cara_viz.words import counted, number

PATIENCE = 200_000
OUTSIDE = "The target is outside the hull: a hyperplane separates them."


@dataclass(frozen=True, eq=False)
class Goal:
    """To come within `error` of `target`, in the ℓp norm, with an average of `atoms`."""

    atoms: Atoms
    target: Vector
    error: float
    p: float

    def furthest_vertex(self) -> float:
        """ρ, a bound on the distance from the target to a vertex; infinite for a bare oracle."""
        if self.atoms.points is not None:
            return float(p_norms(self.atoms.points - self.target, self.p).max())
        return np.inf if self.atoms.body is None else self.atoms.body.outer_radius(self.target)

    def met(self, miss: Vector) -> bool:
        """Whether `miss` is short enough, with room for the rounding in a sum of many picks."""
        return p_norm(miss, self.p) <= self.error * (1 - 1e-9)

    def rules_out(self, y: Vector, vertex: Vector) -> bool:
        """Whether `vertex`, the furthest along y, proves the target too far from the hull.

        The shortfall only tends to the distance, so without the 1% a target exactly `error` away
        would never be decided.
        """
        return float(y @ (self.target - vertex)) > 0.99 * self.error


@dataclass(frozen=True)
class PickStep(Step):
    """The average `x` after adding `vertex`, number `index`, the furthest along `direction`."""

    direction: Vector
    index: int
    vertex: Vector
    goal: Goal


@dataclass(frozen=True, eq=False)
class Combination:
    """A convex combination of vertices.

    Attributes:
        indices: Rows of V. For an oracle, its distinct answers are numbered as they appear.
        weights: Positive, and summing to 1.
        vertices: The vertices used, one a row.
        point: `weights @ vertices`.
        error: The ℓp distance from `point` to the target.
        separator: None, or a y with y·target > y·v for every vertex v.
    """

    indices: Indices
    weights: Vector
    vertices: Matrix
    point: Vector
    error: float
    separator: Vector | None


@algorithm("Approximate Carathéodory", source="Mirrokni et al., Theorem C.3")
def approximate_caratheodory(
    V: ArrayLike | Body | LinearOracle,
    target: ArrayLike,
    error: float = 0.05,
    p: float = 2,
    *,
    steps: int | None = None,
) -> Steps:
    """Write `target` as nearly an average of a few vertices. `result` is a `Combination`.

    If the vertices lie in the unit ℓp ball and the target in their hull, 4(p − 1)/error² of them
    suffice, in any dimension (Theorem C.3). The mirror step's size only scales y, which does not
    change the vertex picked, so it drops out.

    Args:
        V: The vertices, one a row; or a body; or a function from y to a vertex maximising y·v.
        target: The point to approach.
        error: The distance, in the ℓp norm, at which to stop.
        p: The norm; finite, and at least 2.
        steps: Stop after this many steps even if the error is not yet met.

    >>> approximate_caratheodory([[0, 0], [2, 0], [0, 2]], [1, 1]).result.weights
    array([0.5, 0.5])
    """
    goal = _goal(V, target, error, p)
    target, atoms = goal.target, goal.atoms
    limit = PATIENCE if steps is None else checks.count(steps, "steps")
    y = np.eye(1, len(target))[0]  # Any first vertex will do.
    i, v = atoms.furthest(y)
    k, miss = 1, target - v
    yield PickStep(v, y, i, v, goal)
    while not goal.met(miss) and k <= limit:
        # 1. Look from the average to the target.
        y = mirror(miss, p)
        # 2. Pick the vertex furthest that way.
        i, v = atoms.furthest(y)
        # 3. Add it to the average.
        k += 1
        miss += (target - v - miss) / k
        x = target - miss
        yield PickStep(x, y, i, v, goal)
        if goal.rules_out(y, v):
            return OUTSIDE
    return _ending(goal, k, miss, steps)


def _goal(V: ArrayLike | Body | LinearOracle, target: ArrayLike, error: float, p: float) -> Goal:
    point = checks.vector(target, "target")
    if checks.real(p, "p") < 2:
        raise InputError(
            f"p is {p:g}. Below 2 the squared ℓp norm is not smooth, so the theorem's bound fails; "
            "at p = 1 the number of vertices must grow with the dimension. Use p ≥ 2."
        )
    return Goal(as_atoms(V, len(point)), point, checks.positive(error, "error"), float(p))


def _ending(goal: Goal, picks: int, miss: Vector, steps: int | None) -> str:
    reached = f"{counted(picks, 'pick')} came within {number(p_norm(miss, goal.p))} of the target"
    if goal.met(miss):
        return f"Done: {reached}, and ε is {number(goal.error)}."
    if steps is None:
        raise InputError(
            f"error is {goal.error:g}, but {reached} and no nearer. The method needs up to "
            "1/error² steps: ask for a larger error, or pass steps= to take what that many give."
        )
    return f"Out of steps: {reached}, which is not yet ε = {number(goal.error)}."


@approximate_caratheodory.result
def _combination(run: Run) -> Combination:
    picks = run.steps_of(PickStep)
    goal, last = picks[0].goal, picks[-1]
    indices, first, counts = np.unique(
        [pick.index for pick in picks], return_index=True, return_counts=True
    )
    vertices = frozen([picks[position].vertex for position in first])
    weights = frozen(counts / len(picks))
    miss = weights @ (vertices - goal.target)
    separator = frozen(last.direction) if goal.rules_out(last.direction, last.vertex) else None
    point = frozen(goal.target + miss)
    return Combination(indices, weights, vertices, point, p_norm(miss, goal.p), separator)


class _Record:
    """What both theorems measure, for one run."""

    def __init__(self, run: Run) -> None:
        picks = run.steps_of(PickStep)
        goal = picks[0].goal
        self.t = np.arange(1, len(picks) + 1)
        self.error = p_norms(run.x - goal.target, goal.p)
        self.shortfall = np.array([s.direction @ (goal.target - s.vertex) for s in picks])
        rho = goal.furthest_vertex()
        self.reach = rho * np.sqrt(goal.p - 1)
        self.rounding = 64 * EPSILON * (p_norm(goal.target, goal.p) + self.error.max())
        self.needs = {"the distance ρ to the furthest vertex": True if rho < np.inf else None}


@approximate_caratheodory.guarantee
def error_falls(run: Run) -> Guarantee:
    """Theorem C.3: t picks come within ρ√((p − 1)/t), where ρ bounds ‖v − target‖ₚ."""
    r = _Record(run)
    # All that the proof asks of the target is that no direction tried separates it from the hull.
    inside = bool(r.shortfall.max() <= r.rounding)
    return Guarantee(
        "Theorem C.3",
        r.error,
        r.reach / np.sqrt(r.t),
        quantity="Distance from the target",
        formula="ρ√((p − 1)/picks)",
        assumptions={"a target inside the hull": inside, **r.needs},
        tolerance=r.rounding,
    )


@approximate_caratheodory.guarantee
def regret_falls(run: Run) -> Guarantee:
    """Theorem B.1: mirror descent's mean regret, for a target inside the hull or not.

    For each horizon T the step is η = 1/(ρ√((p − 1)T)), and the dual iterate is the direction
    times min(1, η‖z‖ₚ).
    """
    r = _Record(run)
    at, sums = checkpoints(len(run) - 1, 200), np.append(0, (r.error * r.t)[:-1])
    regret = [
        r.error[k]
        - np.minimum(sums[: k + 1] / (r.reach * np.sqrt(k + 1) or 1), 1)
        @ r.shortfall[: k + 1]
        / (k + 1)
        for k in at
    ]
    return Guarantee(
        "Theorem B.1",
        regret,
        r.reach / np.sqrt(r.t[at]),
        quantity="Mean regret of the directions",
        formula="ρ√((p − 1)/picks)",
        assumptions=r.needs,
        at=at,
        tolerance=r.rounding,
    )
