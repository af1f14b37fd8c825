"""Exercises on gradient descent."""

from cara_viz.exercises.exercise import Exercise

EXERCISES: list[Exercise] = []
