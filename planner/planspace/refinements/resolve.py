"""Resolve (Figure 14): every way to protect an unsafe link."""

from collections.abc import Iterator
from typing import TypeAlias

from planner.planspace.partial.conditions import Need, Unknown, conjuncts, is_knowledge, join, negation
from planner.planspace.partial.elements import Threat
from planner.planspace.partial.plan import PartialPlan
from planner.planspace.partial.threats import is_separable, shares_contingency
from planner.records import record


@record
class Separate:
    """Step 2. The other ways make the two conditions codesignate, so that no plan is reached twice."""

    threat: Threat

    def apply(self, plan: PartialPlan) -> None:
        _bind(plan, self.threat, same=False)
        plan.disabled += (self.threat,)
        plan.threats = tuple(threat for threat in plan.threats if threat != self.threat)


@record
class Demote:
    """Step 3."""

    threat: Threat

    def apply(self, plan: PartialPlan) -> None:
        _bind(plan, self.threat)
        plan.order(self.threat.step, self.threat.link.producer)


@record
class Promote:
    """Step 4."""

    threat: Threat

    def apply(self, plan: PartialPlan) -> None:
        _bind(plan, self.threat)
        plan.order(self.threat.link.consumer, self.threat.step)


@record
class Preserve:
    """Step 5a: the negation of the clobbering effect's secondary preconditions becomes an open condition."""

    threat: Threat
    condition: Need

    def apply(self, plan: PartialPlan) -> None:
        link, step, _ = self.threat
        _bind(plan, self.threat)
        plan.order(link.producer, step)
        plan.order(step, link.consumer)
        plan.disabled += (self.threat,)
        plan.threats = tuple(threat for threat in plan.threats if threat != self.threat)
        plan.add_opens(conjuncts(self.condition), step, link)


@record
class ForbidClobberer:
    """Step 5b: the clobbering step is ruled out of the contingencies that need the link."""

    threat: Threat

    def apply(self, plan: PartialPlan) -> None:
        assert plan.branching
        plan.branching.forbidden += ((self.threat.step, self.threat.link),)


class ForbidSupported(Preserve):
    """Step 5c: what the link supports is ruled out of the outcomes in which it is clobbered.

    So it relies on the other outcomes, and establishing that strengthens their decision-rules (4.2.4).
    """

    __slots__ = ()


Resolution: TypeAlias = Separate | Demote | Promote | Preserve | ForbidClobberer


def resolve(plan: PartialPlan, threat: Threat) -> Iterator[Resolution]:
    link, step, effect = threat
    if plan.branching and not shares_contingency(plan, threat):
        # This costs nothing, and the threat comes back if the step is ever needed there.
        yield ForbidClobberer(threat)
        return
    if is_separable(plan, threat):
        yield Separate(threat)
    if not plan.after[link.producer] >> step & 1:
        yield Demote(threat)
    if not plan.after[step] >> link.consumer & 1:
        yield Promote(threat)
    if effect.conditions:
        if known := [need for need in effect.conditions if not isinstance(need, Unknown)]:
            yield Preserve(threat, join(False, map(negation, known)))
        # No rule can test that something is still known.
        if not is_knowledge(link.literal):
            yield from (ForbidSupported(threat, negation(u)) for u in effect.conditions if isinstance(u, Unknown))


def _bind(plan: PartialPlan, threat: Threat, same: bool = True) -> None:
    if plan.space.lifted:
        plan.bind(threat.link.consumer, threat.link.literal, threat.step, threat.effect.literal, same)
