"""A plan as the plain list of actions that other planners and validators use."""

from collections.abc import Mapping

from planner.plan.contingency import Contingency, check
from planner.plan.machine import machine_of
from planner.plan.plan import Plan, Step

# Validators take two events that are closer than this to be at the same moment.
_GAP = 0.01


def to_plain(plan: Plan, contingency: Mapping[str, str] | None = None) -> str:
    """Raises ValueError unless the outcomes given settle every decision on the way."""
    outcomes = contingency or {}
    check(plan, outcomes)
    if plan.status == "incomplete":
        raise ValueError("only a finished plan can be written as a list of actions")
    *steps, end = _run(plan, Contingency(plan, outcomes))
    actions = [step for step in steps if step.kind == "action"]
    lines = [f"; Plan for {plan.problem}"] if plan.problem else []
    lines += (f"; {source} = {outcome}" for source, outcome in outcomes.items())
    lines = [" ".join(line.split()) for line in lines]
    time, timed = 0.0, any(step.duration is not None for step in actions)
    for step in actions:
        stamp, duration = f"{time:.3f}: " * timed, "" if step.duration is None else f" [{_exactly(step.duration)}]"
        lines.append(f"{stamp}({' '.join(step.action)}){duration}")
        time += (step.duration or 0) + _GAP
    return "\n".join([*lines, *["; The plan gives up here."] * (end.kind == "failure"), ""])


def _exactly(number: float) -> str:
    return f"{number:.9f}".rstrip("0").removesuffix(".")


def _run(plan: Plan, contingency: Contingency) -> list[Step]:
    states, number, passed = machine_of(plan), 0, dict[int, Step]()
    while number not in passed:
        state = states[number]
        passed[number] = step = state.step
        exits = set(state.exits)
        if state.tests:
            branches = contingency.branches.get(step.id, ())
            exits = {to for rule, to in zip(step.rules, state.exits, strict=True) if rule.branch in branches} or exits
        if not exits:
            return list(passed.values())
        if len(exits) > 1:
            sources = ", ".join(contingency.open_sources()[:6]) or step.source
            raise ValueError(
                f"a list of actions cannot branch, as step {step.id} does; choose an outcome for {sources}"
            )
        number = exits.pop()
    raise ValueError(f"with these outcomes the plan goes back to step {passed[number].id} for ever")
