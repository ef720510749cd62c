"""The actions that a user can put on an arrow, found by typing any parts of their names."""

from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from planner.editing.editor import Editor
from planner.editing.flows import Arrow
from planner.language.model import EffectKind, fold
from planner.plan.plan import Plan


class Offer(NamedTuple):
    call: tuple[str, ...]
    possible: bool
    looks: bool


class Offers:
    def __init__(self, editor: Editor, plan: Plan, arrow: Arrow) -> None:
        """Raises Refused."""
        self._task, self._arrow = editor.task, arrow
        self._inspection = editor.inspection(plan)
        self._possible = dict.fromkeys(self._inspection.possible(arrow))

    def matching(self, text: str, most: int) -> list[Offer]:
        """With no text, those that are possible. Otherwise these come first, unless the text is a whole action."""
        words = [fold(word) for word in text.replace("(", " ").replace(")", " ").replace(",", " ").split()]
        others = (action.call for action in self._task.actions if words and action.call not in self._possible)
        found = islice((call for call in chain(self._possible, others) if _matches(words, call)), most)
        return [self._offer(call) for call in dict.fromkeys(chain(self._named(words), found))]

    def why_not(self, call: tuple[str, ...]) -> str:
        verdict = self._inspection.why_not(self._arrow, call)
        return verdict.message if verdict else ""

    def _offer(self, call: tuple[str, ...]) -> Offer:
        action = self._task.action(call)
        looks = action is not None and any(effect.kind is EffectKind.OBSERVE for effect in action.effects)
        return Offer(call, call in self._possible, looks)

    def _named(self, words: list[str]) -> Iterator[tuple[str, ...]]:
        """The action that the words spell in full, even if grounding has shown that it can never be performed."""
        problem = self._task.problem
        objects = {fold(name): name for name in problem.objects}
        for operator in problem.domain.operators:
            fits = len(words) == 1 + len(operator.parameters) and all(word in objects for word in words[1:])
            if fits and fold(operator.name) == words[0]:
                yield (operator.name, *(objects[word] for word in words[1:]))


def _matches(words: list[str], call: tuple[str, ...]) -> bool:
    """Each word is part of a later name than the word before it."""
    names = iter(call)
    return all(any(word in fold(name) for name in names) for word in words)
