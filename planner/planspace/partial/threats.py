"""Finds the unsafe links (5.1.2): a new link against the steps, and a new step against the links."""

from collections.abc import Iterable, Sequence

from planner.planspace.partial.elements import Link, Threat
from planner.planspace.partial.plan import PartialPlan


def threats_among(plan: PartialPlan, links: Iterable[Link], steps: Sequence[int]) -> tuple[Threat, ...]:
    """Those that the order allows. `is_unsafe` has the last word."""
    found: list[Threat] = []
    after, schemas = plan.after, plan.steps
    clobberers: dict[int, list[int]] = {}
    for link in links:
        literal = link.literal
        for value in (literal,) if isinstance(literal, int) else plan.bindings.values(link.consumer, literal):
            if value not in clobberers:
                clobberers[value] = [step for step in steps if value in schemas[step].clobbers]
            for step in clobberers[value]:
                if not (after[step] >> link.producer | after[link.consumer] >> step) & 1:
                    found += [Threat(link, step, effect) for effect in schemas[step].clobbers[value]]
    return tuple(dict.fromkeys(found) if plan.space.lifted else found)


def threats_by(plan: PartialPlan, step: int) -> tuple[Threat, ...]:
    clobbers, lifted = plan.steps[step].clobbers, plan.space.lifted
    return threats_among(
        plan, plan.links if lifted else [link for link in plan.links if link.literal in clobbers], (step,)
    )


def all_threats(plan: PartialPlan) -> tuple[Threat, ...]:
    threats, disabled = threats_among(plan, plan.links, range(len(plan.steps))), set(plan.disabled)
    return tuple(threat for threat in threats if threat not in disabled)


def is_unsafe(plan: PartialPlan, threat: Threat) -> bool:
    link, step, effect = threat
    if (plan.after[step] >> link.producer | plan.after[link.consumer] >> step) & 1:
        return False
    if plan.space.lifted and not plan.bindings.can_unify(link.consumer, link.literal, step, effect.literal):
        return False
    if plan.branching is None or shares_contingency(plan, threat):
        return True
    # A step is skipped wherever it is not needed, so it is harmless already. The paper rules it out all the same.
    unsettled = plan.space.options.classic and (step, link) not in plan.branching.forbidden
    return unsettled and bool(plan.performed(step) and plan.label(link.need))


def shares_contingency(plan: PartialPlan, threat: Threat) -> bool:
    return bool(plan.performed(threat.step) & plan.label(threat.link.need))


def is_separable(plan: PartialPlan, threat: Threat) -> bool:
    link, step, effect = threat
    return plan.space.lifted and not plan.bindings.must_unify(link.consumer, link.literal, step, effect.literal)
