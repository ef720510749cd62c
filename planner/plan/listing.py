"""A plan as text, in the style of the paper's Appendix A."""

from collections.abc import Iterator

from planner.plan.measures import measures_text
from planner.plan.order import Order
from planner.plan.plan import Labels, Link, Plan, Step
from planner.plurals import counted

_INDENT = " " * 14
_LABEL_COLUMN = 56
_ENDINGS = {
    "solved": "Complete!",
    "partial": "Complete, but it gives up in some contingency.",
    "incomplete": "Incomplete.",
}


def labels_text(labels: Labels) -> str:
    return "".join(f"[{source}: {' '.join(outcomes)}]" for source, outcomes in labels.items())


def size(plan: Plan) -> str:
    return f"{counted(plan.count('action'), 'action')}, {counted(plan.count('decision'), 'decision')}"


def listing(plan: Plan) -> str:
    """Steps go by their ids, in an order in which they can be performed."""
    steps = {step.id: step for step in plan.steps}
    incoming: dict[str, list[Link]] = {name: [] for name in steps}
    for link in plan.links:
        incoming[link.consumer].append(link)
    flaws: dict[str, list[str]] = {name: [] for name in steps}
    for flaw in plan.open_conditions:
        flaws[flaw.step] += _labelled(f"{_INDENT}   ? -> {flaw.condition}   open", flaw.yes, {})
    for unsafe in plan.unsafe_links:
        link = plan.links[unsafe.link]
        flaws[link.consumer].append(f"{_INDENT}   ! {link.condition} is threatened by step {unsafe.threat}")

    lines = [f"Plan for {plan.problem}", ""] if plan.problem else []
    ordered = [steps[name] for name in Order(plan).sequence]
    for step in sorted(ordered, key=lambda step: (step.kind != "start") + (step.kind == "goal")):
        lines += _step_lines(step)
        for link in incoming[step.id]:
            lines += _labelled(f"{_INDENT}{link.producer:>4} -> {link.condition}", {}, link.no)
        lines += [*flaws[step.id], ""]
    return "\n".join([*lines, *filter(None, [measures_text(plan)]), _ENDINGS[plan.status], ""])


def _step_lines(step: Step) -> Iterator[str]:
    if step.kind == "start":
        yield f"Initial {step.id}:"
    else:
        added = "" if step.added is None else f" ({step.added})"
        heading = f"Goal {step.id}:" if step.kind == "goal" else f"Step {step.id:>2}{added}:"
        title = step.kind.upper() if step.kind in ("goal", "failure") else f"({step.title})"
        yield from _labelled(f"{heading:<{len(_INDENT) - 1}} {title}", step.yes, step.no)
    if step.when != ({},):
        cases = (" and ".join(f"{name} took {branch}" for name, branch in case.items()) for case in step.when)
        yield f"{_INDENT}Only if {', or '.join(cases)}" if step.when else f"{_INDENT}Never performed"
    if step.take_all:
        yield f"{_INDENT}Fail-safe: take every branch"
    for rule in step.rules:
        yield f"{_INDENT}{_conjunction(rule.tests)} => [{step.source or step.id}: {rule.branch}]"
    for effect in step.effects:
        context = f"When {_conjunction(effect.conditions)} " if effect.conditions else ""
        if effect.postconditions:
            yield f"{_INDENT}{context}{_conjunction(effect.postconditions)}"


def _conjunction(parts: tuple[str, ...]) -> str:
    return f"(and {' '.join(parts)})" if len(parts) > 1 else parts[0] if parts else "T"


def _labelled(text: str, yes: Labels, no: Labels) -> list[str]:
    labels = [f"{name}: {labels_text(found)}" for name, found in (("YES", yes), ("NO ", no)) if found]
    return [f"{'' if n else text:<{_LABEL_COLUMN}} {label}" for n, label in enumerate(labels)] or [text]
