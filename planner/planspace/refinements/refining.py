"""A plan's flaws, and the refinements that repair each: the moves that both the search and the workbench make."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TypeAlias

from planner.planspace.partial.conditions import Junction, Unknown
from planner.planspace.partial.elements import Open, Threat
from planner.planspace.partial.plan import PartialPlan
from planner.planspace.partial.propagation import propagate
from planner.planspace.partial.threats import is_unsafe
from planner.planspace.refinements.decisions import Decide, establish_unk
from planner.planspace.refinements.establish import Choose, NewStep, ReuseStep, choose, establish_pre
from planner.planspace.refinements.failure import Discriminate, GiveUp, Overlap, discriminate, give_up, overlaps
from planner.planspace.refinements.finishing import (
    Instantiate,
    Place,
    Unbound,
    Unplaced,
    instantiate,
    place,
    unbound,
    unplaced,
)
from planner.planspace.refinements.resolve import Resolution, resolve

Flaw: TypeAlias = Threat | Open | Unbound | Unplaced | Overlap
Refinement: TypeAlias = Resolution | ReuseStep | NewStep | Choose | Decide | GiveUp | Instantiate | Place | Discriminate

Route: TypeAlias = tuple[tuple[int, int], ...]
"""The way to a partial plan. Each pair is a place in `flaws`, then a place in that flaw's `refinements`."""


def flaws(plan: PartialPlan) -> tuple[Flaw, ...]:
    """A plan with none is complete."""
    return plan.threats + plan.opens + plan.waiting or tuple(_last_flaws(plan))


def _last_flaws(plan: PartialPlan) -> Iterator[Flaw]:
    return chain(unbound(plan), unplaced(plan), overlaps(plan))


def refinements(plan: PartialPlan, flaw: Flaw) -> Sequence[Refinement]:
    if isinstance(flaw, Open):
        return [*establish(plan, flaw), *give_up(plan, flaw)] if plan.waiting else establish(plan, flaw)
    if isinstance(flaw, Threat):
        return list(resolve(plan, flaw))
    if isinstance(flaw, Unbound):
        return instantiate(plan, flaw)
    return place(plan, flaw) if isinstance(flaw, Unplaced) else discriminate(plan, flaw)


def establish(plan: PartialPlan, need: Open) -> Sequence[Refinement]:
    """Establish (Figure 15)."""
    if isinstance(need.condition, Unknown):
        return establish_unk(plan, need, need.condition)
    if isinstance(need.condition, Junction):
        return choose(need, need.condition)
    return establish_pre(plan, need, need.condition)


def refined(plan: PartialPlan, refinement: Refinement) -> PartialPlan:
    """Raises DeadEnd."""
    child = plan.copy()
    refinement.apply(child)
    return settled(child)


def settled(plan: PartialPlan) -> PartialPlan:
    """Ends a change to a fresh copy: propagates labels, and forgets the threats that are past."""
    if plan.branching and plan.branching.stale:
        propagate(plan)
    if plan.threats:
        plan.threats = tuple([threat for threat in plan.threats if is_unsafe(plan, threat)])
    return plan


def adds_nothing(refinement: Refinement) -> bool:
    """Whether it makes do with the steps that the plan has."""
    return not isinstance(refinement, NewStep | GiveUp) and not (
        isinstance(refinement, Decide) and refinement.step is None
    )


def follow(plan: PartialPlan, route: Route) -> PartialPlan:
    for flaw, choice in route:
        plan = refined(plan, refinements(plan, flaws(plan)[flaw])[choice])
    return plan
