"""A plan as a graph with one vertex for each way in which control can come to one of its steps.

A vertex stands for all the runs that agree on the step's live atoms. Its situation is what they all have in common. So
a better way on from it serves them all, and can use whatever they all know.
"""

from heapq import heappop, heappush
from itertools import count

from planner.belief.best.effort import Pausing
from planner.belief.best.improving.runs import Entry, Runs, Stuck
from planner.belief.best.model.factors import Situation, in_order
from planner.belief.best.policies.graph import Option, Vertex, components
from planner.belief.best.policies.iteration import evaluate

_MOST_VISITS = 40_000


class Visits:
    def __init__(self, runs: Runs) -> None:
        self.runs = runs
        self._start = Entry(runs.root, runs.process.before_start)
        self.root = Vertex(self._start.situation)
        self.vertices = {self._start: self.root}
        self.weights: dict[Vertex, float] = {}
        """The chance of coming to each without going back. Each comes after those that lead to it."""

    def prepare(self) -> Pausing[None]:
        """Raises Stuck."""
        runs, effort = self.runs, self.runs.process.effort
        yield from runs.prepare()
        yield from self._unroll()
        yield from evaluate([self.root], effort)
        order = [vertex for component in components([self.root], Vertex.following) for vertex in reversed(component)]
        self.weights = dict.fromkeys(reversed(order), 0.0) | {self.root: 1.0}
        self.vertices = {entry: vertex for entry, vertex in self.vertices.items() if vertex in self.weights}
        runs.values.update((entry, vertex.value) for entry, vertex in self.vertices.items())
        passed = set()
        for vertex, weight in self.weights.items():
            passed.add(vertex)
            if vertex.choice:
                vertex.add(vertex.choice)
                for chance, after in vertex.choice.edges:
                    if after not in passed:
                        self.weights[after] += weight * chance
            if effort.tires(8):
                yield

    def _unroll(self) -> Pausing[None]:
        """A vertex is done again whenever a further run leaves it with less in common."""
        runs, vertices, tickets = self.runs, self.vertices, count(1)
        queue, waiting = [(0, 0, self._start)], {self._start}
        while queue:
            waiting.remove(entry := heappop(queue)[2])
            vertex = vertices[entry]
            cost, branches = runs.step(entry.node, vertex.situation)
            for _, after, situation in branches:
                if after not in vertices:
                    vertices[after] = Vertex(situation)
                elif situation.implies(vertices[after].situation):
                    continue
                else:
                    vertices[after].situation = _shared(vertices[after].situation, situation, after.situation)
                if after not in waiting:
                    waiting.add(after)
                    heappush(queue, (-runs.places[after.node], next(tickets), after))
            if branches:
                vertex.choice = Option(entry.node.operation, cost, tuple([(p, vertices[to]) for p, to, _ in branches]))
            elif runs.ending(entry.node).chance:
                vertex.stop, vertex.exit = runs.ending(entry.node), entry.node
            if len(vertices) > _MOST_VISITS:
                raise Stuck
            if runs.process.effort.tires(10 * len(branches)):
                yield


def _shared(one: Situation, other: Situation, live: Situation) -> Situation:
    """What both have, which includes the `live` part of each."""
    factors = [factor for factor in one.factors if factor in other.factors]
    atoms = sum(factor.atoms for factor in factors)
    factors += [factor for factor in live.factors if not factor.atoms & atoms]
    return Situation(one.known & other.known, in_order(factors))
