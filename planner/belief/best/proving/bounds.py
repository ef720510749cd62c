"""A value that no plan from a situation can better."""

from math import prod
from typing import NamedTuple

from planner.belief.best.effort import Pausing
from planner.belief.best.model.factors import Situation, joint
from planner.belief.best.model.process import Process
from planner.belief.best.proving.landmarks import Cuts, Landmark, LandmarkCut
from planner.belief.best.values import FAILURE, Value
from planner.belief.worlds.operations import Operation

_MOST_WORLDS = 64
"""Up to so many states of a belief get a bound each. That is tighter than one for all, and slower."""
_MOST_REMEMBERED = 200_000


class Bound(NamedTuple):
    value: Value
    cuts: Cuts


_HOPELESS = Bound(FAILURE, Cuts((), 0))


class Bounds:
    def __init__(self, process: Process) -> None:
        self._process = process
        self._relaxed = LandmarkCut(process)
        self._of_world: dict[int, float | None] = {}

    def prepare(self) -> Pausing[None]:
        return self._relaxed.prepare()

    def inherited(self, before: Cuts, operation: Operation) -> Cuts:
        """What is known at once of any situation after the operation."""
        return Cuts(self._relaxed.after(before.landmarks, operation), before.relevant)

    def of(self, situation: Situation, given: tuple[Landmark, ...] = ()) -> Pausing[Bound]:
        process = self._process
        relevance = process.sees_all and process.forks
        cuts = yield from self._relaxed.cuts(situation.known | situation.hidden, given, relevance)
        if cuts is None:
            return _HOPELESS
        if not 1 < prod(len(factor.worlds) for factor in situation.factors) <= _MOST_WORLDS:
            return Bound(Value(1.0, 0.0, cuts.cost), cuts)
        return Bound((yield from self._if_told(situation, cuts)), cuts)

    def _if_told(self, situation: Situation, cuts: Cuts) -> Pausing[Value]:
        """The bound for an agent that is told which state it is in."""
        if len(self._of_world) > _MOST_REMEMBERED:
            self._of_world.clear()
        worlds = joint(situation.factors, situation.known)
        self._process.effort.spent += 5 + len(worlds)
        costs = []
        for world, weight in worlds.items():
            if world not in self._of_world:
                own = yield from self._relaxed.cuts(world, cuts.landmarks)
                self._of_world[world] = own.cost if own else None
            if (cost := self._of_world[world]) is not None:
                costs.append((weight, max(cost, cuts.cost)))
        saved, total = sum(weight for weight, _ in costs), sum(worlds.values())
        if not self._process.forks and saved < total:
            return FAILURE
        if not self._process.weighted:
            return Value(1.0, 0.0, max(cost for _, cost in costs))
        return Value(saved / total, (total - saved) / total, sum(weight / total * cost for weight, cost in costs))
