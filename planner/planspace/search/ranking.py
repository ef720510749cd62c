"""Ranks partial plans: the lower, the sooner a plan is refined."""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from planner.planspace.partial.additive_heuristic import BLIND, Table, cost_in
from planner.planspace.partial.branching import Branching
from planner.planspace.partial.conditions import Junction, Need, Term, Unknown, know_if
from planner.planspace.partial.elements import Open
from planner.planspace.partial.labels import ALWAYS
from planner.planspace.partial.plan import START, PartialPlan
from planner.planspace.refinements.failure import given_up

_FAILURE = 12
"""The fixed penalty for giving up a goal copy (6.5.6)."""
_OUT_OF_TURN = 2
"""The penalty for planning a later outcome's branch first. More is nearer to systematic search, and misses more."""
_MOST_LOOKS = 6
"""The ways to observe a fact that an estimate compares. More is more exact, and slows every ranking."""


class Ranking(NamedTuple):
    weight: float
    """Of what remains, against the steps so far."""
    reuse: bool = True
    by_branch: bool = False
    """Branches that are not begun count for nothing, and the search is loath to reopen one that is finished."""


BY_NAME = {
    "reuse": Ranking(1),
    "additive": Ranking(1, reuse=False),
    "greedy": Ranking(1.5),
    "branch-by-branch": Ranking(3, by_branch=True),
    "paper": None,
}


def size(plan: PartialPlan) -> int:
    """Its actions and decisions."""
    return len(plan.steps) - 1 - plan.goals.bit_count()


def rank(plan: PartialPlan, ranking: Ranking | None) -> tuple[float, float]:
    """The rank, and the work that remains, which breaks ties."""
    if ranking is None:
        lost = _FAILURE * len(given_up(plan))
        return size(plan) + len(plan.opens) + len(plan.waiting) + len(plan.threats) + lost, 0
    cost, work = remaining(plan, plan.opens, ranking.reuse)
    if plan.branching:
        cost += _surcharge(plan, plan.branching)
        for need in () if ranking.by_branch else plan.waiting:
            more, harder = need.price = need.price or remaining(plan, (need,), ranking.reuse)
            cost += min(more, _FAILURE) if plan.space.options.allow_failure else more
            work += harder
    return size(plan) + ranking.weight * cost, work


def remaining(plan: PartialPlan, opens: Iterable[Open], reuse: bool) -> tuple[float, float]:
    """The additive cost and work of open conditions. With `reuse`, one that a step can still supply costs nothing."""
    cost = work = 0.0
    costs, branching, label = plan.space.costs, plan.branching, ALWAYS
    table, sharing = costs.first_of(label), -1 if reuse else 0
    charged: dict[Need, bool] = {}
    for need in opens:
        if branching:
            label = plan.label(need)
            table, sharing = costs.first_of(label), branching.performed_in(label) if reuse else 0
        if isinstance(need.condition, Unknown):
            assert need.serves
            more, harder = _testing(plan, need.serves.literal, need.serves.consumer, sharing, table), 1.0
        else:
            more, harder = _estimate(plan, need.condition, need.step, sharing, table)
        if more == inf and plan.space.uncertain:
            more, harder = _estimate(plan, need.condition, need.step, sharing, costs.throughout(label))
            more += _OUT_OF_TURN
        work += harder
        if branching and reuse and 0 < more < inf:
            # One new step can supply many consumers, if only one of them destroys what it supplies.
            condition = need.condition
            destroys = condition in plan.steps[need.step].destroys
            if condition in charged and not (destroys and charged[condition]):
                more = 0
            charged[condition] = destroys or charged.get(condition, False)
        cost += more
    return cost, work


def _estimate(plan: PartialPlan, need: Need, step: int, sharing: int, table: Table) -> tuple[float, float]:
    """`sharing` is the bit set of the steps to reckon with: those of the same contingencies."""
    if isinstance(need, int):
        initial, anew, work = table[need]
        if work < inf and (suppliers := plan.suppliers.get(need, 0) & sharing | (initial < inf)):
            suppliers = _unspoilt(plan, need, step, sharing, suppliers)
            if suppliers > 1 << START or (suppliers and not initial):
                return 0, work
            if suppliers:
                return min(anew, _testing(plan, need, step, sharing, table)), work
        if need < 0 and sharing and 1 < anew < inf:
            return min(anew, _looking(plan, need, step, sharing, table)), work
        return anew, work
    if isinstance(need, Unknown):
        return 0, 1
    if isinstance(need, Junction):
        parts = [_estimate(plan, part, step, sharing, table) for part in need.parts]
        if need.all:
            return sum(cost for cost, _ in parts), sum(work for _, work in parts)
        return min(parts, default=(inf, inf))
    return min(_estimate(plan, literal, step, sharing, table) for literal in plan.bindings.values(step, need))


def _testing(plan: PartialPlan, term: Term, step: int, sharing: int, table: Table) -> float:
    """What it costs to rely on an uncertain literal: a look, and a decision unless one tests it already."""
    literal = plan.bindings.values(step, term)[0]
    decisions = plan.branching.decisions.items() if plan.branching else ()
    if literal >> 1 not in plan.space.hidden or any(sharing >> s & 1 and literal in d.tests for s, d in decisions):
        return 0
    return min(BLIND, 1 + _estimate(plan, know_if(literal >> 1), step, sharing, table)[0])


def _looking(plan: PartialPlan, knowledge: int, step: int, sharing: int, table: Table) -> float:
    """A new sensing step mostly needs what the plan has, or is yet to get for the step that relies on the answer."""
    wanted = {need.condition for need in plan.opens}

    def cost(need: Need) -> float:
        if need in wanted:
            return 0
        plain = isinstance(need, int) and need >= 0 and not 0 < table[need][0] < inf
        return _estimate(plan, need, step, sharing, table)[0] if plain else cost_in(table, need)

    looks = plan.space.operators.get(knowledge, ())[:_MOST_LOOKS]
    return min(1 + sum(map(cost, schema.preconditions + effect.conditions)) for schema, effect in looks)


def _unspoilt(plan: PartialPlan, literal: int, consumer: int, sharing: int, suppliers: int) -> int:
    """Those of the suppliers whose link to the consumer would not be sure to be clobbered."""
    after = plan.after
    earlier = ~after[consumer]
    suppliers &= earlier
    clobberers = plan.clobberers.get(literal, 0) & sharing
    if not clobberers:
        return suppliers
    if clobberers >> consumer & 1:
        for producer, rival in plan.consumed.get(literal, ()):
            if sharing >> rival & 1 and rival != consumer:
                suppliers &= ~(1 << producer)
    clobberers &= earlier
    between = 0
    while clobberers and suppliers:
        bit = clobberers & -clobberers
        clobberers ^= bit
        if after[bit.bit_length() - 1] >> consumer & 1:
            between |= bit
    left = suppliers if between else 0
    while left:
        bit = left & -left
        left ^= bit
        if after[bit.bit_length() - 1] & between & ~bit:
            suppliers ^= bit
    return suppliers


def _surcharge(plan: PartialPlan, branching: Branching) -> float:
    """Looking comes before doing everything blindly, which comes before giving up."""
    blind = sum(2 * decision.source.size for decision in branching.decisions.values() if decision.fail_safe)
    return blind + _OUT_OF_TURN * len(branching.passed_over) + _FAILURE * len(given_up(plan))
