"""Path searches with a purpose of their own: to prove, to climb, and to shorten."""

from collections import Counter
from collections.abc import Generator, Sequence

from planner.belief.estimates.relaxation import Estimate
from planner.belief.search.context import Context, Hop
from planner.belief.search.paths import ALL, PathSearch
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Belief, Branch
from planner.task.conditions import TRUE
from planner.task.dependencies import made_by

_MOST_COMPARED = 30
"""Comparing a belief with more of the earlier ones would prune more, at a cost in the square of their number."""


class ThoroughSearch(PathSearch):
    """Quick to show that there is no plan: it looks whenever it can, and follows one branch of each operation.

    That loses nothing. Looking never hurts, and a belief that has a plan has one in every branch.
    A hopeful search must still follow them all.
    """

    def __init__(self, context: Context, root: Belief) -> None:
        super().__init__(context, root)
        self._alike: dict[int, list[Belief]] = {}

    def _redundant(self, belief: Belief) -> bool:
        if self._context.hopeful:
            return belief in self.expanded
        world = self._context.world
        alike = self._alike.setdefault(belief.known & ~world.unsure, [])
        if belief in self.expanded or any(world.covers(belief, other) for other in alike[-_MOST_COMPARED:]):
            return True
        alike.append(belief)
        return False

    def _take(self, belief: Belief, operation: Operation) -> Sequence[Branch]:
        branches = super()._take(belief, operation)
        return branches if self._context.hopeful else branches[:1]

    def _expand(self, belief: Belief, estimate: Estimate) -> list[Belief]:
        world = self._context.world
        for operation in world.applicable(belief):
            if operation.only_looks and len(world.branches(belief, operation)) > 1:
                return [branch.belief for branch in self._take(belief, operation)]
        return super()._expand(belief, estimate)


class ClimbingSearch(PathSearch):
    """Ends as soon as the shortfall is less than at the root."""

    def __init__(self, context: Context, root: Belief) -> None:
        super().__init__(context, root)
        self._shortfall = context.world.shortfall(root)[:2]

    def nearby(self, depth: int, tries: int) -> Generator[None, None, list[Hop] | None]:
        """Breadth first, with no estimates."""
        layer = [self._root]
        for _ in range(depth):
            reached = len(self._came)
            for belief in layer:
                for operation in self._context.world.applicable(belief):
                    self._take(belief, operation)
                    tries -= 1
                    if self._end or not tries:
                        return self.path_to(self._end) if self._end else None
                    yield
            layer = list(self._came)[reached:]
        return None

    def _arrived(self, belief: Belief) -> bool:
        return self._context.world.shortfall(belief)[:2] < self._shortfall or super()._arrived(belief)


class SparingSearch(PathSearch):
    """Weighted A* over the helpful operations alone, for a path of fewer than `bound` steps."""

    def __init__(self, context: Context, root: Belief, weight: int, bound: int) -> None:
        super().__init__(context, root)
        self._weight, self._bound = weight, bound
        self._lengths: dict[Belief, int] = {}

    def _expand(self, belief: Belief, estimate: Estimate) -> list[Belief]:
        hop, world = self._came[belief], self._context.world
        length = self._lengths[belief] = self._lengths[hop.belief] + 1 if hop else 0
        if length + 1 < self._bound:
            helpful = [operation for operation in estimate.steps if world.allows(belief, operation)]
            needs = Counter(literal for operation in helpful for literal in operation.literals)
            for operation in helpful:
                lost = (made_by(effect) ^ 1 for effect in operation.action.effects if effect.condition is TRUE)
                spoilt = sum(needs[literal] - (literal in operation.literals) for literal in lost)
                rank = (length + self._weight * estimate.cost, estimate.cost, spoilt)
                self.frontier.push(ALL, rank, belief, operation)
        return []
