"""The task's actions as the search uses them, without those that can never help."""

from collections import defaultdict
from collections.abc import Callable
from functools import cached_property

from planner.belief.masks import either_way, mask_of
from planner.language.model import EffectKind, Operator
from planner.task.conditions import (
    FALSE,
    TRUE,
    AllOf,
    AnyOf,
    Condition,
    Know,
    Outcome,
    all_of,
    any_of,
    atoms_in,
    conjuncts,
    literal_of,
)
from planner.task.task import Action, GroundEffect, Task

_NEWS = -1


class Operation:
    """Masks are as wide as the task has literals, so each is made only when it is first needed."""

    def __init__(self, action: Action) -> None:
        self.action = action
        parts = conjuncts(action.precondition)
        self.literals = [part for part in parts if isinstance(part, int)]
        self.rest = TRUE if len(parts) == len(self.literals) else all_of(p for p in parts if not isinstance(p, int))
        """What the precondition asks beyond `literals`."""

    @cached_property
    def needs(self) -> int:
        return mask_of(self.literals)

    @cached_property
    def reads(self) -> int:
        """The atoms in the conditions of its effects, either way."""
        return either_way(atom for effect in self.action.effects for atom in atoms_in(effect.condition))

    @cached_property
    def only_looks(self) -> bool:
        return all(effect.kind is EffectKind.OBSERVE for effect in self.action.effects)


def idle(name: str, precondition: Condition = TRUE) -> Operation:
    return Operation(Action(Operator(name), (), precondition, (), ()))


def mark_of(task: Task, atom: int) -> int:
    """A literal past the task's own, which says that the agent has seen the atom since it last changed."""
    return 2 * (len(task.atoms) + atom)


def made_by(effect: GroundEffect) -> int:
    return 2 * effect.atom + (effect.kind is not EffectKind.ADD)


def needed_by(condition: Condition) -> list[int]:
    """The literals whose loss could make the condition false."""
    if isinstance(condition, int):
        return [condition]
    found = []
    for part in condition.parts if isinstance(condition, AllOf | AnyOf) else (condition,):
        if isinstance(part, int):
            found.append(part)
        elif isinstance(part, Know):
            found += (2 * part.atom, 2 * part.atom + 1)
        elif not isinstance(part, Outcome):
            found += needed_by(part)
    return found


def relied_on(action: Action) -> list[int]:
    """The literals whose loss could change whether the action can be performed, or what it does."""
    found = needed_by(action.precondition)
    for effect in action.effects:
        if effect.condition is not TRUE:
            found += (2 * atom + sign for atom in atoms_in(effect.condition) for sign in (0, 1))
    return found


def settled(condition: Condition, answer: Callable[[int | Know | Outcome], bool | None]) -> Condition:
    """The condition without the parts that `answer` decides."""
    if isinstance(condition, AllOf | AnyOf):
        join = all_of if isinstance(condition, AllOf) else any_of
        return join(settled(part, answer) for part in condition.parts) if condition.parts else condition
    value = answer(condition)
    return condition if value is None else TRUE if value else FALSE


def useful_operations(task: Task, hidden: frozenset[int]) -> list[Operation]:
    """Those that observe or change a hidden atom, or make a literal that the goal or another of them needs."""
    makers: dict[int, list[Action]] = defaultdict(list)
    for action in task.actions:
        for effect in action.effects:
            if effect.kind is not EffectKind.OBSERVE:
                makers[made_by(effect)].append(action)
            elif effect.atom in hidden or (hidden and effect.condition is not TRUE):
                makers[_NEWS].append(action)
    useful: set[Action] = set()
    todo = [_NEWS, *needed_by(task.goal), *(literal_of(atom, value) for atom in hidden for value in (True, False))]
    while todo:
        for action in makers.pop(todo.pop(), ()):
            if action not in useful:
                useful.add(action)
                todo += relied_on(action)
    return [Operation(action) for action in task.actions if action in useful]
