"""Convexity and four convex problems (Lee–Vempala, chapter 1)."""
