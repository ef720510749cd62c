"""The order in which to work on the literals of a goal (after Koehler and Hoffmann 2000).

One comes before another if it seems impossible to make it without undoing the other: a tower is built from the bottom.
Relaxed plans cannot see this, since nothing is undone in them. The order is a guess, and only guides the search.
"""

from collections import defaultdict
from functools import cache, reduce
from operator import and_
from typing import NamedTuple

from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import World
from planner.language.model import EffectKind
from planner.task.conditions import TRUE, Condition, conjuncts
from planner.task.dependencies import made_by
from planner.task.masks import literals_in, mask_of, opposite

# Every pair of literals is tried, so a larger goal would take longer to order than the order saves.
_MOST_LITERALS = 200
# How many steps back the needs of a literal are followed. More finds more orderings, and more false ones.
_DEPTH = 2


class _Way(NamedTuple):
    """One effect of an operation, with those that come with it."""

    needs: int
    undoes: int


class Agenda:
    def __init__(self, world: World) -> None:
        self._makers: dict[int, list[tuple[Operation, Condition]]] = defaultdict(list)
        self._ways: dict[int, list[_Way]] = {}
        self._at_start = world.stated | world.unsure | world.start.makes
        goals = world.goal.literals if 1 < len(world.goal.literals) <= _MOST_LITERALS else []
        for operation in world.operations if goals else ():
            for effect in operation.action.effects:
                if effect.kind is not EffectKind.OBSERVE:
                    self._makers[made_by(effect)].append((operation, effect.condition))
        before = {goal: self._before(goal, goals) for goal in goals if goal in self._makers}
        for middle in before:
            for goal, earlier in before.items():
                if earlier >> middle & 1:
                    before[goal] |= before[middle]
        self._earlier = {
            goal: strictly
            for goal, earlier in before.items()
            if (strictly := mask_of(each for each in literals_in(earlier) if not before[each] >> goal & 1))
        }

    def __bool__(self) -> bool:
        return bool(self._earlier)

    def deferred(self, known: int) -> int:
        """The literals of the goal whose turn has not come, whether they hold or not."""
        return mask_of(goal for goal, earlier in self._earlier.items() if earlier & known != earlier)

    def _before(self, goal: int, others: list[int]) -> int:
        false = reduce(and_, (way.undoes for way in self._ways_to(goal)))

        def usable(way: _Way, depth: int) -> bool:
            if way.needs & false or way.undoes >> goal & 1:
                return False
            return not depth or all(achievable(need, depth - 1) for need in literals_in(way.needs))

        @cache
        def achievable(literal: int, depth: int = _DEPTH) -> bool:
            if literal not in self._makers:
                return bool(self._at_start >> literal & 1)
            return any(usable(way, depth) for way in self._ways_to(literal))

        while regained := mask_of(each for each in literals_in(false) if each in self._makers and achievable(each)):
            false ^= regained
            achievable.cache_clear()
        return mask_of(other for other in others if other != goal and other in self._makers and not achievable(other))

    def _ways_to(self, literal: int) -> list[_Way]:
        if literal not in self._ways:
            self._ways[literal] = [_way(*maker) for maker in self._makers.get(literal, ())]
        return self._ways[literal]


def _way(operation: Operation, condition: Condition) -> _Way:
    effects = (e for e in operation.action.effects if e.condition is TRUE or e.condition == condition)
    made = mask_of(made_by(effect) for effect in effects if effect.kind is not EffectKind.OBSERVE)
    needs = operation.needs | mask_of(part for part in conjuncts(condition) if isinstance(part, int))
    return _Way(needs, opposite(made) & ~made)
