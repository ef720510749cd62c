"""Tells an alternative plan from one that only adds steps that do nothing useful."""

from contextlib import suppress

from planner.planspace.deleting import relied_on, without, without_idle_steps
from planner.planspace.flaw_orders import choose_flaw
from planner.planspace.partial import DeadEnd, PartialPlan
from planner.planspace.refining import adds_nothing, refined, refinements

_MOST_TRIES = 60


def is_padded(plan: PartialPlan) -> bool:
    """Whether the complete plan can lose an action and be completed again, with the same rules and no new step."""
    tests = relied_on(plan)
    sources = {decision.source.step for decision in plan.branching.decisions.values()} if plan.branching else set()
    for step, schema in reversed(list(enumerate(plan.steps))):
        if schema.kind == "action" and step not in sources:
            with suppress(DeadEnd):
                shorter = without(plan, (step,))
                # What only supplied the step may be in the way, or may be able to take its place.
                shortest = without_idle_steps(shorter)
                if _completes(shortest, tests) or (shortest is not shorter and _completes(shorter, tests)):
                    return True
    return False


def _completes(plan: PartialPlan, tests: dict[int, dict[int, int]]) -> bool:
    stack = [plan]
    for _ in range(_MOST_TRIES + len(plan.steps)):
        if not stack:
            break
        plan = stack.pop()
        flaw = choose_flaw(plan, "fewest")
        if flaw is None:
            if relied_on(plan) == tests:
                return True
            continue
        for refinement in filter(adds_nothing, reversed(refinements(plan, flaw))):
            try:
                child = refined(plan, refinement)
            except DeadEnd:
                continue
            if len(child.steps) == len(plan.steps):
                stack.append(child)
    return False
