"""The walks' moves for many chains at once, one chain a row."""

import numpy as np

from cara_viz.arrays import Mask, Matrix
from cara_viz.problems.ball import random_direction, random_in_ball
from cara_viz.problems.body import Body
from cara_viz.problems.halfspaces import Halfspaces


def hit_and_run_move(body: Body | Halfspaces, x: Matrix, random: np.random.Generator) -> Matrix:
    """Where each chain is after one step of hit-and-run."""
    u = random_direction(random, *x.shape)
    low, high = body.chord(x, u)
    return x + (low + (high - low) * random.random(len(x)))[:, None] * u


def ball_walk_move(
    body: Body, x: Matrix, radius: float, random: np.random.Generator
) -> tuple[Matrix, Mask]:
    """Where each chain is after one step of the ball walk, and whether it moved."""
    y = x + radius * random_in_ball(random, *x.shape)
    moved = body.encloses(y)
    return np.where(moved[:, None], y, x), moved
