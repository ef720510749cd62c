"""Branches that rejoin (6.5.4): a condition may have one link in some contingencies and another in the rest."""

from math import inf

from planner.plan.order import members
from planner.planspace.partial.additive_heuristic import cost_in
from planner.planspace.partial.elements import Link, Open
from planner.planspace.partial.labels import Label, Source
from planner.planspace.partial.plan import PartialPlan


def restrict(plan: PartialPlan, need: Open, dropped: Label, parts: list[Label]) -> None:
    """The need's link no longer serves in `dropped`. There the condition is open again, in each of `parts`."""
    assert plan.branching
    scope = plan.scope(need)
    rest = {Open(need.condition, need.step, need.serves, need.origin): scope & part for part in parts}
    plan.branching.scopes = plan.branching.scopes | rest | {need: scope - dropped}
    plan.waiting = (*rest, *plan.waiting)


def rejoining_links(plan: PartialPlan, link: Link, source: Source, dropped: Label) -> list[Link]:
    """The first links downstream of one that cannot serve in `dropped` whose conditions can be had there otherwise.

    None if only the goal is left to share, since a goal copy does as well, or if the way leads through a decision.
    """
    tables = [plan.space.costs.throughout(dropped & source.among(1 << n)) for n in members(dropped.outcomes(source))]
    found, seen, todo = [], {link}, [link]
    while todo:
        lost = todo.pop()
        kind = plan.steps[lost.consumer].kind
        attainable = lost is not link and all(cost_in(table, lost.literal) < inf for table in tables)
        if attainable or kind == "goal":
            found.append(lost)
        elif kind == "decision":
            return []
        else:
            serves = lost.need.serves
            for later in [serves] if serves else (other for other in plan.links if other.producer == lost.consumer):
                if later not in seen and plan.label(later.need) & dropped:
                    seen.add(later)
                    todo.append(later)
    return found if any(plan.steps[cut.consumer].kind != "goal" for cut in found) else []
