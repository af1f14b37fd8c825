"""Exercises on cutting planes."""

from cara_viz.exercises.exercise import Exercise

EXERCISES: list[Exercise] = []
