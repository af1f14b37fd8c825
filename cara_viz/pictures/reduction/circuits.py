"""A computation graph, with values going up and adjoints coming down."""

from dataclasses import dataclass

import numpy as np

from cara_viz.algorithms.reduction.reverse_mode import GateStep
from cara_viz.arrays import Indices, Matrix, unit
from cara_viz.errors import InputError
from cara_viz.pictures.compose import picture_of
from cara_viz.problems.computation import ComputationGraph
from cara_viz.run import Run
from cara_viz.scene.camera import Camera
from cara_viz.scene.marks import Arrows, Ellipsoids, Mark, Paths, Role, Texts
from cara_viz.scene.scene import Panel, Track
from cara_viz.scene.timing import Clock, When, during, in_turn
from cara_viz.words import indexed, number, point

MOST_NODES = 40
RADIUS, SPACING = 0.27, 2.6


@dataclass(frozen=True)
class _TwoPasses(Clock):
    """A frame a gate. The first half of them light the first loop, and the rest the second."""

    @property
    def beat(self) -> Indices:
        return np.concatenate([[0], np.repeat([1, 2], self.steps // 2), [0]])


def _layout(graph: ComputationGraph) -> dict[int, Matrix]:
    """Each gate sits a row above its highest argument, as near their middle as there is room."""
    rows = dict.fromkeys(range(graph.dim), 0)
    for i in graph.gates:
        arguments = graph.nodes[i].arguments
        rows[i] = 1 + max(rows.get(j, 0) for j in arguments)
        rows |= {j: rows[i] - 1 for j in arguments if j not in rows}
    rows.setdefault(graph.output, 0)
    places: dict[int, float] = {}
    for row in range(max(rows.values()) + 1):
        wanted = {}
        for i in (i for i in rows if rows[i] == row):
            below = [places[j] for j in graph.nodes[i].arguments if j in places]
            wanted[i] = float(np.mean(below)) if below else SPACING * min(i, graph.dim)
        order = sorted(wanted, key=lambda i: wanted[i])
        steps, middle = SPACING * np.arange(len(order)), np.array([wanted[i] for i in order])
        spread = np.maximum.accumulate(middle - steps) + steps
        places |= zip(order, spread - (spread - middle).mean(), strict=True)
    return {i: np.array([places[i], 1.15 * rows[i]]) for i in rows}


@picture_of(GateStep)
def circuit_picture(run: Run) -> Track:
    """A node's value is written on its left, and its adjoint on its right."""
    steps = run.steps_of(GateStep)
    graph, clock = steps[0].graph, _TwoPasses(len(run) - 1, 1)
    at, leaves = _layout(graph), graph.leaves(run.x[0])
    if len(at) > MOST_NODES:
        raise InputError(
            f"The graph has {len(at)} nodes, and a picture holds {MOST_NODES}. Use run.result."
        )
    centers = np.array(list(at.values()))
    discs = np.tile(RADIUS * np.eye(2), (len(at), 1, 1))

    def edge(tail: int, head: int) -> Matrix:
        way = RADIUS * unit(at[head] - at[tail])
        return np.array([at[tail] + way, at[head] - way])

    def written(role: Role, side: int, i: int, history: list[tuple[int, float]]) -> Texts:
        frames, values = zip(*history, strict=True)
        spots = np.tile(at[i] + [0.6 * side, 0], (len(frames), 1))
        return Texts(role, in_turn(np.array(frames)), spots, [_short(v) for v in values])

    edges = [edge(j, i) for i in graph.gates for j in graph.nodes[i].arguments]
    marks: list[Mark] = [
        Paths.of("body", during(items=len(edges)), edges),
        Ellipsoids("body", during(items=len(at)), centers, discs),
        Texts("text", during(items=len(at)), centers, [_symbol(graph, i) for i in at]),
    ]
    values = {i: [(0, leaves[i])] for i in range(graph.dim)}
    adjoints = {graph.output: [(len(graph.gates) + 1, 1.0)]}
    captions = ["The inputs are at the bottom, with their values in blue, and f is at the top."]
    for frame, step in enumerate(steps[1:], start=1):
        assert step.gate is not None
        i, symbol = step.gate, _symbol(graph, step.gate)
        for j, value in step.written:
            (values if step.rising else adjoints).setdefault(j, []).append((frame, value))
        role: Role = "first curve" if step.rising else "second curve"
        if step.rising:
            ways = np.array([edge(j, i) for j in graph.nodes[i].arguments])
            captions.append(f"The gate {symbol} computes {_short(step.written[0][1])}.")
        else:
            ways = np.array([edge(i, j) for j, _ in step.written])
            totals = " and ".join(_short(value) for _, value in step.written)
            captions.append(
                f"The gate {symbol} has adjoint {_short(adjoints[i][-1][1])}. That, times its own "
                f"slope, is added to each argument's adjoint, which makes {totals}."
            )
        when, name = during(frame, frame + 1, items=len(ways)), ("adjoints", "values")[step.rising]
        marks.append(Arrows(role, when, ways[:, 0], ways[:, 1], name=name))
    gates = np.array([at[step.gate] for step in steps if step.gate is not None]).reshape(-1, 2)
    now = When(clock.at(1), clock.at(1) + 1)
    marks.append(Ellipsoids("chord", now, gates, np.tile(discs[0], (len(gates), 1, 1))))
    marks += [written("positive", -1, i, history) for i, history in values.items()]
    marks += [written("negative", 1, i, history) for i, history in adjoints.items()]
    camera = Camera.around(np.r_[centers - [1, RADIUS], centers + np.array([1, RADIUS])])
    captions.append(f"The adjoints of the inputs are the gradient, {point(run.result.round(12))}.")
    return Track([Panel(marks, camera, to_scale=False)], clock, captions)


def _short(value: float) -> str:
    # Rounding, as in cos(π/2), would otherwise show as a long number.
    return number(round(float(value), 12))


def _symbol(graph: ComputationGraph, i: int) -> str:
    node = graph.nodes[i]
    if node.operation:
        return node.operation.symbol
    return indexed("x", i + 1) if node.constant is None else number(node.constant)
