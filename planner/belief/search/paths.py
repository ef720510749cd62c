"""Greedy search for one path from a belief to a solved one. The branches that leave the path are solved later.

It is greedy best-first search with deferred evaluation and preferred operators, as in Fast Downward (Helmert, 2006): an
operation waits under the estimate of the belief before it, and those of the relaxed plan have a queue of their own.
Every operation is also in the queue `ALL`, so the search is complete.
"""

from collections.abc import Generator, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from math import inf

from planner.belief.estimates.relaxation import Estimate
from planner.belief.search.context import Context, Hop
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Belief, Branch

_BOOST = 200
"""The extra turns. More trusts the relaxed plan for longer, also where it misleads."""
HELPFUL, ALL, BY_PROGRESS = range(3)


class Frontier:
    """Queues that take turns. Those of the helpful operations get extra turns whenever the search gets nearer."""

    def __init__(self) -> None:
        self._queues: list[list[tuple[tuple[float, ...], int, Belief, Operation]]] = [[], [], []]
        self._turns = [0, 0, 0]
        self._tickets = count()

    def __len__(self) -> int:
        return len(self._queues[ALL])

    def push(self, queue: int, rank: tuple[float, ...], belief: Belief, operation: Operation) -> None:
        heappush(self._queues[queue], (rank, next(self._tickets), belief, operation))

    def boost(self) -> None:
        self._turns[HELPFUL] = self._turns[BY_PROGRESS] = min(self._turns) - _BOOST

    def __iter__(self) -> Iterator[tuple[Belief, Operation]]:
        while self._queues[ALL]:
            number = min((n for n, queue in enumerate(self._queues) if queue), key=self._turns.__getitem__)
            self._turns[number] += 1
            yield heappop(self._queues[number])[2:]


class PathSearch:
    def __init__(self, context: Context, root: Belief, rejoin: bool = False) -> None:
        """With `rejoin` it heads for the nearest solved node rather than for the goal."""
        self._rejoin = rejoin
        self._context = context
        self._root = root
        self._target: Sequence[int] = context.relaxation.goal
        self._came: dict[Belief, Hop | None] = {root: None}
        self.expanded: dict[Belief, None] = {}
        self.frontier = Frontier()
        self.latest = root
        self._least, self._furthest = inf, (inf, 0, 0.0)
        self._seen: dict[int, int] = {}
        self._end: Belief | None = None
        self.exhausted = False
        """Every belief in `expanded` is then a dead end."""

    def run(self, patience: int = 0) -> Generator[None, None, list[Hop] | None]:
        """With `patience`, it gives up after that many beliefs."""
        context, relaxation = self._context, self._context.relaxation
        todo, entries = [self._root], iter(self.frontier)
        while self._end is None:
            if not todo:
                if (entry := next(entries, None)) is None:
                    self.exhausted = self._target is relaxation.goal
                    return None
                todo = [branch.belief for branch in reversed(self._take(*entry))]
                continue
            belief = todo.pop()
            if self._redundant(belief):
                continue
            if len(self.expanded) >= patience > 0:
                return None
            self.expanded[belief] = None
            context.counts.expanded += 1
            if context.recorder:
                hop = self._came[belief]
                context.recorder.expand(hop.operation if hop else None, self.latest)
            facts = relaxation.facts(belief.known, context.world.shortfall(belief).witness)
            if self._rejoin and belief is self._root:
                self._target, estimate = relaxation.nearest(belief, facts, context.solved)
            else:
                estimate = relaxation.forcing(facts, self._target)
            if estimate is not None:
                todo += self._expand(belief, estimate)
            elif self._target is relaxation.goal:
                context.dead_ends.add_trap(relaxation.trap())
            yield
        return self.path_to(self._end)

    def path_to(self, belief: Belief) -> list[Hop]:
        path = []
        while hop := self._came[belief]:
            path.append(hop)
            belief = hop.belief
        return path[::-1]

    def _redundant(self, belief: Belief) -> bool:
        return belief in self.expanded

    def _arrived(self, belief: Belief) -> bool:
        return self._context.solved.find(belief) is not None

    def _take(self, belief: Belief, operation: Operation) -> Sequence[Branch]:
        branches = self._context.branches(belief, operation)
        for branch in branches:
            self._reach(Hop(belief, operation, branch))
        return branches

    def _reach(self, hop: Hop) -> None:
        after = hop.branch.belief
        if after not in self._came and self._end is None:
            self._came[after] = hop
            if self._arrived(after):
                self._end = after

    def _expand(self, belief: Belief, estimate: Estimate) -> list[Belief]:
        """Queues the belief's operations, and returns a belief that deserves to be looked at next, if any."""
        world, cost, ahead = self._context.world, estimate.cost, []
        shortfall = world.shortfall(belief)
        progress = (shortfall.of_goal, (world.goal.needs & ~belief.known).bit_count(), shortfall.of_others)
        if cost < self._least or progress < self._furthest:
            self._least, self._furthest, self.latest = min(cost, self._least), min(progress, self._furthest), belief
            self.frontier.boost()
            ahead = [self._look_ahead(belief, estimate)]
            if self._end:
                return []
        stale = not belief.known & ~self._seen.get(cost, 0)
        self._seen[cost] = self._seen.get(cost, 0) | belief.known
        for operation in world.applicable(belief):
            self.frontier.push(ALL, (stale, cost), belief, operation)
            if operation in estimate.steps:
                self.frontier.push(HELPFUL, (cost,), belief, operation)
            if any(shortfall[:2]) or (operation in estimate.steps and len(self._target) > 1 and not self._rejoin):
                self.frontier.push(BY_PROGRESS, (*progress, cost), belief, operation)
        return ahead

    def _look_ahead(self, belief: Belief, estimate: Estimate) -> Belief:
        """Follows the relaxed plan for as long as it really works."""
        context = self._context
        for operation, wanted in estimate.steps.items():
            if not context.world.allows(belief, operation) or not (branches := context.branches(belief, operation)):
                break
            branch = max(branches, key=lambda branch: (branch.belief.known & wanted).bit_count())
            self._reach(Hop(belief, operation, branch))
            if self._end:
                break
            belief = branch.belief
        return belief
