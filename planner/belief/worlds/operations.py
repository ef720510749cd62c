"""The task's actions as the search uses them, without those that can never help."""

from collections import defaultdict
from functools import cached_property

from planner.language.model import EffectKind, Operator
from planner.task.conditions import (
    TRUE,
    Condition,
    all_of,
    conjuncts,
    literal_of,
)
from planner.task.dependencies import made_by, needed_by, read_by_effects, relied_on
from planner.task.masks import mask_of
from planner.task.task import Action, Task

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
        return read_by_effects(self.action)

    @cached_property
    def makes(self) -> int:
        """The literals that some effect may bring about."""
        return mask_of(made_by(effect) for effect in self.action.effects if effect.kind is not EffectKind.OBSERVE)

    @cached_property
    def only_looks(self) -> bool:
        return all(effect.kind is EffectKind.OBSERVE for effect in self.action.effects)


def idle(name: str, precondition: Condition = TRUE) -> Operation:
    return Operation(Action(Operator(name), (), precondition, (), ()))


def mark_of(task: Task, atom: int) -> int:
    """A literal past the task's own, which says that the agent has seen the atom since it last changed."""
    return 2 * (len(task.atoms) + atom)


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
