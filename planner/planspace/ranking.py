"""Ranks partial plans: the lower, the sooner a plan is refined."""

from math import inf

from planner.planspace.conditions import Junction, Need, Unknown
from planner.planspace.costs import Table
from planner.planspace.failure import given_up
from planner.planspace.labels import ALWAYS
from planner.planspace.partial import Branching, Open, PartialPlan

FAILURE = 12
"""The fixed penalty for giving up a goal copy (6.5.6)."""


def _surcharge(plan: PartialPlan, branching: Branching) -> float:
    charge = 2 * len(branching.passed_over) + FAILURE * len(given_up(plan))
    for decision in branching.decisions.values():
        if decision.fail_safe:
            charge += 2 * decision.source.size
    return charge


def size(plan: PartialPlan) -> int:
    """Its actions and decisions."""
    return len(plan.steps) - 1 - plan.goals.bit_count()


def remaining(plan: PartialPlan, opens: tuple[Open, ...], reuse: bool) -> tuple[float, float]:
    """The additive cost and work of the open conditions. With `reuse`, one that a step can supply costs nothing."""
    cost = work = 0.0
    if plan.branching is None and not plan.space.lifted:
        costs, works = plan.space.costs.first_of(ALWAYS)
        suppliers, after = plan.suppliers if reuse else {}, plan.after
        for need in opens:
            literal = need.condition
            if type(literal) is int and costs[literal] < inf:
                work += works[literal]
                if literal not in suppliers or not suppliers[literal] & ~after[need.step]:
                    cost += costs[literal]
            else:
                more, harder = estimate(plan, need, reuse)
                cost += more
                work += harder
        return cost, work
    for need in opens:
        more, harder = estimate(plan, need, reuse)
        cost += more
        work += harder
    return cost, work


def estimate(plan: PartialPlan, need: Open, reuse: bool = False) -> tuple[float, float]:
    label = plan.label(need)
    usable = ~plan.after[need.step] if reuse else 0
    if plan.branching and reuse:
        usable &= plan.branching.performed_in(label)
    cost, work = _estimate(plan, need.condition, need.step, usable, plan.space.costs.first_of(label))
    if work < inf:
        return cost, work
    # It takes another outcome than the one that is next in turn.
    cost, work = _estimate(plan, need.condition, need.step, usable, plan.space.costs.hopeful)
    return cost + 2, work


def _estimate(plan: PartialPlan, need: Need, step: int, usable: int, table: Table) -> tuple[float, float]:
    if isinstance(need, Unknown):
        return 0, 1
    if isinstance(need, Junction):
        parts = [_estimate(plan, part, step, usable, table) for part in need.parts]
        if need.all:
            return sum(cost for cost, _ in parts), sum(work for _, work in parts)
        return min(parts, default=(inf, inf))
    return min(
        (
            0 if plan.suppliers.get(literal, 0) & usable and table.cost[literal] < inf else table.cost[literal],
            table.work[literal],
        )
        for literal in plan.bindings.values(step, need)
    )


def cost_in(table: Table, need: Need) -> float:
    if isinstance(need, Junction):
        costs = [cost_in(table, part) for part in need.parts]
        return sum(costs) if need.all else min(costs, default=inf)
    return table.cost[need] if isinstance(need, int) else 0


def rank(plan: PartialPlan, ranking: str) -> tuple[float, float]:
    """The rank, and the work that remains, which breaks ties."""
    if ranking == "paper":
        return size(plan) + len(plan.opens) + len(plan.waiting) + len(plan.threats), 0
    cost, work = remaining(plan, plan.opens, ranking != "additive")
    if plan.branching:
        more, harder = remaining(plan, plan.waiting, False)
        if plan.space.options.allow_failure:
            more, harder = min(more, FAILURE), min(harder, FAILURE)
        cost += more + _surcharge(plan, plan.branching)
        work += harder
    return size(plan) + (2 * cost if ranking == "greedy" else cost), work
