"""Which literals a ground action makes, and which it relies on."""

from collections.abc import Callable

from planner.language.model import EffectKind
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
    literal_of,
)
from planner.task.masks import either_way, mask_of
from planner.task.task import Action, GroundEffect, Task


def stated_literals(task: Task) -> int:
    """The mask of the state before the start step."""
    return mask_of(literal_of(atom, atom in task.facts) for atom in range(len(task.atoms)))


def read_by_effects(action: Action) -> int:
    """The mask of the atoms in the conditions of its effects, either way."""
    return either_way(atom for effect in action.effects for atom in atoms_in(effect.condition))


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


def given(condition: Condition, known: int) -> Condition:
    """The condition without the literals that are known either way."""

    def answer(leaf: Condition) -> bool | None:
        return bool(known >> leaf & 1) if isinstance(leaf, int) and known >> (leaf & ~1) & 3 else None

    return settled(condition, answer)
