"""Finds a path from a belief to a solved one by trying searches in turn, the cheapest first and a complete one last."""

from planner.belief.ground import Ground, Hop
from planner.belief.paths import PathSearch
from planner.belief.shortening import looking_late, shortened
from planner.belief.variants import ClimbingSearch, SparingSearch, ThoroughSearch
from planner.belief.work import Work
from planner.belief.world import Belief

_REJOINING_PATIENCE = 40
_CLIMBING_PATIENCE = 2000
_OPTIMISTIC_PATIENCE = 400
_NEARBY = 200
_IMPROVING_EFFORT = 1_000_000
_IMPROVING_PATIENCE = 2000
_WEIGHTS = (5, 2, 1)


class Router:
    def __init__(self, ground: Ground) -> None:
        self._ground = ground
        self.search: PathSearch | None = None
        self._climbed: list[Hop] = []
        self._can_look = any(operation.only_looks for operation in ground.world.operations)

    def so_far(self) -> list[Hop]:
        return self._climbed + self.search.path_to(self.search.latest) if self.search else []

    def route(self, belief: Belief) -> Work[list[Hop] | None]:
        """On failure, the beliefs that it met are assumed to be dead ends."""
        dead_ends = self._ground.dead_ends
        leaned_on = dead_ends.leaned_on
        path = yield from self._find(belief)
        if path is None:
            assert self.search
            dead_ends.assume(self.search.expanded)
        else:
            path = looking_late(self._ground, (yield from shortened(self._ground, path)))
            if not self._ground.world.task.uncertain:
                path = yield from self._improved(path)
            dead_ends.leaned_on = leaned_on
        return path

    def _find(self, belief: Belief) -> Work[list[Hop] | None]:
        ground = self._ground
        if ground.world.shortfall(belief).of_goal:
            path = yield from self._climb(belief)
            self._climbed = []
            if path is not None:
                return path
        attempts = [(PathSearch(ground, belief, rejoin=True), _REJOINING_PATIENCE)] if ground.solved else []
        attempts.append((PathSearch(ground, belief), _OPTIMISTIC_PATIENCE if self._can_look else 0))
        for self.search, patience in attempts:
            if (path := (yield from self.search.run(patience))) is not None or self.search.exhausted:
                return path
        self.search = ThoroughSearch(ground, belief)
        return (yield from self.search.run())

    def _improved(self, path: list[Hop]) -> Work[list[Hop]]:
        """Where the path is the whole plan, a fixed effort goes into finding a shorter one."""
        ground = self._ground
        patience = min(_IMPROVING_EFFORT // ground.relaxation.size, _IMPROVING_PATIENCE)
        for weight in _WEIGHTS:
            if patience < len(path):
                break
            search = SparingSearch(ground, path[0].belief, weight, len(path))
            if other := (yield from search.run(patience)):
                path = min(path, (yield from shortened(ground, other)), key=len)
            patience -= len(search.expanded)
        return path

    def _climb(self, belief: Belief) -> Work[list[Hop] | None]:
        """Lessens the shortfall again and again, and never goes back."""
        ground = self._ground
        while not ground.solved.find(belief):
            unmet = ground.world.shortfall(belief).of_goal
            self.search = ClimbingSearch(ground, belief) if unmet else PathSearch(ground, belief)
            if (path := (yield from self.search.run(_CLIMBING_PATIENCE))) is None:
                return None
            if unmet and len(path) > 3:
                path = (yield from ClimbingSearch(ground, belief).nearby(len(path) - 1, _NEARBY)) or path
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
