"""What simplifying did to a plan and why, one change at a time."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from planner.plan.plan import Plan, Step

_MOST_NAMED = 4


class Change(Enum):
    SUPERFLUOUS = "One branch serves the outcomes of another as well (6.5.1)"
    IDENTICAL = "Branches with the same steps become one (6.5.3)"
    TWINS = "Branches share the step that each had a copy of (6.5.4)"
    RULES = "Two rules for one branch become one"
    NEEDLESS = "A step supplies nothing that the plan would lack without it"
    CONFINED = "A step moves into the only branch that needs it"
    ELIMINATION = "When the other rules fail, the last one needs no test of its own"


class Simplification(NamedTuple):
    plan: Plan
    """As it is afterwards."""
    reason: str
    effect: str
    """What became of which steps."""


@dataclass(slots=True)
class Trace:
    """Empty if the plan stayed as it was."""

    simplifications: list[Simplification] = field(default_factory=list)
    names: dict[str, str] = field(default_factory=dict)
    """For each step's id in the given plan, the one that it has here and in the result. Steps that went come last."""


def simplification(change: Change, before: Plan, after: Plan) -> Simplification:
    now = {step.id: step for step in after.steps}
    if gone := [step for step in before.steps if step.id not in now]:
        return Simplification(after, change.value, f"Drop {_named(gone)}")
    reruled = [step for step in before.steps if step.rules != now[step.id].rules]
    moved = [step for step in before.steps if step.yes != now[step.id].yes or step.when != now[step.id].when]
    effect = f"Change the rules of {_named(reruled)}" if reruled else f"Move {_named(moved[:1])}"
    return Simplification(after, change.value, effect)


def _named(steps: Sequence[Step]) -> str:
    names = [f"goal {s.id}" if s.kind == "goal" else f"step {s.id} ({s.title})" for s in steps[:_MOST_NAMED]]
    return ", ".join(names) + (f" and {len(steps) - _MOST_NAMED} more" if len(steps) > _MOST_NAMED else "")
