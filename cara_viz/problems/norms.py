"""The ℓp norm and its gradient, scaled so that large p cannot overflow."""

import numpy as np

from cara_viz.arrays import Matrix, Vector


def p_norms(vectors: Matrix, p: float) -> Vector:
    """ℓp norms along the last axis."""
    sizes = np.abs(vectors)
    top = sizes.max(axis=-1, keepdims=True)
    sizes /= np.where(top > 0, top, 1)
    norms: Vector = top[..., 0] * (sizes**p).sum(axis=-1) ** (1 / p)
    return norms


def p_norm(z: Vector, p: float) -> float:
    """The ℓp norm of one vector."""
    return float(p_norms(z, p))


def mirror(z: Vector, p: float) -> Vector:
    """The y of dual norm 1 with y·z = ‖z‖ₚ, for z ≠ 0."""
    y: Vector = np.copysign((np.abs(z) / p_norm(z, p)) ** (p - 1), z)
    return y
