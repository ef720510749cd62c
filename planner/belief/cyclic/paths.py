"""Greedy search for a hopeful path: one that reaches the plan so far if every outcome is as it wishes.

Relaxed plans guide it, and it follows each new best one for as long as that really works (Vidal 2004). It takes no
operation that can lead into a known dead end. So if it runs out of beliefs, all that it met are dead ends.
"""

from collections.abc import Callable, Generator, Sequence
from heapq import heappop, heappush
from itertools import chain, count
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from planner.belief.cyclic.context import Context
from planner.belief.estimates.novelty import Novelty
from planner.belief.estimates.relaxation import Estimate
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Belief

if TYPE_CHECKING:
    from oxidd.bdd import BDDFunction

# The extra turns that helpful operations get after progress. More is faster where relaxed plans tell the truth.
_BOOST = 200
# What a literal of the goal adds to an estimate while its turn has not come. It outweighs any relaxed plan.
_DEFERRED = 1_000_000
_HELPFUL, _BY_GOALS, _ALL = range(3)


class Position(NamedTuple):
    belief: Belief
    worlds: "BDDFunction | None" = None
    """If given, the path must be possible in one of these states of the belief."""


class Move(NamedTuple):
    before: Position
    operation: Operation
    test: int
    after: Position


Searching = Generator[None, None, list[Move] | None]


class HopefulSearch:
    def __init__(
        self, context: Context, root: Position, arrived: Callable[[Belief], object], target: Sequence[int] | None = None
    ) -> None:
        """It heads for the facts of `target`, or else the goal, and stops wherever it has `arrived`."""
        self.context, self.arrived = context, arrived
        self._root = root
        self._target = context.relaxation.goal if target is None else target
        self._agenda = context.agenda if target is None else None
        self._came: dict[Position, Move | None] = {root: None}
        self._estimates: dict[Position, Estimate | None] = {}
        self._queues: list[list[tuple[tuple[int, ...], int, Position, Operation]]] = [[], [], []]
        self._turns, self._tickets = [0, 0, 0], count()
        self._least = self._fewest = inf
        self._progress = 0
        self._novelty = Novelty(root.belief.known)
        self._end: Position | None = None
        self.expanded: dict[Position, None] = {}
        self.nearest = root
        self.exhausted = False

    @property
    def waiting(self) -> int:
        return len(self._queues[_ALL])

    def run(self, patience: float = inf, stall: float = inf) -> Searching:
        """It gives up after expanding `patience` positions, or `stall` in a row that come no nearer."""
        todo = [self._root]
        while self._end is None:
            if not todo:
                if not self._queues[_ALL]:
                    self.exhausted = True
                    return None
                todo = yield from self._take(*self._pop())
            elif (position := todo.pop()) not in self.expanded:
                if len(self.expanded) >= min(patience, self._progress + stall):
                    return None
                self.expanded[position] = None
                if estimate := self._estimate(position):
                    todo += self._expand(position, estimate)
            yield
        return self.path_to(self._end)

    def path_to(self, position: Position) -> list[Move]:
        path = []
        while move := self._came[position]:
            path.append(move)
            position = move.before
        return path[::-1]

    def moves(self, position: Position, operation: Operation) -> list[Move]:
        branches = self.context.branches(position.belief, operation)
        return [Move(position, operation, test, Position(after)) for test, after in branches]

    def _hoped(self, position: Position) -> int:
        """Literals that hold in the states for which the path is meant."""
        return 0

    def _pop(self) -> tuple[Position, Operation]:
        number = min((n for n, queue in enumerate(self._queues) if queue), key=self._turns.__getitem__)
        self._turns[number] += 1
        return heappop(self._queues[number])[2:]

    def _estimate(self, position: Position) -> Estimate | None:
        if position not in self._estimates:
            context, relaxation = self.context, self.context.relaxation
            context.counts.expanded += 1
            if context.recorder:
                move = self._came.get(position)
                context.recorder.expand(move.operation if move else None, self.nearest.belief)
            facts = relaxation.facts(position.belief.known, self._hoped(position))
            deferred = self._agenda.deferred(position.belief.known) if self._agenda else 0
            estimate = relaxation.forcing(facts, self._target, deferred)
            if estimate is None and self._target is relaxation.goal:
                context.learn_trap()
            elif estimate and deferred:
                estimate = estimate._replace(cost=estimate.cost + _DEFERRED * deferred.bit_count())
            self._estimates[position] = estimate
        return self._estimates[position]

    def _take(self, position: Position, operation: Operation) -> Generator[None, None, list[Position]]:
        moves = [move for move in self.moves(position, operation) if move.after not in self.expanded]
        if moves[1:] and self._target is self.context.relaxation.goal and self.context.careful:
            # No outcome is followed before all have been looked at, since one dead end forbids the others.
            for move in moves:
                if not (self.arrived(move.after.belief) or self._estimate(move.after)):
                    return []
                yield
        for move in moves:
            self._reach(move)
        return [move.after for move in reversed(moves)]

    def _reach(self, move: Move) -> None:
        if move.after not in self._came and self._end is None:
            self._came[move.after] = move
            if self.arrived(move.after.belief):
                self._end = move.after

    def _expand(self, position: Position, estimate: Estimate) -> list[Position]:
        """Queues the operations, and returns a position that deserves to be looked at next, if any."""
        world, known, cost, ahead = self.context.world, position.belief.known, estimate.cost, []
        done = known & ~self._agenda.deferred(known) if self._agenda else known
        goals = (world.goal.needs & ~done).bit_count() if self._target is self.context.relaxation.goal else 0
        width = self._novelty.width(cost, known)
        if cost < self._least or goals < self._fewest:
            self._least, self._fewest, self.nearest = min(cost, self._least), min(goals, self._fewest), position
            self._turns[_HELPFUL] = self._turns[_BY_GOALS] = min(self._turns) - _BOOST
            ahead = [self._look_ahead(position, estimate)]
            self._progress = len(self.expanded)
        if self._end:
            return []
        operations, wanted = world.applicable(position.belief), 0
        for operation in operations:
            wanted |= estimate.steps.get(operation, 0)
        for operation in operations:
            ticket = next(self._tickets)
            heappush(self._queues[_ALL], ((width, cost), ticket, position, operation))
            if operation in estimate.steps or operation.makes & wanted:
                rank = (cost, operation not in estimate.steps)
                heappush(self._queues[_HELPFUL], ((width, *rank), ticket, position, operation))
                if goals:
                    heappush(self._queues[_BY_GOALS], ((width > 2, goals, *rank), ticket, position, operation))
        return ahead

    def _look_ahead(self, position: Position, estimate: Estimate) -> Position:
        """Where a step is impossible, another that makes the same will do."""
        context = self.context
        for step, wanted in estimate.steps.items():
            if wanted and position.belief.known & wanted == wanted:
                continue
            ways = chain([step], context.relaxation.ways_to(wanted))
            possible = (self.moves(position, way) for way in ways if context.world.allows(position.belief, way))
            if (moves := next(filter(None, possible), None)) is None:
                break
            move = max(moves, key=lambda move: (move.after.belief.known & wanted).bit_count())
            self._reach(move)
            if self._end:
                break
            position = move.after
        return position
