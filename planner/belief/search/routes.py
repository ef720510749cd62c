"""Finds a path from a belief to a solved one by trying searches in turn, the cheapest first and a complete one last."""

from planner.belief.search.context import Context, Hop
from planner.belief.search.paths import PathSearch
from planner.belief.search.shortcuts import Shortcuts
from planner.belief.search.shortening import looking_late, shortened
from planner.belief.search.special_paths import ClimbingSearch, SparingSearch, ThoroughSearch
from planner.belief.trampoline import Work
from planner.belief.worlds.world import Belief

# A patience is the number of beliefs after which a search gives way to the next.
_REJOINING_PATIENCE = 40
"""More would make plans smaller, by longer detours."""
_CLIMBING_PATIENCE = 2000
"""For one rise of a climb. More gets over wider plateaus, and delays the complete search."""
_OPTIMISTIC_PATIENCE = 400
"""More gives plans with fewer observations, and delays the proof that there is none."""
_NEARBY = 200
"""The operations tried, breadth first, for a shorter way up one rise."""
_IMPROVING_EFFORT, _IMPROVING_PATIENCE = 1_000_000, 2000
"""Time traded for a shorter classical plan: beliefs times the size of the relaxed task, and beliefs."""
_WEIGHTS = (5, 2, 1)
"""Of weighted A*: each finds shorter paths than the last, more slowly."""


class Router:
    def __init__(self, context: Context) -> None:
        self._context = context
        self.search: PathSearch | None = None
        self.shortcuts = Shortcuts(context)
        self._climbed: list[Hop] = []
        self._can_look = any(operation.only_looks for operation in context.world.operations)

    def so_far(self) -> list[Hop]:
        return self._climbed + self.search.path_to(self.search.latest) if self.search else []

    def route(self, belief: Belief, share: float = 0) -> Work[list[Hop] | None]:
        """`share` is that of the contingencies that come here. On failure, the beliefs met are assumed dead ends."""
        dead_ends = self._context.dead_ends
        leaned_on = dead_ends.leaned_on
        path = yield from self._find(belief)
        if path is None:
            assert self.search
            dead_ends.assume(self.search.expanded)
        else:
            path = yield from shortened(self._context, path)
            if not self._context.world.task.uncertain:
                path = yield from self._improved(path)
            elif share:
                path = yield from self.shortcuts.cheapest(path, share)
            path = looking_late(self._context, path)
            dead_ends.leaned_on = leaned_on
        return path

    def _find(self, belief: Belief) -> Work[list[Hop] | None]:
        context = self._context
        if context.world.shortfall(belief).of_goal:
            path = yield from self._climb(belief)
            self._climbed = []
            if path is not None:
                return path
        attempts = [(PathSearch(context, belief, rejoin=True), _REJOINING_PATIENCE)] if context.solved else []
        attempts.append((PathSearch(context, belief), _OPTIMISTIC_PATIENCE if self._can_look else 0))
        for self.search, patience in attempts:
            if (path := (yield from self.search.run(patience))) is not None or self.search.exhausted:
                return path
        self.search = ThoroughSearch(context, belief)
        return (yield from self.search.run())

    def _improved(self, path: list[Hop]) -> Work[list[Hop]]:
        """Where the path is the whole plan, a fixed effort goes into finding a shorter one."""
        context = self._context
        patience = min(_IMPROVING_EFFORT // context.relaxation.size, _IMPROVING_PATIENCE)
        for weight in _WEIGHTS:
            if patience < len(path):
                break
            search = SparingSearch(context, path[0].belief, weight, len(path))
            if other := (yield from search.run(patience)):
                path = min(path, (yield from shortened(context, other)), key=len)
            patience -= len(search.expanded)
        return path

    def _climb(self, belief: Belief) -> Work[list[Hop] | None]:
        """Lessens the shortfall again and again, and never goes back."""
        context = self._context
        while not context.solved.find(belief):
            unmet = context.world.shortfall(belief).of_goal
            self.search = ClimbingSearch(context, belief) if unmet else PathSearch(context, belief)
            if (path := (yield from self.search.run(_CLIMBING_PATIENCE))) is None:
                return None
            if unmet and len(path) > 3:
                path = (yield from ClimbingSearch(context, belief).nearby(len(path) - 1, _NEARBY)) or path
            self.search = None
            self._climbed += path
            belief = path[-1].branch.belief
        return _without_loops(self._climbed)


def _without_loops(path: list[Hop]) -> list[Hop]:
    leaving = {hop.belief: hop for hop in path}
    direct = [leaving[path[0].belief]]
    while hop := leaving.get(direct[-1].branch.belief):
        direct.append(hop)
    return direct
