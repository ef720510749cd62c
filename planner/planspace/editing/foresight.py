"""Sees that a refinement leads nowhere, although it can be made.

Every flaw must be repaired in the end. So a plan is a dead end if one of its flaws has no refinement, and a flaw with
just one may as well be repaired at once, to see what comes of that.
"""

from contextlib import suppress

from planner.planspace.partial.plan import DeadEnd, PartialPlan
from planner.planspace.refinements.refining import Flaw, flaws, refined, refinements
from planner.planspace.wording import describe_flaw

_MOST_FORCED = 8
"""More forced moves would find deeper dead ends, and delay the list of refinements."""


def doom(parent: PartialPlan, child: PartialPlan) -> str:
    """Why nothing completes the child, if that is plain from the flaws that it has and its parent had not."""
    old, plan = set(flaws(parent)), child
    for _ in range(_MOST_FORCED):
        forced = None
        for flaw in flaws(plan):
            if flaw not in old:
                repairs = _two_repairs(plan, flaw)
                if not repairs:
                    text = describe_flaw(plan, flaw)
                    return f"nothing could then repair the {text[0].lower()}{text[1:]}"
                forced = forced or (None if repairs[1:] else repairs[0])
        if forced is None:
            break
        plan = forced
    return ""


def _two_repairs(plan: PartialPlan, flaw: Flaw) -> list[PartialPlan]:
    repairs: list[PartialPlan] = []
    for refinement in refinements(plan, flaw):
        with suppress(DeadEnd):
            repairs.append(refined(plan, refinement))
        if len(repairs) == 2:
            break
    return repairs
