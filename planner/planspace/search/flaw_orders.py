"""Chooses the flaw to repair next. Any choice leads to the same plans, but some far sooner than others."""

from collections.abc import Callable, Sequence
from math import inf

from planner.planspace.partial.additive_heuristic import cost_in
from planner.planspace.partial.conditions import Unknown
from planner.planspace.partial.elements import Open, Threat
from planner.planspace.partial.plan import PartialPlan
from planner.planspace.partial.threats import is_separable
from planner.planspace.refinements.refining import Flaw, flaws, refinements
from planner.planspace.search.ranking import remaining


def choose_flaw(plan: PartialPlan, order: str) -> Flaw | None:
    """None if the plan is complete."""
    threats, opens = plan.threats, plan.opens
    if plan.space.uncertain:
        # An unknown precondition changes the labels, and with them what else is a flaw.
        for need in reversed(opens):
            if isinstance(need.condition, Unknown):
                return need
    if not threats and not opens:
        return next(iter(flaws(plan)), None)
    if order == "paper":
        return threats[-1] if threats else opens[-1]
    if plan.space.lifted and opens:
        threats = tuple(threat for threat in threats if not is_separable(plan, threat))
    if order == "fewest":
        return _fewest(plan, opens + threats)
    return _fewest(plan, threats) if threats else _OPEN_CONDITION[order](plan)


def _ways(plan: PartialPlan, flaw: Threat | Open) -> int:
    """The number of refinements, or nearly, counted quickly."""
    after = plan.after
    if isinstance(flaw, Threat):
        link, step, effect = flaw
        orderings = 2 - (after[link.producer] >> step & 1) - (after[step] >> link.consumer & 1)
        return orderings + bool(effect.conditions) + is_separable(plan, flaw)
    literal = flaw.condition
    if not isinstance(literal, int):
        return len(refinements(plan, flaw))
    reusable = (plan.suppliers.get(literal, 0) & ~after[flaw.step]).bit_count()
    return reusable + (literal in plan.space.start.establishes) + len(plan.space.operators.get(literal, ()))


def _fewest(plan: PartialPlan, among: Sequence[Threat | Open]) -> Threat | Open:
    """The newest of them, unless they are unsafe links with one way out: then the one that settles most others."""
    if len(among) == 1:
        return among[0]
    ways = [_ways(plan, flaw) for flaw in among]
    least = min(ways)
    tied = [flaw for flaw, count in zip(among, ways, strict=True) if count == least]
    last = tied[-1]
    if least != 1 or len(tied) == 1 or not isinstance(last, Threat):
        return last
    after = plan.after
    demoted = after[last.step] >> last.link.consumer & 1
    rivals = (flaw for flaw in tied if isinstance(flaw, Threat) and flaw.link is last.link)
    return (min if demoted else max)(rivals, key=lambda threat: after[threat.step].bit_count())


def _local(opens: Sequence[Open]) -> list[Open]:
    """Those of the step that gained one last."""
    step = opens[-1].step
    return [need for need in opens if need.step == step]


def _hardest(plan: PartialPlan, opens: Sequence[Open]) -> Open:
    local = _local(opens)
    if len(local) == 1:
        return local[0]
    return max(reversed(local), key=lambda need: (_is_outcome(plan, need), remaining(plan, (need,), False)[1]))


def _is_outcome(plan: PartialPlan, need: Open) -> bool:
    """Whether the start step supplies it, but not for certain."""
    effects = plan.space.start.establishes.get(need.condition, ()) if isinstance(need.condition, int) else ()
    return bool(effects and effects[0].conditions)


def _sensing_first(plan: PartialPlan) -> Open:
    """The branches start from where the agent has got to when it decides, and that depends on all that it must see."""
    certain = plan.space.costs.certain
    for opens in (plan.opens, plan.waiting[::-1]):
        if risky := [need for need in opens if cost_in(certain, need.condition) == inf]:
            return _hardest(plan, risky)
    decisions = sum(1 << step for step in plan.branching.decisions) if plan.branching else 0
    ahead = [(plan.after[need.step] & decisions).bit_count() for need in plan.opens]
    return _hardest(plan, [need for need, count in zip(plan.opens, ahead, strict=True) if count == max(ahead)])


_OPEN_CONDITION: dict[str, Callable[[PartialPlan], Flaw]] = {
    "most-work": lambda plan: _hardest(plan, plan.opens),
    "local-fewest": lambda plan: _fewest(plan, _local(plan.opens)),
    "sensing-first": _sensing_first,
}
