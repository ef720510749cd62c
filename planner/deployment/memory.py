"""What an executor knows without the task: what it was told, kept up to date by the effects saved with the steps."""

from collections.abc import Iterable, Mapping
from contextlib import suppress

from planner.language.model import fold
from planner.plan.plan import Plan, Step
from planner.task.literals import parse_literal


class Memory:
    def __init__(self, plan: Plan) -> None:
        self._values: dict[str, bool] = {}
        for step in plan.steps:
            if step.kind == "start":
                self.perform(step)

    def learn(self, facts: Mapping[str, bool]) -> bool:
        self._values.update((fold(atom), value) for atom, value in facts.items())
        return True

    def matches(self, tests: Iterable[str]) -> bool | None:
        """None if it cannot tell."""
        answers = set(map(self._value, tests))
        return False if False in answers else None if None in answers else True

    def perform(self, step: Step) -> None:
        """A fact that the step may have changed is forgotten, so that an old answer never decides a new question."""
        if not step.effects:
            self._values.clear()
        changes: dict[str, dict[bool, bool | None]] = {}
        for effect in step.effects:
            if (happens := self.matches(effect.conditions)) is False:
                continue
            for atom, value in filter(None, map(_literal, effect.postconditions)):
                # An effect with variables is one for each object, and which objects it takes is not saved.
                alike = (known for known in self._values if _predicate(known) == _predicate(atom))
                for changed in alike if "?" in atom else [atom]:
                    ways = changes.setdefault(changed, {})
                    ways[value] = ways.get(value) or (None if "?" in atom else happens)
        for atom, ways in changes.items():
            was, added, deleted = self._values.pop(atom, None), ways.get(True, False), ways.get(False, False)
            if added or (was and deleted is False):
                self._values[atom] = True
            elif added is False and (deleted or was is False):
                self._values[atom] = False

    def _value(self, text: str) -> bool | None:
        atom, positive = _literal(text) or ("", True)
        return self._values[atom] == positive if atom in self._values else None


def _literal(text: str) -> tuple[str, bool] | None:
    with suppress(ValueError):
        return parse_literal(fold(text))
    return None


def _predicate(atom: str) -> str:
    return atom[1:-1].split()[0]
