"""Tells an alternative plan from one that only adds steps that do nothing useful."""

from contextlib import suppress

from planner.planspace.partial.labels import NEVER, Label, union
from planner.planspace.partial.plan import DeadEnd, PartialPlan
from planner.planspace.refinements.deleting import without, without_idle_steps, without_idle_tests
from planner.planspace.refinements.failure import given_up
from planner.planspace.refinements.refining import adds_nothing, refined, refinements
from planner.planspace.search.flaw_orders import choose_flaw
from planner.planspace.wording import Wording
from planner.task.task import Action

_MOST_TRIES = 40
"""The refinements spent on doing without one step. With fewer, more padded plans pass for alternatives."""


def is_padded(plan: PartialPlan) -> bool:
    """Whether the complete plan can lose an action and be completed again, with no contingency doing anything new."""
    for step, schema in reversed(list(enumerate(plan.steps))):
        if schema.kind == "action":
            with suppress(DeadEnd):
                if _completes(without_idle_tests(without(plan, (step,))), plan):
                    return True
    return False


def _completes(shorter: PartialPlan, whole: PartialPlan) -> bool:
    stack, allowed = [shorter], _performances(whole)
    for _ in range(_MOST_TRIES + len(whole.steps)):
        if not stack:
            break
        plan = stack.pop()
        needs = plan.opens + plan.waiting
        # Steps that only supplied the lost one may take its place. If they do not, they are in the way.
        plan = plan if needs else without_idle_steps(plan)
        flaw = needs[-1] if needs else choose_flaw(plan, "fewest")
        if flaw is None:
            nothing_new = all(label <= allowed[action] for action, label in _performances(plan).items())
            if nothing_new and union(given_up(plan)) <= union(given_up(whole)):
                return True
            continue
        for refinement in filter(adds_nothing, reversed(refinements(plan, flaw))):
            with suppress(DeadEnd):
                child = refined(plan, refinement)
                stack += [child] if len(child.steps) == len(plan.steps) else []
    return False


def _performances(plan: PartialPlan) -> dict[Action, Label]:
    found: dict[Action, Label] = {}
    say = Wording(plan)
    for step, schema in enumerate(plan.steps):
        for action in say.actions(step) if schema.kind == "action" else ():
            found[action] = found.get(action, NEVER) | plan.performed(step)
    return found
