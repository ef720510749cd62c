"""The steps in which two plans differ."""

from collections import Counter
from difflib import SequenceMatcher
from typing import NamedTuple

from planner.plan.order import Order
from planner.plan.plan import Plan, Step


class Differences(NamedTuple):
    only_first: tuple[Step, ...]
    only_second: tuple[Step, ...]


def differences(first: Plan, second: Plan) -> Differences:
    """A step that both plans have is no difference, wherever it stands. Of several copies, those out of line are."""
    ones, others = _steps(first), _steps(second)
    matcher = SequenceMatcher(None, list(map(_gist, ones)), list(map(_gist, others)), autojunk=False)
    left: list[Step] = []
    right: list[Step] = []
    for tag, begin, end, other_begin, other_end in matcher.get_opcodes():
        if tag != "equal":
            left += ones[begin:end]
            right += others[other_begin:other_end]
    return Differences(_without(left, right), _without(right, left))


def _steps(plan: Plan) -> list[Step]:
    by_id = {step.id: step for step in plan.steps}
    return [by_id[name] for name in Order(plan).sequence if by_id[name].kind not in ("start", "goal")]


def _gist(step: Step) -> tuple[object, ...]:
    """Decisions are alike if they ask about the same facts."""
    asked = {test.removeprefix("(not ").rstrip(")") for rule in step.rules for test in rule.tests}
    return step.kind, step.action, frozenset(asked)


def _without(steps: list[Step], others: list[Step]) -> tuple[Step, ...]:
    spare, kept = Counter(map(_gist, others)), []
    for step in steps:
        spare[_gist(step)] -= 1
        if spare[_gist(step)] < 0:
            kept.append(step)
    return tuple(kept)
