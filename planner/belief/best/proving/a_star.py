"""A*, for tasks whose plans have no branches: the classical and the conformant.

A situation waits under the landmarks that it inherits, and gets its own bound only when it comes first.
"""

from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from planner.belief.best.effort import Pausing
from planner.belief.best.model.factors import Situation, Unweighable
from planner.belief.best.policies.graph import Option, Vertex
from planner.belief.best.proving.landmarks import Cuts
from planner.belief.best.proving.search import BoundedSearch, Obstacle
from planner.belief.best.values import FAILURE, ROUNDING, SUCCESS, Value
from planner.belief.worlds.operations import Operation


class _Path(NamedTuple):
    situation: Situation
    cost: float
    operation: Operation
    before: "_Path | None"


class AStar(BoundedSearch):
    def run(self) -> Pausing[Vertex | None]:
        process, bounds, effort = self._process, self._bounds, self._effort
        self._cheapest: dict[Situation, float] = {}
        self._queue: list[tuple[float, float, int, _Path, Cuts, bool]] = []
        self._tickets = count()
        start = _Path(process.before_start, 0.0, process.world.wait, None)
        self._extend(start, process.world.start, Cuts((), -1))
        while self._queue and len(self._cheapest) < self._room:
            rank, _, _, path, cuts, own = heappop(self._queue)
            if path.cost > self._cheapest[path.situation]:
                continue
            if self._exact and rank > self.bound.cost:
                self.bound = Value(1.0, 0.0, rank)
            if process.is_goal(path.situation):
                return self._plan(path)
            if not own:
                value, cuts = yield from bounds.of(path.situation, bounds.inherited(cuts, path.operation).landmarks)
                if value.chance:
                    self._push(path, value.cost, cuts, own=True)
                continue
            effort.expanded += 1
            for operation in process.applicable(path.situation):
                self._extend(path, operation, cuts)
                if effort.tires(3):
                    yield
        if self._queue:
            self.obstacle = Obstacle.ROOM
        elif self._exact:
            self.bound = FAILURE
        return None

    def _extend(self, path: _Path, operation: Operation, cuts: Cuts) -> None:
        try:
            cost, ((_, after),), _ = self._process.prospect(path.situation, operation)
        except Unweighable:
            self._lose_proof()
            return
        cost += path.cost
        if after not in self._cheapest or cost < self._cheapest[after] * (1 - ROUNDING):
            self._cheapest[after] = cost
            self._effort.spent += 5 + len(cuts.landmarks) // 5
            self._push(_Path(after, cost, operation, path), self._bounds.inherited(cuts, operation).cost, cuts)

    def _push(self, path: _Path, left: float, cuts: Cuts, own: bool = False) -> None:
        heappush(self._queue, (path.cost + self._weight * left, left, -next(self._tickets), path, cuts, own))

    def _plan(self, path: _Path) -> Vertex:
        vertex = Vertex(path.situation, SUCCESS, self._goal)
        while path.before:
            option = Option(path.operation, path.cost - path.before.cost, ((1.0, vertex),))
            path = path.before
            vertex = Vertex(path.situation)
            vertex.choice, vertex.value = option, option.value()
        return vertex
