"""Greedy search for one way from a situation to the goal or into the plan, hoping for the best at each outcome.

It is guided by relaxed plans. A step that can lead to a dead end counts as a long detour, or, where that took too long
the last time, as a short one: a risky path is a start, and the steps that make it safe can be put in later.
"""

from collections.abc import Callable
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from planner.belief.best.effort import Pausing
from planner.belief.best.model.factors import Situation, Unweighable
from planner.belief.best.model.process import Process
from planner.belief.estimates.relaxation import Estimate, Relaxation
from planner.belief.worlds.operations import Operation

_DETOUR, _BOLD_DETOUR = 60, 1
"""In steps, for a certain dead end. More gives safer paths, and takes longer where there are none."""
_UNHELPFUL = 3
"""In steps, for an operation that is not in the relaxed plan."""
_MOST_REMEMBERED = 20_000


class Hop(NamedTuple):
    situation: Situation
    operation: Operation
    after: Situation


class PathFinder:
    def __init__(self, process: Process) -> None:
        self._process = process
        self._relaxation = Relaxation(process.world, hopeful=True)
        self._estimates: dict[int, Estimate | None] = {}

    def path(
        self, first: Situation, arrived: Callable[[Situation], Pausing[bool]], budget: int, bold: bool
    ) -> Pausing[list[Hop] | None]:
        """Empty if there is none, and None if the budget runs out."""
        process, effort, tickets = self._process, self._process.effort, count()
        penalty = _BOLD_DETOUR if bold else _DETOUR
        came: dict[Situation, Hop | None] = {}
        # Each entry is an operation to try, or with a hop, a situation to enter.
        queue: list[tuple[float, int, float, Situation, Operation | Hop | None]] = [(0, -1, 0, first, None)]
        while queue and budget > 0:
            _, _, detour, situation, how = heappop(queue)
            began = effort.spent
            if isinstance(how, Operation):
                branches = [(p, after, self._estimate(after)) for p, after in self._branches(situation, how, came)]
                detour += penalty * sum(chance for chance, _, estimate in branches if estimate is None)
                for chance, after, estimate in branches:
                    if estimate and after not in came:
                        rank = estimate.cost + detour + 1 - chance
                        heappush(queue, (rank, next(tickets), detour, after, Hop(situation, how, after)))
            elif situation not in came and (estimate := self._estimate(situation)):
                came[situation] = how
                if how and (yield from arrived(situation)):
                    return _traced(came, situation)
                effort.expanded += 1
                for operation in process.applicable(situation):
                    rank = estimate.cost + detour + _UNHELPFUL * (operation not in estimate.steps)
                    heappush(queue, (rank, next(tickets), detour, situation, operation))
            budget -= 10 + effort.spent - began
            if effort.tires(10):
                yield
        return None if queue else []

    def _branches(
        self, situation: Situation, operation: Operation, came: dict[Situation, Hop | None]
    ) -> list[tuple[float, Situation]]:
        """None at all if they lead nowhere new."""
        try:
            branches = self._process.prospect(situation, operation).branches
        except Unweighable:
            return []
        return [] if all(after in came for _, after in branches) else branches

    def _estimate(self, situation: Situation) -> Estimate | None:
        relaxation = self._relaxation
        facts = relaxation.facts(situation.known)
        if facts not in self._estimates:
            if len(self._estimates) > _MOST_REMEMBERED:
                self._estimates.clear()
            self._estimates[facts] = relaxation.estimate(facts, relaxation.goal)
            self._process.effort.spent += 30 + relaxation.size // 5
        return self._estimates[facts]


def _traced(came: dict[Situation, Hop | None], last: Situation) -> list[Hop]:
    path = []
    while hop := came[last]:
        path.append(hop)
        last = hop.situation
    return path[::-1]
