"""The additive heuristic: the steps that each literal needs when effects never undo each other."""

from collections.abc import Iterable
from heapq import heappop, heappush
from math import inf
from typing import NamedTuple

from planner.planspace.conditions import MET, Junction, Need, Unknown, know_if
from planner.planspace.labels import ALWAYS, Label
from planner.planspace.schemas import Schema

_FAIL_SAFE = 8
"""What it is taken to cost to rely on an outcome that cannot be seen."""


class Table(NamedTuple):
    """Both are indexed by literal."""

    cost: list[float]
    work: list[float]
    """The open conditions that establishing it would take: a finer measure, to break ties."""


class Costs:
    """A graph of and-nodes and or-nodes. The first nodes are the literals, and the last the know-if literals."""

    def __init__(
        self, atoms: int, start: Schema, operators: Iterable[Schema], hidden: frozenset[int], fail_safe: bool
    ) -> None:
        self._atoms = atoms
        self._users: list[list[int]] = [[] for _ in range(3 * atoms)]
        self._waits = [1] * (3 * atoms)
        self._own = [0] * (3 * atoms)
        self._initial: list[tuple[int, Unknown]] = []
        self._free: list[int] = []
        blind = self._node(MET, start, own=_FAIL_SAFE)
        for schema in (start, *operators):
            step = self._node(Junction(True, schema.preconditions), schema, own=schema is not start)
            for effect in schema.effects:
                node = step
                if effect.conditions:
                    node = self._node(Junction(True, effect.conditions), schema)
                    self._also(node, step)
                    literal = effect.literal
                    if isinstance(literal, int) and literal >> 1 in hidden and Unknown in map(type, effect.conditions):
                        # A decision-rule will have to test it.
                        ways = self._node(Junction(False, (know_if(literal >> 1),)), schema)
                        self._users[blind] += [ways] if fail_safe else []
                        self._also(node, ways)
                self._users[node].append(self._node(effect.literal, schema))
        self._tables: dict[tuple[int, ...], Table] = {}
        self._firsts: dict[Label, Table] = {}
        self._sources = len(start.actions[0].sources)
        self.hopeful = self.throughout(ALWAYS)
        """As if every outcome could be had."""

    def throughout(self, label: Label) -> Table:
        """As if any outcome in the label could be had."""
        outcomes = {source.index: label.outcomes(source) for source in label.sources if not source.step}
        return self._table(tuple(outcomes.get(index, -1) for index in range(self._sources)))

    def first_of(self, label: Label) -> Table:
        """For the label's first contingency, which is the one that is planned for next."""
        table = self._firsts.get(label)
        if table is None:
            first = {source.index: outcome for source, outcome in label.first().items() if not source.step}
            table = self._firsts[label] = self._table(tuple(1 << first.get(n, 0) for n in range(self._sources)))
        return table

    def _node(self, need: Need, schema: Schema, own: int = 0) -> int:
        if isinstance(need, int):
            return need % (3 * self._atoms)
        node = len(self._users)
        parts = need.parts if isinstance(need, Junction) else ()
        self._users.append([])
        self._waits.append(len(parts) if isinstance(need, Junction) and need.all else 1)
        self._own.append(own)
        if isinstance(need, Unknown) and schema.kind == "start":
            self._initial.append((node, need))
        elif isinstance(need, Unknown):
            # An uncertain effect brings a decision with it.
            self._own[node] = 1
            self._waits[node] = 0
        if not self._waits[node]:
            self._free.append(node)
        for part in parts:
            self._users[self._node(part, schema)].append(node)
        return node

    def _also(self, node: int, part: int) -> None:
        self._waits[node] += 1
        self._users[part].append(node)

    def _table(self, outcomes: tuple[int, ...]) -> Table:
        """`outcomes` has a bit set for each source of the initial conditions."""
        if outcomes not in self._tables:
            met = (node for node, need in self._initial if need.outcomes & outcomes[need.source])
            self._tables[outcomes] = self._spread([*self._free, *met])
        return self._tables[outcomes]

    def _spread(self, ready: list[int]) -> Table:
        """Dijkstra's algorithm, where a node waits for as many parts as it needs."""
        literals = 3 * self._atoms
        cost: list[float] = [inf] * literals
        work: list[float] = [inf] * literals
        waits, costs, works = self._waits.copy(), self._own.copy(), [0] * len(self._own)
        queue = sorted((costs[node], 0, node) for node in ready)
        while queue:
            so_far, effort, node = heappop(queue)
            if node < literals:
                effort += 1
                cost[node], work[node] = so_far, effort
            for user in self._users[node]:
                waits[user] -= 1
                costs[user] += so_far
                works[user] += effort
                if not waits[user]:
                    heappush(queue, (costs[user], works[user], user))
        return Table(cost, work)
