"""What algorithms work on: bodies, functions and oracles, with all checks of input."""

from cara_viz.problems.atom_sets import (
    GroupAtoms,
    NonNegativeAtoms,
    PermutationAtoms,
    RankOneAtoms,
    SparseAtoms,
    TensorAtoms,
)
from cara_viz.problems.losses import least_squares, squared_distance
from cara_viz.problems.matroids import GraphicMatroid, PartitionMatroid, UniformMatroid
from cara_viz.problems.networks import Network
from cara_viz.problems.set_functions import Segmentation

__all__ = [
    "GraphicMatroid",
    "GroupAtoms",
    "Network",
    "NonNegativeAtoms",
    "PartitionMatroid",
    "PermutationAtoms",
    "RankOneAtoms",
    "Segmentation",
    "SparseAtoms",
    "TensorAtoms",
    "UniformMatroid",
    "least_squares",
    "squared_distance",
]
