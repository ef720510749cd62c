"""Runs a plan from any of its steps, in any situation, to find what it is worth there.

Only a step's live atoms matter to it: those that it or a later step reads before they are set. Situations that agree on
them are one, so a plan whose branches rejoin is not unrolled into its contingencies.
"""

from typing import NamedTuple

from planner.belief.best.effort import Pausing
from planner.belief.best.model.factors import Situation, Unweighable, both_ways
from planner.belief.best.model.process import Process
from planner.belief.best.policies.controllers import children
from planner.belief.best.policies.graph import Option, Vertex, components
from planner.belief.best.policies.iteration import evaluate
from planner.belief.best.values import FAILURE, SUCCESS, Value
from planner.belief.worlds.world import Node
from planner.task.masks import opposite

_LONGEST_TRIAL = 2000
"""A plan is not entered where finding its value takes more new situations than this."""


class Entry(NamedTuple):
    node: Node
    situation: Situation
    """Of the node's live atoms only."""


class Stuck(Exception):
    """The plan cannot go on in this situation, or that cannot be worked out."""


class Runs:
    def __init__(self, root: Node, process: Process) -> None:
        self.root, self.process = root, process
        self.places: dict[Node, int] = {}
        """But for ways back, each node comes before those with a lower number."""
        self.needs: dict[Node, int] = {}
        """Literals without which it is not worth trying."""
        self.values: dict[Entry, Value | None] = {}
        self._live: dict[Node, int] = {}

    def prepare(self) -> Pausing[None]:
        process, live, needs = self.process, self._live, self.needs
        for component in components([self.root], children):
            component.reverse()
            for node in component:
                self.places[node] = len(self.places)
                live[node] = needs[node] = 0
            changed = True
            while changed:
                changed = False
                for node in component:
                    footprint, read, needed = process.footprint(node.operation), 0, 0
                    for test, child in node.choices:
                        read |= both_ways(test) | live[child]
                        needed |= needs[child]
                    needed &= ~(footprint.changes | (process.world.unsure if footprint.observes else 0))
                    found = footprint.reads | read & ~footprint.sets, node.operation.needs | needed
                    changed |= found != (live[node], needs[node]) and len(component) > 1
                    live[node], needs[node] = found
                    if process.effort.tires(6):
                        yield

    def entry(self, node: Node, situation: Situation) -> Entry:
        self.process.effort.spent += 2 + len(situation.factors)
        return Entry(node, self.process.factors.projected(situation, self._live[node]))

    def step(self, node: Node, situation: Situation) -> tuple[float, list[tuple[float, Entry, Situation]]]:
        """The cost of the node's operation, and for each branch its chance, where the plan goes on, and in what."""
        try:
            if not self.process.allows(situation, node.operation):
                raise Stuck
            cost, branches, _ = self.process.prospect(situation, node.operation) if node.choices else (0.0, [], True)
            return cost, [(p, self.entry(self._next(node, after.known), after), after) for p, after in branches]
        except Unweighable:
            raise Stuck from None

    def ending(self, node: Node) -> Value:
        return SUCCESS if node.operation is self.process.world.goal else FAILURE

    def value(self, first: Entry) -> Pausing[Value | None]:
        """None if the plan does not work from there."""
        values = self.values
        if first in values:
            return values[first]
        vertices, todo = {first: Vertex(first.situation)}, [first]
        came_from: dict[Entry, Entry] = {}
        while todo:
            entry = todo.pop()
            try:
                if entry in values or len(vertices) > _LONGEST_TRIAL:
                    raise Stuck
                cost, branches = self.step(*entry)
            except Stuck:
                values[first] = None
                while entry in came_from:
                    values[entry], entry = None, came_from[entry]
                return None
            for _, after, _ in branches:
                if after not in vertices:
                    vertices[after] = Vertex(after.situation, values.get(after) or FAILURE)
                    if values.get(after) is None:
                        came_from[after] = entry
                        todo.append(after)
            vertex = vertices[entry]
            vertex.stop = self.ending(entry.node)
            if branches:
                vertex.choice = Option(entry.node.operation, cost, tuple([(p, vertices[to]) for p, to, _ in branches]))
            if self.process.effort.tires(10 * len(branches)):
                yield
        yield from evaluate([vertices[first]], self.process.effort)
        values.update((entry, vertex.value) for entry, vertex in vertices.items())
        return values[first]

    def _next(self, node: Node, known: int) -> Node:
        """The first node after this one that is not a decision."""
        for _ in self.places:
            for test, child in node.choices:
                if test & known == test:
                    node = child
                    break
                if not opposite(test) & known:
                    raise Stuck
            else:
                raise Stuck
            if node.operation is not self.process.world.wait:
                return node
        raise Stuck
