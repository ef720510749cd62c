"""The flaws that are left when every link is complete and safe, and that would stop an agent executing the plan."""

from collections.abc import Iterator
from typing import NamedTuple

from planner.plan.order import members
from planner.planspace.partial.labels import Source, union
from planner.planspace.partial.plan import PartialPlan
from planner.records import record


class Unbound(NamedTuple):
    """A step that could still be several actions."""

    step: int


class Unplaced(NamedTuple):
    """A step that is needed in only some outcomes of a source, but need not follow the decision about it."""

    step: int
    source: Source
    decision: int | None


@record
class Instantiate:
    step: int
    instance: int

    def apply(self, plan: PartialPlan) -> None:
        plan.instantiate(self.step, self.instance)


@record
class Place:
    """After the decision, or else before it, and then in all its branches."""

    step: int
    decision: int
    after: bool

    def apply(self, plan: PartialPlan) -> None:
        plan.order(*((self.decision, self.step) if self.after else (self.step, self.decision)))


def unbound(plan: PartialPlan) -> Iterator[Unbound]:
    return (Unbound(step) for step, instances in plan.bindings.instances.items() if instances & instances - 1)


def instantiate(plan: PartialPlan, flaw: Unbound) -> list[Instantiate]:
    return [Instantiate(flaw.step, instance) for instance in members(plan.bindings.instances[flaw.step])]


def unplaced(plan: PartialPlan) -> Iterator[Unplaced]:
    """Decisions first, then the earliest steps, since placing a step places those that follow it."""
    if plan.branching is None:
        return
    yes, decisions = plan.branching.yes, plan.branching.decisions
    steps = (step for step, schema in enumerate(plan.steps) if schema.kind != "goal")
    for step in sorted(steps, key=lambda step: (step not in decisions, -plan.after[step].bit_count())):
        for source in yes[step].sources:
            about = [other for other, decision in decisions.items() if decision.source is source]
            untold = yes[step].turns_on(source) - union(yes[other] for other in about if plan.precedes(other, step))
            if untold:
                yield Unplaced(step, source, next((other for other in about if yes[other] & untold), None))


def place(plan: PartialPlan, flaw: Unplaced) -> list[Place]:
    if flaw.decision is None or plan.precedes(flaw.step, flaw.decision):
        return []
    return [Place(flaw.step, flaw.decision, after) for after in (True, False)]
