"""The hull of an atom set, traced through its oracle."""

import numpy as np

from cara_viz.arrays import Matrix
from cara_viz.problems.atoms import Atoms, ListedAtoms


def traced(atoms: Atoms, slice_: Matrix | None = None) -> ListedAtoms:
    """The atoms that are furthest in many directions of a space of at most three dimensions.

    The rows of `slice_` are an orthonormal basis of that space; by default it is the atoms' own.
    """
    basis = np.eye(atoms.dim) if slice_ is None else slice_
    turns, tilts = np.meshgrid(np.arange(48) * np.pi / 24 + 0.01, [-1.5, -0.6, -0.01, 0.6, 1.5])
    directions = np.stack([np.cos(turns), np.sin(turns), np.tan(tilts)], axis=-1).reshape(-1, 3)
    answers = np.array([atoms.furthest(u[: len(basis)] @ basis) for u in directions]) @ basis.T
    _, first = np.unique(answers.round(9) + 0.0, axis=0, return_index=True)
    return ListedAtoms(answers[first])
