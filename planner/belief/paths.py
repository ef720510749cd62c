"""Greedy search for one path from a belief to a solved one. The branches that leave the path are solved later."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from planner.belief.dead_ends import DeadEnds
from planner.belief.operations import Operation
from planner.belief.relaxation import Estimate, Relaxation
from planner.belief.solved import Solved
from planner.belief.world import Belief, Branch, World

_BOOST = 200


class Hop(NamedTuple):
    belief: Belief
    operation: Operation
    branch: Branch


@dataclass(slots=True)
class Ground:
    """What all the searches of one run share."""

    world: World
    relaxation: Relaxation
    solved: Solved
    dead_ends: DeadEnds
    expanded: int = 0

    def branches(self, belief: Belief, operation: Operation) -> Sequence[Branch]:
        """None at all if one of them is a dead end."""
        if self.dead_ends.forbids(belief, operation):
            return ()
        branches = self.world.branches(belief, operation)
        for _, after in branches:
            if after == belief or self.dead_ends.has(after):
                return ()
        return branches


class Frontier:
    """Queues that take turns. That of the helpful operations gets extra turns whenever the estimate improves."""

    def __init__(self) -> None:
        self._queues: list[list[tuple[tuple[int, ...], int, Belief, Operation]]] = [[], [], []]
        self._turns = [0, 0, 0]
        self._tickets = count()

    def __len__(self) -> int:
        return len(self._queues[1])

    def push(self, queue: int, rank: tuple[int, ...], belief: Belief, operation: Operation) -> None:
        heappush(self._queues[queue], (rank, next(self._tickets), belief, operation))

    def boost(self) -> None:
        self._turns[0] = min(self._turns) - _BOOST

    def __iter__(self) -> Iterator[tuple[Belief, Operation]]:
        while self._queues[1]:
            number = min((n for n, queue in enumerate(self._queues) if queue), key=self._turns.__getitem__)
            self._turns[number] += 1
            yield heappop(self._queues[number])[2:]


class PathSearch:
    def __init__(self, ground: Ground, root: Belief) -> None:
        self._ground = ground
        self._root = root
        self._target: Sequence[int] = ground.relaxation.goal
        self._came: dict[Belief, Hop | None] = {root: None}
        self.expanded: dict[Belief, None] = {}
        self.frontier = Frontier()
        self.latest = root
        self._least: int | None = None
        self._seen: dict[int, int] = {}
        self._end: Belief | None = None
        self.exhausted = False
        """Every belief in `expanded` is then a dead end."""

    def run(self, rejoin: bool, patience: int | None) -> Generator[None, None, list[Hop] | None]:
        """With `rejoin` it heads for the nearest solved node. After `patience` beliefs it gives up."""
        ground, relaxation = self._ground, self._ground.relaxation
        todo, entries = [self._root], iter(self.frontier)
        while self._end is None:
            if not todo:
                if (entry := next(entries, None)) is None:
                    self.exhausted = self._target is relaxation.goal
                    return None
                todo = [branch.belief for branch in reversed(self._take(*entry))]
                continue
            belief = todo.pop()
            if belief in self.expanded:
                continue
            if len(self.expanded) == patience:
                return None
            self.expanded[belief] = None
            ground.expanded += 1
            facts = relaxation.facts(belief.known)
            if rejoin and belief is self._root:
                self._target, estimate = relaxation.nearest(belief, facts, ground.solved)
            else:
                estimate = relaxation.estimate(facts, self._target)
            if estimate is not None:
                todo += self._expand(belief, estimate)
            elif self._target is relaxation.goal:
                ground.dead_ends.add_trap(relaxation.trap())
            yield
        return self.path_to(self._end)

    def path_to(self, belief: Belief) -> list[Hop]:
        path = []
        while hop := self._came[belief]:
            path.append(hop)
            belief = hop.belief
        return path[::-1]

    def _take(self, belief: Belief, operation: Operation) -> Sequence[Branch]:
        branches = self._ground.branches(belief, operation)
        for branch in branches:
            self._reach(Hop(belief, operation, branch))
        return branches

    def _reach(self, hop: Hop) -> None:
        after = hop.branch.belief
        if after not in self._came and self._end is None:
            self._came[after] = hop
            if self._ground.solved.find(after):
                self._end = after

    def _expand(self, belief: Belief, estimate: Estimate) -> list[Belief]:
        """Queues the belief's operations, and returns a belief that deserves to be looked at next, if any."""
        cost, ahead = estimate.cost, []
        if self._least is None or cost < self._least:
            self._least, self.latest = cost, belief
            self.frontier.boost()
            ahead = [self._look_ahead(belief, estimate)]
            if self._end:
                return []
        stale = not belief.known & ~self._seen.get(cost, 0)
        self._seen[cost] = self._seen.get(cost, 0) | belief.known
        for operation in self._ground.world.applicable(belief):
            self.frontier.push(1, (stale, cost), belief, operation)
            if operation in estimate.steps:
                self.frontier.push(0, (cost,), belief, operation)
        return ahead

    def _look_ahead(self, belief: Belief, estimate: Estimate) -> Belief:
        """Follows the relaxed plan for as long as it really works."""
        ground = self._ground
        for operation, wanted in estimate.steps.items():
            if not ground.world.allows(belief, operation) or not (branches := ground.branches(belief, operation)):
                break
            branch = max(branches, key=lambda branch: (branch.belief.known & wanted).bit_count())
            self._reach(Hop(belief, operation, branch))
            if self._end:
                break
            belief = branch.belief
        return belief
