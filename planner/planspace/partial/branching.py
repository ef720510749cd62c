"""A partial plan's decisions and labels (5.1.1, 5.1.4)."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from planner.planspace.partial.elements import Link, Open
from planner.planspace.partial.labels import NEVER, Label, Source


class Decision(NamedTuple):
    source: Source
    fail_safe: bool
    tests: dict[int, int]
    """The decision-rules: for each literal, the outcomes whose rule tests it."""


class Reliance(NamedTuple):
    """An unknown precondition, established by a decision for as long as it is needed only within `allowed`."""

    need: Open
    decision: int
    allowed: Label


class _Index(NamedTuple):
    yes: tuple[Label, ...]
    answers: dict[Label, int]


@dataclass(slots=True)
class Branching:
    """What a plan gains with its first decision-step."""

    yes: tuple[Label, ...]
    """The positive labels: where each step is performed. A goal copy's is given, and the others follow from those."""
    decisions: dict[int, Decision] = field(default_factory=dict)
    follows: tuple[tuple[int, int], ...] = ()
    """Pairs of a decision and a step in one of its branches, for whose sake it is made."""
    reliances: tuple[Reliance, ...] = ()
    forbidden: tuple[tuple[int, Link], ...] = ()
    """Steps that are ruled out wherever a link is needed."""
    dormant: tuple[Open, ...] = ()
    """Open conditions that are needed in no contingency at present."""
    passed_over: tuple[tuple[Source, Label], ...] = ()
    """Branches that a later outcome's branch was planned ahead of (6.3)."""
    scopes: dict[Open, Label] = field(default_factory=dict)
    """For a condition that stands for only some of the contingencies of its step, those contingencies."""
    stale: bool = False
    """Labels must be propagated."""
    _index: _Index | None = None

    def copy(self) -> "Branching":
        return replace(self)

    def performed_in(self, label: Label) -> int:
        """The bit set of the steps that are performed in some of these contingencies."""
        index, yes = self._index, self.yes
        # Most refinements add one label at most, so an ancestor's answers nearly serve.
        if index is None or len(yes) > len(index.yes) + 4 or yes[: len(index.yes)] != index.yes:
            index = self._index = _Index(yes, {})
        steps = index.answers.get(label)
        if steps is None:
            steps = index.answers[label] = sum([1 << s for s, own in enumerate(index.yes) if own & label is not NEVER])
        for step in range(len(index.yes), len(yes)):
            steps |= (yes[step] & label is not NEVER) << step
        return steps

    def regardless(self, label: Label) -> Label:
        """Widened to every outcome that a fail-safe decision does not tell apart."""
        for decision in self.decisions.values():
            if decision.fail_safe:
                label = label.forget(decision.source)
        return label
