"""The things in a plan that can be pointed at."""

from collections import Counter
from typing import Literal, TypeAlias

from planner.plan.plan import Plan
from planner.records import record

PartKind: TypeAlias = Literal["step", "link", "open", "unsafe", "order", "next", "branch", "fold", "signpost"]


@record
class Part:
    kind: PartKind
    step: str = ""
    """A step, the earlier of two, the decision of a branch or a fold, or the step that a signpost names."""
    other: str = ""
    """The later step of an ordering or of an arrow in the flowchart (`next`), or the name of a branch."""
    index: int = -1
    """The place of a link, an open condition or an unsafe link in the plan's list of them."""


def step_part(name: str) -> Part:
    return Part("step", name)


def belongs(part: Part, plan: Plan) -> bool:
    counts = {"link": len(plan.links), "open": len(plan.open_conditions), "unsafe": len(plan.unsafe_links)}
    if part.kind in counts:
        return 0 <= part.index < counts[part.kind]
    names = {step.id for step in plan.steps}
    return part.step in names and (part.kind not in ("order", "next") or part.other in names)


def branches_at(part: Part, plan: Plan) -> list[tuple[str, str]]:
    """The branch that a part stands for, or those of a decision."""
    if part.kind in ("branch", "fold"):
        return [(part.step, part.other)]
    rules = (rule for step in plan.steps if step_part(step.id) == part for rule in step.rules)
    return list(dict.fromkeys((part.step, rule.branch) for rule in rules))


def changes(plan: Plan, parent: Plan) -> frozenset[Part]:
    """What a plan has that its parent lacks."""
    mine, theirs = _identities(plan), set(_identities(parent).values())
    return frozenset(part for part, identity in mine.items() if identity not in theirs)


def counterpart(part: Part, old: Plan, new: Plan) -> Part | None:
    """The same thing in a related plan, where it may have another index."""
    identity = _identities(old).get(part)
    return next((found for found, other in _identities(new).items() if other == identity), None)


def _identities(plan: Plan) -> dict[Part, object]:
    # A refinement may bind a condition's variables, so conditions go by their predicate and their turn.
    found: dict[Part, object] = {}
    turns: Counter[tuple[str, ...]] = Counter()

    def add(part: Part, *identity: str) -> None:
        turns[part.kind, *identity] += 1
        found[part] = (part.kind, identity, turns[part.kind, *identity])

    for step in plan.steps:
        add(step_part(step.id), step.id, step.kind, *step.action[:1])
        found.update((part, part) for part in (Part("branch", step.id, rule.branch) for rule in step.rules))
    for number, link in enumerate(plan.links):
        add(Part("link", index=number), link.producer, link.consumer, _predicate(link.condition))
    for number, flaw in enumerate(plan.open_conditions):
        add(Part("open", index=number), flaw.step, _predicate(flaw.condition))
    for number, unsafe in enumerate(plan.unsafe_links):
        link = plan.links[unsafe.link]
        add(Part("unsafe", index=number), link.producer, link.consumer, _predicate(link.condition), unsafe.threat)
    found.update((part, part) for part in (Part("order", *pair) for pair in plan.order))
    return found


def _predicate(condition: str) -> str:
    return " ".join(word.rstrip(")") for word in condition.split() if word.startswith("("))
