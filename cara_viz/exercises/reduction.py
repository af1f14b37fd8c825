"""Exercises on oracles and reductions."""

from cara_viz.exercises.exercise import Exercise

EXERCISES: list[Exercise] = []
