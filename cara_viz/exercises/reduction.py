"""Exercises on oracles and reductions."""

from collections.abc import Callable
from typing import Any

import numpy as np

from cara_viz.arrays import Matrix, Vector, unit
from cara_viz.exercises.exercise import Exercise
from cara_viz.exercises.judging import Wrong, call, cases, numbers, shown
from cara_viz.words import number


def zonotope_oracle(vectors: Matrix, c: Vector) -> Vector:
    return (vectors @ c > 0) @ vectors


def _judge_zonotope_oracle(answer: Any) -> None:
    for random in cases():
        vectors, c = random.normal(size=(5, 2)), unit(random.normal(size=2))
        x, best = call(answer, (2,), vectors, c), zonotope_oracle(vectors, c)
        if not np.allclose(x, best):
            why = "falls short" if c @ x < c @ best else "is outside: each share is from 0 to 1"
            raise Wrong(f"Along {shown(c)}, your point {shown(x)} {why}.")


def quadratic_conjugate(A: Matrix, theta: Vector) -> float:
    return float(theta @ np.linalg.solve(A, theta) / 2)


def _judge_quadratic_conjugate(answer: Any) -> None:
    for random in cases():
        B, theta = random.normal(size=(3, 3)), random.normal(size=3)
        A = B @ B.T + np.eye(3)
        given, right = float(call(answer, (), A, theta)), quadratic_conjugate(A, theta)
        if np.isclose(given, 2 * right):
            raise Wrong("That is θ·x at the best x. You still have to subtract f(x).")
        if not np.isclose(given, right):
            raise Wrong(f"You gave {number(given)}, but θ·x − f(x) peaks at {number(right)}.")


def _judge_adjoints(answer: Any) -> None:
    given = numbers(answer, (3,))
    if np.allclose(given, [10, 40, 10]) or np.allclose(given, [10, 10, 10]):
        raise Wrong("x₁ feeds two gates. Add up what comes down from both.")
    if not np.isclose(given[0], 10):
        raise Wrong("The adjoint of u is the slope of f = (u + x₁)² along u, with x₁ held still.")
    if not np.allclose(given, [10, 50, 10]):
        raise Wrong("The product hands each argument its own adjoint times the other argument.")


def complex_step(f: Callable[[complex], complex], x: float) -> float:
    return f(x + 1e-30j).imag / 1e-30


def _judge_complex_step(answer: Any) -> None:
    for random in cases():
        x = float(random.uniform(0.5, 2))
        given = float(call(answer, (), lambda t: np.exp(t) * np.sin(t), x))
        right = np.exp(x) * (np.sin(x) + np.cos(x))
        if abs(given - right) > 1e-13:
            near = "Make h far smaller, and subtract nothing." if abs(given - right) < 0.1 else ""
            raise Wrong(f"At {number(x)} your slope is off by {number(given - right, 2)}. {near}")


def distance_by_bisection(contains: Callable[[Vector], bool], u: Vector, R: float) -> float:
    low, high = 0.0, R
    while high - low > 1e-6:
        middle = (low + high) / 2
        low, high = (middle, high) if contains(middle * u) else (low, middle)
    return low


class _RationedCube:
    """A membership test that gives up after too many questions, so that no answer runs for long."""

    def __init__(self, radius: float) -> None:
        self._radius, self._left = radius, 60

    def __call__(self, x: Vector) -> bool:
        self._left -= 1
        if self._left < 0:
            raise RuntimeError("more than 60 questions. Halve the interval with each one.")
        return bool(np.abs(x).max() <= self._radius)


def _judge_distance(answer: Any) -> None:
    for random in cases():
        u, radius = unit(random.normal(size=3)), random.uniform(0.5, 4)
        given = float(call(answer, (), _RationedCube(radius), u, 8.0))
        if abs(given - (right := radius / np.abs(u).max())) > 1e-6:
            raise Wrong(f"You gave {given:.7g}, and the boundary is {right:.7g} away.")


def eigenvector_cut(C: Matrix, A: Matrix, y: Vector) -> Vector:
    v = np.linalg.eigh(np.tensordot(y, A, axes=1) - C)[1][:, 0]
    g: Vector = -v @ A @ v
    return g


def _judge_eigenvector_cut(answer: Any) -> None:
    for random in cases():
        M, y = random.normal(size=(4, 4, 4)), 0.3 * random.normal(size=3)
        C, A = M[0] @ M[0].T, M[1:] + M[1:].mT
        g, right = call(answer, (3,), C, A, y), unit(eigenvector_cut(C, A, y))
        if g.any() and np.allclose(unit(g), -right):
            raise Wrong("Your vector points towards the feasible y. Turn it round.")
        if not g.any() or not np.allclose(unit(g), right):
            raise Wrong("That is not the cut of the lowest eigenvector; eigh gives it as column 0.")


def price_bound(weights: Matrix, places: Vector, prices: Vector) -> float:
    return float(prices @ places + np.maximum((weights - prices).max(axis=1), 0).sum())


def _judge_price_bound(answer: Any) -> None:
    for random in cases():
        weights, prices = random.random((9, 3)), random.uniform(0.3, 0.9, 3)
        places = random.integers(1, 4, 3).astype(float)
        given = float(call(answer, (), weights, places, prices))
        right = price_bound(weights, places, prices)
        if np.isclose(given, right):
            continue
        if np.isclose(given, prices @ places + (weights - prices).max(axis=1).sum()):
            raise Wrong("A student who would lose at every school stays out, and gains 0.")
        if np.isclose(given, right - prices @ places):
            raise Wrong("That is what the students gain. Add the price of all the places.")
        raise Wrong(f"You gave {number(given)}, and the dual's value is {number(right)}.")


EXERCISES: list[Exercise] = [
    Exercise(
        "zonotope_oracle",
        "Return the point furthest along `c` of the zonotope of the rows of `vectors`.",
        ("Each share can be chosen by itself.", "Take all of a row if it helps, and else none."),
        zonotope_oracle,
        "c·Σλᵢaᵢ = Σλᵢ(c·aᵢ), so λᵢ is 1 where c·aᵢ is positive and 0 elsewhere.",
        _judge_zonotope_oracle,
    ),
    Exercise(
        "quadratic_conjugate",
        "Return f*(θ) for f(x) = ½xᵀAx, where A is positive definite.",
        ("Set the gradient of θ·x − f(x) to zero.", "The best x solves Ax = θ. Put it back in."),
        quadratic_conjugate,
        "At x = A⁻¹θ the value is ½θᵀA⁻¹θ: where f is steep, its conjugate is flat.",
        _judge_quadratic_conjugate,
    ),
    Exercise(
        "adjoints_by_hand",
        "Let u = x₁x₂ and f = (u + x₁)². At x = (1, 4), list the adjoints of u, x₁ and x₂.",
        ("Go up first: u = 4, and the sum is 5.", "The sum has adjoint 10, and hands it to both."),
        [10, 50, 10],
        "The sum hands 10 to u and 10 to x₁. The product then adds 10·4 to x₁ and 10·1 to x₂.",
        _judge_adjoints,
    ),
    Exercise(
        "complex_step",
        "Return f′(x) to 13 decimal places, for an analytic f of one number.",
        ("Python writes i as `1j`.", "f(x + ih) is about f(x) + ih·f′(x), and h may be 10⁻³⁰."),
        complex_step,
        "The imaginary part holds h·f′(x) by itself, so no digits cancel however small h is.",
        _judge_complex_step,
    ),
    Exercise(
        "distance_by_bisection",
        "To within 10⁻⁶ and in at most 60 questions, how far from 0 along `u` is the boundary?",
        ("0 is inside, and R·u is not.", "Ask about the middle, and keep the half with the edge."),
        distance_by_bisection,
        "A convex set meets a ray in an interval, so each answer halves the doubt.",
        _judge_distance,
    ),
    Exercise(
        "eigenvector_cut",
        "Σ yᵢAᵢ − C has a negative eigenvalue. Return the cut that its lowest eigenvector gives.",
        (
            "Every feasible z has vᵀ(Σ zᵢAᵢ − C)v ≥ 0, which is linear in z.",
            "That quantity has the gradient (vᵀAᵢv)ᵢ, and the side to throw away is downhill.",
        ),
        eigenvector_cut,
        "vᵀ(Σ zᵢAᵢ − C)v is negative at y, and lower still along −(vᵀAᵢv)ᵢ.",
        _judge_eigenvector_cut,
    ),
    Exercise(
        "price_bound",
        "Return the bound that non-negative `prices` put on the weight of any matching.",
        (
            "Split each pair's weight into the price and what the student keeps.",
            "The schools take prices·places at most. No student keeps more than by choosing best.",
        ),
        price_bound,
        "It is the price of all places, plus each student's best gain or 0: the dual's value.",
        _judge_price_bound,
    ),
]
