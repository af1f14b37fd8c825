"""Exercises on convexity."""

from cara_viz.exercises.exercise import Exercise

EXERCISES: list[Exercise] = []
