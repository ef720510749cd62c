"""The graph around a plan, in which every choice leads back into the plan, to the goal, or to giving up.

It grows in two ways, where the most weight is. One tries every operation in a situation, as in plan neighbourhood graph
search (Nakhost and Müller, 2010). The other finds a path from a situation that has no way on, as in RFF
(Teichteil-Königsbuch, Kuter and Infantes, 2010). The plan is part of the graph, so the best choices are never worse.
"""

from heapq import heappop, heappush
from itertools import count

from planner.belief.best.effort import Pausing
from planner.belief.best.improving.exits import Exits
from planner.belief.best.improving.paths import PathFinder
from planner.belief.best.improving.visits import Visits
from planner.belief.best.model.factors import Situation, Unweighable
from planner.belief.best.policies.graph import Option, Vertex
from planner.belief.best.values import SUCCESS, better, likelier
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Node

_ALREADY_SERVED = 0.1
"""Of its weight is left to a situation that only knows more than one of the plan, whose surroundings serve it too."""
_REGRET, _UNJUDGED = 0.5, 0.25
"""The promise of an option that is dearer than the best by one action, and of one that has no way to the goal yet."""
_DECAY = 0.8
"""Of its weight is passed on at each step. Less keeps the search nearer to the plan."""


class _Queue:
    """The heaviest first."""

    def __init__(self) -> None:
        self._heap: list[tuple[float, int, Vertex]] = []
        self._tickets = count()

    def __bool__(self) -> bool:
        return bool(self._heap)

    def push(self, weight: float, vertex: Vertex) -> None:
        heappush(self._heap, (-weight, next(self._tickets), vertex))

    def pop(self) -> tuple[float, Vertex]:
        weight, _, vertex = heappop(self._heap)
        return -weight, vertex


class Neighbourhood:
    def __init__(self, visits: Visits, finder: PathFinder, room: int) -> None:
        self._visits, self._finder, self._room = visits, finder, room
        self._process, self._effort = visits.runs.process, visits.runs.process.effort
        self._exits = Exits(visits)
        self._goal = Node(self._process.world.goal, (), 0)
        self.root = visits.root
        self.vertices = list(visits.weights)
        self._by_situation: dict[Situation, Vertex] = {}
        self._served: set[Vertex] = set()
        self._hard: set[Vertex] = set()
        """Those from which the last search for a path was a careful one, and ran out of budget."""
        self._settled: set[Vertex] = set()
        """Those that have a way to the goal, or are known to have none."""
        self._to_expand, self._to_connect = _Queue(), _Queue()
        self._connecting = 0
        """How much more effort has gone into paths than into expanding."""

    @property
    def can_grow(self) -> bool:
        return (
            bool(self._to_expand or self._to_connect)
            and len(self.vertices) + len(self._visits.runs.values) < self._room
        )

    def prepare(self) -> Pausing[None]:
        weights = self._visits.weights
        for vertex, weight in weights.items():
            if vertex.choice and vertex.value.chance:
                self._settled.add(vertex)
                if vertex is not self.root:
                    self._by_situation.setdefault(vertex.situation, vertex)
                    self._to_expand.push(weight, vertex)
        for vertex, weight in weights.items():
            operation = vertex.choice.operation if vertex.choice else None
            if operation and (vertex is self.root or not all(after.value.chance for after in vertex.following())):
                yield from self._follow(vertex, operation, weight)

    def grow(self, budget: int) -> Pausing[None]:
        effort, left = self._effort, budget
        while left > 0 and self.can_grow:
            connects = bool(self._to_connect) and (self._connecting <= 0 or not self._to_expand)
            work = self._connect(*self._to_connect.pop(), budget) if connects else self._expand(*self._to_expand.pop())
            spent = 2 + (yield from effort.measured(work))
            self._connecting = self._connecting + spent if connects else max(self._connecting - spent, 0)
            left -= spent
            if effort.tires(2):
                yield

    def _expand(self, weight: float, vertex: Vertex) -> Pausing[None]:
        if not vertex.expanded:
            vertex.expanded = True
            self._effort.expanded += 1
            if vertex in self._visits.weights:
                yield from self._rejoin(vertex)
            operations = self._process.applicable(vertex.situation)
            options = []
            for operation in operations:
                if option := (yield from self._add(vertex, operation)):
                    options.append(option)
            for option, share in zip(options, self._shares(vertex, options), strict=True):
                self._schedule(option, weight * share)

    def _shares(self, vertex: Vertex, options: list[Option]) -> list[float]:
        """Of the vertex's weight. An option that is nearly as good as the best is the likeliest to become better."""
        values = [option.value() for option in options]
        best = vertex.value
        for value in values:
            best = value if better(value, best) else best
        usual = sum(option.cost for option in options) / max(len(options), 1) or self._process.unit
        promises = [
            _UNJUDGED if likelier(best, value) else _REGRET ** min(max(value.cost - best.cost, 0) / usual, 8)
            for value in values
        ]
        return [_DECAY * promise / max(sum(promises), 1) for promise in promises]

    def _schedule(self, option: Option, weight: float) -> None:
        for chance, after in option.edges:
            if not after.expanded:
                self._to_expand.push(weight * chance * (_ALREADY_SERVED if after in self._served else 1), after)
            if after not in self._settled:
                self._to_connect.push(weight * chance, after)

    def _connect(self, weight: float, vertex: Vertex, budget: int) -> Pausing[None]:
        if vertex in self._settled:
            return
        path = yield from self._finder.path(vertex.situation, self._arrived, budget, vertex in self._hard)
        if path is None:
            self._hard ^= {vertex}
            self._to_connect.push(weight / 4, vertex)
            return
        self._settled.add(vertex)
        vertex.expanded |= not path
        for _, operation, after in path:
            yield from self._follow(vertex, operation, weight)
            self._settled.add(vertex := self._by_situation[after])

    def _arrived(self, situation: Situation) -> Pausing[bool]:
        if vertex := self._by_situation.get(situation):
            return vertex in self._settled and bool(vertex.options or vertex.exit)
        return self._process.is_goal(situation) or bool((yield from self._exits.best(situation)))

    def _follow(self, vertex: Vertex, operation: Operation, weight: float) -> Pausing[None]:
        if option := (yield from self._add(vertex, operation)):
            self._schedule(option, weight)

    def _add(self, vertex: Vertex, operation: Operation) -> Pausing[Option | None]:
        """None if it changes nothing, or cannot be weighed."""
        try:
            cost, branches, _ = self._process.prospect(vertex.situation, operation)
        except Unweighable:
            return None
        edges = []
        for chance, situation in branches:
            edges.append((chance, self._by_situation.get(situation) or (yield from self._vertex(situation))))
        if (option := Option(operation, cost, tuple(edges))) not in vertex.options:
            vertex.add(option)
        if self._effort.tires(6 * len(edges)):
            yield
        return option if any(after is not vertex for _, after in edges) else None

    def _vertex(self, situation: Situation) -> Pausing[Vertex]:
        vertex = self._by_situation[situation] = Vertex(situation)
        self.vertices.append(vertex)
        if self._process.is_goal(situation):
            vertex.stop, vertex.exit, vertex.expanded = SUCCESS, self._goal, True
            self._settled.add(vertex)
        else:
            yield from self._rejoin(vertex)
        vertex.value = vertex.stop
        if vertex.options:
            vertex.choice = vertex.options[0]
            vertex.value = vertex.choice.value()
        return vertex

    def _rejoin(self, vertex: Vertex) -> Pausing[None]:
        if found := (yield from self._exits.best(vertex.situation)):
            entry, value = found
            self._settled.add(vertex)
            visit = self._visits.vertices.get(entry)
            if visit and vertex.situation.implies(visit.situation):
                # By way of the vertex, it also gains whatever is found there.
                vertex.add(Option(None, 0.0, ((1.0, visit),)))
                self._served.add(vertex)
            else:
                vertex.stop, vertex.exit, vertex.stale = value, entry.node, True
