"""Hit-and-run."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cara_viz.algorithms.sampling.mixing import mean_converges
from cara_viz.arrays import Seed, Vector
from cara_viz.guarantee import Guarantee
from cara_viz.problems import checks
from cara_viz.problems.ball import random_direction
from cara_viz.problems.body import Body, as_body
from cara_viz.run import Run, Step, Steps, algorithm


@dataclass(frozen=True)
class ChordStep(Step):
    """A move to `x` along `direction`, on the chord from `low` to `high` times that direction."""

    direction: Vector
    low: float
    high: float


@algorithm("Hit-and-run", source="Lee–Vempala, Algorithm 31")
def hit_and_run(
    body: Body, start: ArrayLike | None = None, *, steps: int = 200, rng: Seed = None
) -> Steps:
    """Walk through `body` along random chords. `result` is the last point.

    The chance of moving from u to v is that of moving from v to u (Lemma 10.41), so the walk
    tends to the uniform distribution, from any point inside (Theorem 10.43).

    Args:
        body: A bounded body with an interior.
        start: The first point; by default the body's `center`.
        steps: How many steps to take.
        rng: A seed or a generator.

    >>> from cara_viz import cube
    >>> hit_and_run(cube(3), steps=10, rng=0).x.shape
    (11, 3)
    """
    x = as_body(body).starting_point(start)
    steps, random = checks.count(steps, "steps"), checks.generator(rng)
    first = x
    yield Step(x)
    for _ in range(steps):
        # 1. Pick a direction at random.
        u = random_direction(random, body.dim)
        # 2. Find the chord through x.
        low, high = map(float, body.chord(x, u))
        # 3. Move to a random point on it.
        x = x + random.uniform(low, high) * u
        yield ChordStep(x, u, low, high)
    if steps and (x == first).all():
        return "The walk never moved: from this corner every chord was a point. Start further in."
    return None


hit_and_run.guarantee(mean_converges)


@hit_and_run.guarantee
def even_on_chords(run: Run) -> Guarantee | None:
    """Lemma 10.41 says that, given the line, each point is uniform on its chord.

    So the positions along the chords are independent and uniform on [0, 1]. The bound on their
    distribution function is Dvoretzky–Kiefer–Wolfowitz's, with the chance of 10⁻³ that it fails
    shared out among the steps as 1/(k(k + 1)).
    """
    moves = run.steps_of(ChordStep)
    if not moves:
        return None
    u = np.array([move.direction for move in moves])
    behind, ahead = run.arguments["body"].chord(run.x[1:], u)
    # From a corner the chord can be a single point, which says nothing.
    proper = ahead > behind
    if not proper.any():
        return None
    position = -behind[proper] / (ahead - behind)[proper]
    k, levels = np.arange(1, len(position) + 1), np.linspace(0.05, 0.95, 19)
    below = np.cumsum(position[:, None] <= levels, axis=0) / k[:, None]
    return Guarantee(
        "Lemma 10.41",
        np.abs(below - levels).max(axis=1),
        np.sqrt(np.log(2e3 * k * (k + 1.0)) / (2 * k)),
        quantity="Unevenness of positions on the chords",
        formula="99.9% limit",
        kind="probability",
        at=np.flatnonzero(proper) + 1,
    )
