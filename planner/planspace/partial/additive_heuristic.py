"""The additive heuristic: the steps that each literal needs when effects never undo each other."""

from collections.abc import Iterable
from heapq import heappop, heappush
from math import inf
from typing import TypeAlias

from planner.planspace.partial.conditions import MET, UNMEETABLE, Junction, Need, Unknown, know_if
from planner.planspace.partial.labels import Label
from planner.planspace.partial.schemas import Schema

Table: TypeAlias = list[tuple[float, float, float]]
"""For each literal: its cost from the start step, its cost from a new step, and the open conditions that it takes."""

_LOOK = 2
"""What it is taken to cost to see an outcome and decide. The way to the look is mostly needed anyway."""
BLIND = 8
"""What it is taken to cost to rely on an outcome that cannot be seen."""


def cost_in(table: Table, need: Need) -> float:
    """For a ground condition."""
    if isinstance(need, Junction):
        costs = [cost_in(table, part) for part in need.parts]
        return sum(costs) if need.all else min(costs, default=inf)
    return min(table[need][:2]) if isinstance(need, int) else 0


class Costs:
    """A graph of and-nodes and or-nodes: first the literals, then the start step's nodes, then the operators'."""

    def __init__(
        self, atoms: int, start: Schema, operators: Iterable[Schema], hidden: frozenset[int], fail_safe: bool
    ) -> None:
        self._literals = 3 * atoms
        self._hidden = hidden
        self._users: list[list[int]] = [[] for _ in range(self._literals)]
        self._waits = [1] * self._literals
        self._own = [0] * self._literals
        self._free: list[int] = []
        self._initial: list[tuple[int, Unknown]] = []
        self._looks: set[int] = set()
        self._blind = [self._node(MET, start, BLIND)] if fail_safe else []
        self._omniscience = self._node(UNMEETABLE, start)
        self._users[self._omniscience] += [know_if(atom) % self._literals for atom in sorted(hidden)]
        self._add(start, 0)
        self._first_operator = len(self._users)
        for schema in operators:
            self._add(schema, 1)
        self._sources = len(start.actions[0].sources)
        self._tables: dict[tuple[tuple[int, ...], bool], Table] = {}
        self._firsts: dict[Label, Table] = {}
        self._spans: dict[Label, Table] = {}

    @property
    def certain(self) -> Table:
        """As if no outcome of the initial conditions could be had."""
        return self._table((0,) * self._sources)

    def throughout(self, label: Label) -> Table:
        """As if any outcome in the label could be had."""
        table = self._spans.get(label)
        if table is None:
            table = self._spans[label] = self._table(self._outcomes(label))
        return table

    def is_hopeless(self, label: Label, goal: Need) -> bool:
        """Whether the goal is out of reach in all these contingencies, even for an agent that knows everything."""
        return cost_in(self._table(self._outcomes(label), knowing=True), goal) == inf

    def first_of(self, label: Label) -> Table:
        """For the label's first contingency, which is the one that is planned for next."""
        table = self._firsts.get(label)
        if table is None:
            first = {source.index: outcome for source, outcome in label.first().items() if not source.step}
            table = self._firsts[label] = self._table(tuple(1 << first.get(n, 0) for n in range(self._sources)))
        return table

    def _add(self, schema: Schema, cost: int) -> None:
        step = self._node(Junction(True, schema.preconditions), schema, cost)
        for effect in schema.effects:
            node, literal = step, effect.literal
            assert isinstance(literal, int)
            if effect.conditions:
                node = self._node(Junction(True, effect.conditions), schema)
                self._also(node, step)
                if literal >> 1 in self._hidden and Unknown in map(type, effect.conditions):
                    # A decision-rule will have to test it.
                    seen = self._node(Junction(False, (know_if(literal >> 1),)), schema)
                    self._looks.add(seen)
                    tested = self._node(UNMEETABLE, schema)
                    self._also(node, tested)
                    for way in (seen, *self._blind):
                        self._users[way].append(tested)
            self._users[node].append(literal % self._literals)

    def _node(self, need: Need, schema: Schema, own: int = 0) -> int:
        if isinstance(need, int):
            return need % self._literals
        node = len(self._users)
        parts = need.parts if isinstance(need, Junction) else ()
        self._users.append([])
        self._waits.append(len(parts) if isinstance(need, Junction) and need.all else 1)
        self._own.append(own)
        if isinstance(need, Unknown) and schema.kind == "start":
            self._initial.append((node, need))
        elif isinstance(need, Unknown):
            # An uncertain effect brings a decision with it.
            self._own[node], self._waits[node] = 1, 0
        if not self._waits[node]:
            self._free.append(node)
        for part in parts:
            self._users[self._node(part, schema)].append(node)
        return node

    def _also(self, node: int, part: int) -> None:
        self._waits[node] += 1
        self._users[part].append(node)

    def _outcomes(self, label: Label) -> tuple[int, ...]:
        outcomes = {source.index: label.outcomes(source) for source in label.sources if not source.step}
        return tuple(outcomes.get(index, -1) for index in range(self._sources))

    def _table(self, outcomes: tuple[int, ...], knowing: bool = False) -> Table:
        """`outcomes` has a bit set for each source of the initial conditions."""
        if (outcomes, knowing) not in self._tables:
            met = [node for node, need in self._initial if need.outcomes & outcomes[need.source]]
            self._tables[outcomes, knowing] = self._spread(self._free + met + [self._omniscience] * knowing)
        return self._tables[outcomes, knowing]

    def _spread(self, ready: list[int]) -> Table:
        """Dijkstra's algorithm, where a node waits for as many parts as it needs."""
        literals = self._literals
        initial, anew, work = ([inf] * literals for _ in range(3))
        waits, costs, works = self._waits.copy(), self._own.copy(), [0] * len(self._own)
        queue = sorted((costs[node], 0, node) for node in ready)
        while queue:
            cost, effort, node = heappop(queue)
            if node < literals:
                work[node] = effort = effort + 1
            elif node in self._looks:
                cost, effort = _LOOK, 1
            cheapest = initial if node < self._first_operator else anew
            for user in self._users[node]:
                if user < literals and cost < cheapest[user]:
                    cheapest[user] = cost
                waits[user] -= 1
                costs[user] += cost
                works[user] += effort
                if not waits[user]:
                    heappush(queue, (costs[user], works[user], user))
        return list(zip(initial, anew, work, strict=True))
