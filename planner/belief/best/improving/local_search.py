"""Improves the plan in hand again and again, each time by the best choices in a neighbourhood of it."""

from planner.belief.best.effort import MILLISECOND, Pausing
from planner.belief.best.improving.neighbourhood import Neighbourhood
from planner.belief.best.improving.paths import PathFinder
from planner.belief.best.improving.runs import Runs, Stuck
from planner.belief.best.improving.visits import Visits
from planner.belief.best.incumbent import Incumbent
from planner.belief.best.model.process import Process
from planner.belief.best.policies.acyclic import without_repeats
from planner.belief.best.policies.controllers import controller
from planner.belief.best.policies.graph import Vertex, loops
from planner.belief.best.policies.iteration import solve
from planner.belief.best.values import Value, likelier
from planner.belief.worlds.world import Node

_FIRST_BUDGET = 10 * MILLISECOND
_SEARCH_A_VISIT = 300
"""Each gain means building the neighbourhood afresh. More search between two gains finds larger ones, less often."""
_LEAST_GAIN, _LEAST_GAIN_BY_UNROLLING = 1e-6, 1e-3
"""Relative. Without loops, one more try always gains a little, and makes the plan longer."""


def visits_of(root: Node, process: Process) -> Pausing[Visits | None]:
    visits = Visits(Runs(root, process))
    try:
        yield from visits.prepare()
    except Stuck:
        return None
    return visits


class LocalSearch:
    def __init__(self, process: Process, incumbent: Incumbent, room: int, may_loop: bool) -> None:
        self._process, self._incumbent, self._room, self._may_loop = process, incumbent, room, may_loop
        self._budget = _FIRST_BUDGET

    def run(self) -> Pausing[None]:
        """Until the plan in hand is the best in the largest neighbourhood that there is room for."""
        finder, tried = PathFinder(self._process), None
        while (root := self._incumbent.root) is not tried:
            tried = root
            if root and (visits := (yield from visits_of(root, self._process))):
                around = Neighbourhood(visits, finder, self._room)
                yield from around.prepare()
                self._budget = max(_FIRST_BUDGET, self._budget // 2, _SEARCH_A_VISIT * len(visits.vertices))
                yield from self._improve(root, around)

    def _improve(self, root: Node, around: Neighbourhood) -> Pausing[None]:
        effort, before = self._process.effort, around.root.value
        while self._incumbent.root is root:
            yield from around.grow(self._budget)
            yield from solve(around.vertices, effort)
            best, least = around.root, _LEAST_GAIN
            if not self._may_loop and loops(best):
                best = yield from without_repeats(around.root, around.vertices, effort)
                least = _LEAST_GAIN_BY_UNROLLING
            if _gains(best.value, before, least) and (yield from self._adopt(best)):
                return
            if not around.can_grow:
                return
            self._budget *= 2

    def _adopt(self, best: Vertex) -> Pausing[bool]:
        """The parts that it takes from the old plan are run once more, which drops the branches that cannot occur."""
        visits = yield from visits_of((yield from controller(best, self._process)), self._process)
        return visits is not None and (yield from self._incumbent.offer(visits.root))


def _gains(new: Value, old: Value, least: float) -> bool:
    if new.chance > old.chance * (1 + least) or new.risk == 0 < old.risk:
        return True
    return new.cost < old.cost * (1 - least) and not likelier(old, new)
