"""The partial plans that wait to be refined (the paper's PartList): one queue for each strategy, taken in turn."""

from dataclasses import dataclass
from typing import NamedTuple

from planner.planspace.partial.plan import PartialPlan
from planner.planspace.refinements.refining import Refinement, refined
from planner.planspace.search.portfolio import Strategy

_FIRST_BUDGET = 1000
"""The plans that a strategy generates before the next has a turn. Fewer would split the work on easy tasks too."""


class Entry(NamedTuple):
    rank: float
    work: float
    age: int
    """Negative, so that the newest plan wins a tie."""
    plan: PartialPlan
    pending: Refinement | None
    """If given, the entry's plan is `plan` refined so. Most entries are never taken, and this holds far less."""
    node: int
    credit: float
    """What the branches that it has finished take off its rank."""

    def built(self) -> "Entry":
        return self._replace(plan=refined(self.plan, self.pending), pending=None) if self.pending else self


@dataclass(slots=True)
class Queue:
    strategy: Strategy
    heap: list[Entry]
    generated: int = 0


class Frontier:
    """Each queue covers the whole space, so the search is over when any of them is empty."""

    def __init__(self, strategies: list[Strategy], root: Entry) -> None:
        self._queues = [Queue(strategy, [root]) for strategy in strategies]
        self._turn, self._budget = 0, _FIRST_BUDGET

    def __len__(self) -> int:
        """The root counts once, and only until some strategy has refined it."""
        begun = [queue for queue in self._queues if queue.generated or not queue.heap]
        return sum(len(queue.heap) for queue in begun) if begun else 1

    def queue(self) -> Queue:
        """The one whose turn it is. The plans that each may generate double with every round."""
        while self._queues[self._turn].generated >= self._budget:
            self._turn = (self._turn + 1) % len(self._queues)
            if not self._turn:
                self._budget *= 2
        return self._queues[self._turn]

    def keep_only(self, queue: Queue) -> None:
        self._queues, self._turn = [queue], 0
