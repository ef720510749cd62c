"""What ground actions can bring about, when effects never undo each other."""

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import replace

from planner.language.model import EffectKind
from planner.task.conditions import FALSE, AllOf, AnyOf, Condition, all_of, any_of, conjuncts, literal_of
from planner.task.task import Action, GroundEffect


class Reach:
    """`certain` says whether an atom is true in every initial state. Any other is false in some."""

    def __init__(self, certain: Callable[[int], bool]) -> None:
        self._certain = certain
        self._reached: set[int] = set()
        self._queue: deque[int] = deque()
        self._waiting: dict[int, list[Action | GroundEffect]] = {}
        self.usable: set[Action] = set()
        # Effects are shared between actions, and known here by their ids.
        self._offered: set[int] = set()
        self._intact: set[int] = set()

    def add(self, literal: int) -> None:
        if literal not in self._reached:
            self._reached.add(literal)
            self._queue.append(literal)

    def offer(self, item: Action | GroundEffect) -> None:
        """Takes the action or effect if its condition is reached, or else has it wait. The caller keeps it alive."""
        missing = self._missing(item.precondition if isinstance(item, Action) else item.condition)
        if missing:
            for literal in missing:
                self._waiting.setdefault(literal, []).append(item)
        elif isinstance(item, GroundEffect):
            if item.kind is not EffectKind.OBSERVE:
                self.add(literal_of(item.atom, item.kind is EffectKind.ADD))
        elif item not in self.usable:
            self.usable.add(item)
            for effect in () if self._offered.issuperset(map(id, item.effects)) else item.effects:
                if id(effect) not in self._offered:
                    self._offered.add(id(effect))
                    self.offer(effect)

    def spread(self) -> Iterator[int]:
        """Each literal that is newly reached, once whatever waited for it has been offered again."""
        while self._queue:
            literal = self._queue.popleft()
            for item in {id(each): each for each in self._waiting.pop(literal, ())}.values():
                self.offer(item)
            yield literal

    def holds(self, literal: int) -> bool:
        if literal & 1 and literal not in self._reached and not self._certain(literal >> 1):
            self._reached.add(literal)
        return literal in self._reached

    def _missing(self, condition: Condition) -> list[int]:
        """Nothing if the condition is reached; otherwise literals of which it needs at least one."""
        if isinstance(condition, int):
            return [] if self.holds(condition) else [condition]
        if isinstance(condition, AllOf) and not self._reached.issuperset(condition.parts):
            return next(filter(None, map(self._missing, condition.parts)), [])
        if isinstance(condition, AnyOf):
            each = [self._missing(part) for part in condition.parts]
            return [literal for missing in each for literal in missing] if all(each) else []
        return []

    def possible(self, condition: Condition) -> Condition:
        """The condition without the literals that never hold."""
        if isinstance(condition, int):
            return condition if self.holds(condition) else FALSE
        if isinstance(condition, (AllOf, AnyOf)):
            parts = tuple(map(self.possible, condition.parts))
            if parts != condition.parts:
                return all_of(parts) if isinstance(condition, AllOf) else any_of(parts)
        return condition

    def trimmed(self, action: Action) -> Action:
        """Without what never holds or happens. Call it once nothing more is reached."""
        if action.extra_costs:
            costs = ((self.possible(condition), amount) for condition, amount in action.extra_costs)
            action = replace(action, extra_costs=tuple(cost for cost in costs if cost[0] is not FALSE))
        precondition, effects = action.precondition, action.effects
        if not self._reached.issuperset(conjuncts(precondition)):
            precondition = self.possible(precondition)
        if not self._intact.issuperset(map(id, effects)):
            effects = tuple(filter(None, map(self._trimmed_effect, effects)))
        if precondition is action.precondition and effects == action.effects:
            return action
        return replace(action, precondition=precondition, effects=effects)

    def _trimmed_effect(self, effect: GroundEffect) -> GroundEffect | None:
        if id(effect) in self._intact or (condition := self.possible(effect.condition)) is effect.condition:
            self._intact.add(id(effect))
            return effect
        return None if condition is FALSE else GroundEffect(effect.kind, effect.atom, condition)
