"""Finds where a situation can rejoin the plan in hand."""

from planner.belief.best.effort import Pausing
from planner.belief.best.improving.runs import Entry
from planner.belief.best.improving.visits import Visits
from planner.belief.best.model.factors import Situation, Unweighable
from planner.belief.best.values import FAILURE, Value, better
from planner.belief.worlds.world import Node
from planner.task.masks import literals_in, mask_of

_MOST_TRIALS = 4
"""Of steps whose value in the situation is not known yet. More would find better exits, for fewer situations."""
_MOST_CANDIDATES = 40


class Exits:
    def __init__(self, visits: Visits) -> None:
        self._runs, world = visits.runs, visits.runs.process.world
        usual: dict[Node, Value] = {}
        for (node, _), vertex in visits.vertices.items():
            if node.choices and node.operation is not world.start and better(vertex.value, usual.get(node, FAILURE)):
                usual[node] = vertex.value
        self._filed: dict[int, list[tuple[int, int, Node]]] = {-1: []}
        """Under one literal that each needs: its rank, all that it needs, and the node."""
        for rank, node in enumerate(sorted(usual, key=lambda node: (round(usual[node].risk, 9), usual[node].cost))):
            needs = self._runs.needs[node]
            literals = node.operation.literals or literals_in(needs)
            key = min(literals, key=lambda each: (world.commonness(each), len(self._filed.get(each, ()))), default=-1)
            self._filed.setdefault(key, []).append((rank, needs, node))
        self._keys = mask_of(key for key in self._filed if key >= 0)
        self._runs.process.effort.spent += 8 * len(usual)

    def best(self, situation: Situation) -> Pausing[tuple[Entry, Value] | None]:
        runs, known = self._runs, situation.known
        filed = [each for key in (-1, *literals_in(known & self._keys)) for each in self._filed[key]]
        runs.process.effort.spent += 5 + len(filed) // 8
        found, best, trials = None, FAILURE, _MOST_TRIALS
        for _, _, node in sorted([each for each in filed if each[1] & known == each[1]])[:_MOST_CANDIDATES]:
            try:
                entry = runs.entry(node, situation)
            except Unweighable:
                continue
            fresh = entry not in runs.values
            if fresh and not trials:
                continue
            value = yield from runs.value(entry)
            if value:
                trials -= fresh
                if better(value, best):
                    found, best = entry, value
        return (found, best) if found else None
