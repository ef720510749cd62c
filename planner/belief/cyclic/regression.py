"""Weakest preconditions of vertices, for an agent that sees everything.

A vertex needs only the literals that its own step, its decision and the vertices after it rely on. So one vertex serves
every state that differs in the others, and a controller stays small where the states are exponentially many
(Muise, McIlraith and Beck 2012).
"""

from typing import Protocol

from planner.belief.cyclic.graph import Edge, Vertex
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.visible import VisibleWorld
from planner.belief.worlds.world import Belief
from planner.task.masks import literals_in


class Regression(Protocol):
    def vertex(self, belief: Belief, operation: Operation) -> Vertex:
        """With all its edges open, and needing only what its own step and decision do."""

    def tighten(self, edge: Edge, target: Vertex) -> bool:
        """Makes the edge's source need what the target does after it. Whether that is more than before."""

    def hope(self, edge: Edge, target: Vertex) -> None:
        """Called once, when the edge becomes the way out of its source."""

    def offers_hope(self, belief: Belief, vertex: Vertex) -> bool:
        """Of a belief that fits the vertex: whether it can take the way out."""


class StateRegression:
    def __init__(self, world: VisibleWorld) -> None:
        self._world = world

    def vertex(self, belief: Belief, operation: Operation) -> Vertex:
        world, known = self._world, belief.known
        vertex = Vertex(operation, (), world.node(belief, operation, ()).need, witness=belief)
        if operation is not world.goal:
            kept: dict[int, int] = {}
            for written, made in world.outcomes(belief, operation):
                state = known & ~written | made
                kept[state] = kept.get(state, 0) | ~written
            for state, test in _tests(kept, vertex.need).items():
                vertex.edges.append(Edge(vertex, test, Belief(state), kept[state]))
                vertex.need |= test & kept[state]
        return vertex

    def tighten(self, edge: Edge, target: Vertex) -> bool:
        before = edge.source.need
        edge.source.need |= target.need & edge.kept
        return edge.source.need != before

    def hope(self, edge: Edge, target: Vertex) -> None:
        """Every state that fits a vertex can have the outcome of its way out."""

    def offers_hope(self, belief: Belief, vertex: Vertex) -> bool:
        return True


def _tests(kept: dict[int, int], need: int) -> dict[int, int]:
    """For each state, a test that excludes the others. Atoms come first whose value then need not be known before."""
    tests, todo = {}, [(0, list(kept))]
    while todo:
        test, states = todo.pop()
        if len(states) == 1:
            tests[states[0]] = test
            continue
        differing = costly = 0
        for state in states:
            differing |= state ^ states[0]
            costly |= state & kept[state] & ~need
        positive = (literal for literal in literals_in(differing) if not literal & 1)
        split = min(positive, key=lambda literal: bool(costly >> literal & 3))
        for literal in (split + 1, split):
            todo.append((test | 1 << literal, [state for state in states if state >> literal & 1]))
    return tests
