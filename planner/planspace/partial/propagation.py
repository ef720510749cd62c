"""Propagates labels (5.1.4): positive ones back from the goal copies, negative ones on from the outcomes relied on."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from planner.planspace.partial.branching import Branching
from planner.planspace.partial.elements import Link, Open
from planner.planspace.partial.labels import NEVER, Label, union
from planner.planspace.partial.plan import START, DeadEnd, PartialPlan
from planner.planspace.partial.threats import all_threats


def propagate(plan: PartialPlan) -> None:
    """Brings the positive labels up to date, and with them the flaws that depend on them."""
    branching = plan.branching
    if branching is None:
        return
    branching.stale = False
    positive_labels(plan, branching)
    for (one, first), (other, second) in combinations(branching.decisions.items(), 2):
        if first.source is second.source and branching.yes[one] & branching.yes[other]:
            raise DeadEnd("one source would be decided twice in a contingency")
    lapsed = [r for r in branching.reliances if not plan.label(r.need) <= r.allowed & branching.yes[r.decision]]
    branching.reliances = tuple(reliance for reliance in branching.reliances if reliance not in lapsed)
    opens = [*branching.dormant, *plan.opens, *(reliance.need for reliance in lapsed)]
    branching.dormant = tuple(need for need in (*opens, *plan.waiting) if not plan.label(need))
    plan.waiting = tuple(need for need in plan.waiting if need not in branching.dormant)
    plan.opens = tuple(need for need in opens if need not in branching.dormant)
    _cover_tests(plan, branching)
    plan.threats = all_threats(plan)


def regardless_of_later_decisions(plan: PartialPlan, yes: Sequence[Label], later: int, label: Label) -> Label:
    """A step ahead of a decision cannot wait to hear it: if one branch needs the step, all of them get it."""
    assert plan.branching
    label = plan.branching.regardless(label)
    pending = [(step, d.source) for step, d in plan.branching.decisions.items() if later >> step & 1]
    before = None
    while label is not before:
        before = label
        for step, source in pending:
            if source in label.sources:
                label |= (label & yes[step]).forget(source)
    return label


def negative_labels(
    plan: PartialPlan, forbidden: Iterable[tuple[int, Link]] = ()
) -> tuple[list[Label], dict[Link, Label]]:
    """Where each step, and the effect behind each link, is forbidden or lacks an outcome that it needs."""
    steps = [NEVER] * len(plan.steps)
    links = dict.fromkeys(plan.links, NEVER)
    if plan.branching is None:
        return steps, links
    for step, link in forbidden:
        steps[step] |= plan.label(link.need) - plan.performed(step)
    for need, _, allowed in plan.branching.reliances:
        assert need.serves
        links[need.serves] |= ~allowed & plan.scope(need)
    # A link comes after those into its producer, and after those of the secondary preconditions that serve it.
    for link in sorted(plan.links, key=lambda link: -plan.after[link.consumer].bit_count()):
        links[link] = ruled_out = (links[link] | steps[link.producer]) & plan.scope(link.need)
        if link.need.serves is None:
            steps[link.consumer] |= ruled_out
        elif link.consumer == link.need.serves.producer:
            links[link.need.serves] |= ruled_out
    return steps, links


def positive_labels(plan: PartialPlan, branching: Branching) -> None:
    served: dict[int, list[Open]] = {}
    for link in plan.links:
        served.setdefault(link.producer, []).append(link.need)
    branches: dict[int, list[int]] = {}
    for decision, step in branching.follows:
        branches.setdefault(decision, []).append(step)
    yes = list(branching.yes)
    for step in sorted(range(START + 1, len(yes)), key=lambda step: plan.after[step].bit_count()):
        if step in branches:
            needed = union(yes[other] for other in branches[step]).forget(branching.decisions[step].source)
        elif step in served:
            needed = union(map(plan.label, served[step]))
        else:
            continue
        label = regardless_of_later_decisions(plan, yes, plan.after[step] ^ 1 << step, needed)
        if label is not yes[step]:
            yes[step] = label
            branching.yes = tuple(yes)


def _cover_tests(plan: PartialPlan, branching: Branching) -> None:
    """Some rule must match, so what an outcome's rule tests must hold at the decision whenever it is the outcome.

    Mostly the link that the test is made for sees to that. Where none does, the test is an open condition.
    """
    covered: dict[tuple[int, object], Label] = {}
    needs = [*plan.opens, *plan.waiting, *branching.dormant, *(link.need for link in plan.links)]
    for need in needs:
        if need.step in branching.decisions:
            key = (need.step, need.condition)
            covered[key] = covered.get(key, NEVER) | plan.scope(need)
    for need, decision, _ in branching.reliances:
        assert need.serves
        for literal in plan.bindings.values(need.serves.consumer, need.serves.literal):
            covered[decision, literal] = covered.get((decision, literal), NEVER) | plan.label(need.serves.need)
    for step, (source, _, tests) in branching.decisions.items():
        for literal, outcomes in tests.items():
            if missing := (branching.yes[step] & source.among(outcomes)) - covered.get((step, literal), NEVER):
                plan.opens += (Open(literal, step),)
                branching.scopes = branching.scopes | {plan.opens[-1]: missing}
