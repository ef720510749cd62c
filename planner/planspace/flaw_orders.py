"""Chooses the flaw to repair next. Any choice leads to the same plans, but some far sooner than others."""

from collections.abc import Callable, Sequence

from planner.planspace.conditions import Unknown
from planner.planspace.partial import Open, PartialPlan, Threat
from planner.planspace.ranking import estimate
from planner.planspace.refining import Flaw, flaws, refinements
from planner.planspace.threats import is_separable


def choose_flaw(plan: PartialPlan, order: str) -> Flaw | None:
    """None if the plan is complete."""
    opens = plan.opens
    if plan.space.uncertain:
        # An unknown precondition changes the labels, and with them what else is a flaw.
        for need in reversed(opens):
            if isinstance(need.condition, Unknown):
                return need
    if order == "paper":
        if plan.threats or opens:
            return plan.threats[-1] if plan.threats else opens[-1]
    elif plan.threats or opens:
        threats: Sequence[Threat] = plan.threats
        if plan.space.lifted and opens:
            threats = [threat for threat in threats if not is_separable(plan, threat)]
        return _CHOOSERS[order](plan, threats, opens)
    return next(iter(flaws(plan)), None)


def _ways(plan: PartialPlan, flaw: Threat | Open) -> int:
    """The number of refinements, counted quickly."""
    after = plan.after
    if plan.space.lifted:
        return len(refinements(plan, flaw))
    if isinstance(flaw, Threat):
        link, step, effect = flaw
        return 2 - (after[link.producer] >> step & 1) - (after[step] >> link.consumer & 1) + bool(effect.conditions)
    literal = flaw.condition
    if not isinstance(literal, int):
        return len(refinements(plan, flaw))
    reusable = (plan.suppliers.get(literal, 0) & ~after[flaw.step]).bit_count()
    return reusable + (literal in plan.space.start.establishes) + len(plan.space.operators.get(literal, ()))


def _fewest(plan: PartialPlan, among: Sequence[Threat | Open]) -> Threat | Open:
    return among[0] if len(among) == 1 else min(reversed(among), key=lambda flaw: _ways(plan, flaw))


def _local(opens: Sequence[Open]) -> list[Open]:
    step = opens[-1].step
    return [need for need in opens if need.step == step]


def _most_work(plan: PartialPlan, threats: Sequence[Threat], opens: Sequence[Open]) -> Flaw:
    if threats:
        return _fewest(plan, threats)
    return max(reversed(_local(opens)), key=lambda need: estimate(plan, need)[1])


def _local_fewest(plan: PartialPlan, threats: Sequence[Threat], opens: Sequence[Open]) -> Flaw:
    return _fewest(plan, threats or _local(opens))


def _any_fewest(plan: PartialPlan, threats: Sequence[Threat], opens: Sequence[Open]) -> Flaw:
    return _fewest(plan, [*opens, *threats])


_CHOOSERS: dict[str, Callable[[PartialPlan, Sequence[Threat], Sequence[Open]], Flaw]] = {
    "most-work": _most_work,
    "local-fewest": _local_fewest,
    "fewest": _any_fewest,
}
