"""Takes steps and links out of a partial plan, and reopens what depended on them."""

from collections.abc import Collection, Iterable, Iterator

from planner.plan.order import members
from planner.planspace.partial.branching import Branching
from planner.planspace.partial.conditions import atom_of, is_knowledge, know_if
from planner.planspace.partial.elements import Link, Open
from planner.planspace.partial.labels import ALWAYS, NEVER, Label, Source
from planner.planspace.partial.plan import PartialPlan
from planner.planspace.partial.schemas import Schema
from planner.planspace.partial.threats import all_threats, threats_among
from planner.planspace.refinements.refining import settled

Orderings = tuple[tuple[int, int], ...]


def without(
    plan: PartialPlan, steps: Iterable[int] = (), links: Collection[Link] = (), kept: Orderings = ()
) -> PartialPlan:
    """Of the order, only `kept` and what the remaining links need is left. Raises DeadEnd."""
    result, doomed = plan.copy(), set(steps)
    if result.branching:
        _drop_decisions(result, result.branching, doomed)
    _drop_links(result, doomed, links)
    result.steps = tuple(Schema(None) if step in doomed else schema for step, schema in enumerate(plan.steps))
    gone = sum(1 << step for step in doomed)
    result.goals &= ~gone
    result.suppliers = {literal: some & ~gone for literal, some in plan.suppliers.items()}
    result.clobberers = {literal: some & ~gone for literal, some in plan.clobberers.items()}
    result.consumed = {}
    for step in doomed:
        result.bindings = result.bindings.without(step)
    needed = [pair for pair in (*kept, *_reasons(result)) if doomed.isdisjoint(pair)]
    result.after = (-1, *(1 << s if plan.goals >> s & 1 else 1 << s | result.goals for s in range(1, len(plan.steps))))
    for first, second in needed:
        if first != second and plan.precedes(first, second):
            result.order(first, second)
    if result.branching:
        result.branching.stale = True
    result.threats = all_threats(result)
    return settled(result)


def without_idle_steps(plan: PartialPlan, kept: Orderings = ()) -> PartialPlan:
    """Without the actions that supply nothing."""
    while True:
        used = {link.producer for link in plan.links if plan.label(link.need)}
        used |= {decision.source.step for decision in plan.branching.decisions.values()} if plan.branching else set()
        idle = [step for step, schema in enumerate(plan.steps) if schema.kind == "action" and step not in used]
        if not idle:
            return plan
        plan = without(plan, idle, kept=kept)


def relied_on(plan: PartialPlan) -> dict[int, dict[int, int]]:
    """The tests that each decision needs for the sake of the plan's links."""
    tests: dict[int, dict[int, int]] = {step: {} for step in plan.branching.decisions} if plan.branching else {}
    for need, step, allowed in plan.branching.reliances if plan.branching else ():
        assert plan.branching
        assert need.serves
        if need.serves.consumer != step:
            literal = plan.bindings.values(need.serves.consumer, need.serves.literal)[0]
            outcomes = allowed.outcomes(plan.branching.decisions[step].source)
            tests[step][literal] = tests[step].get(literal, 0) | outcomes
    return tests


def without_idle_tests(plan: PartialPlan, kept: Orderings = ()) -> PartialPlan:
    """Without the tests that no link relies on, and so without the need to know them."""
    if plan.branching is None:
        return plan
    plan, tests = plan.copy(), relied_on(plan)
    assert plan.branching
    decisions = plan.branching.decisions
    decisions = plan.branching.decisions = {
        s: d if d.fail_safe else d._replace(tests=tests[s]) for s, d in decisions.items()
    }
    asked = {(step, know_if(atom_of(test))) for step, decision in decisions.items() for test in decision.tests}

    def is_idle(need: Open) -> bool:
        if need.step not in decisions or not isinstance(need.condition, int):
            return False
        if is_knowledge(need.condition):
            return (need.step, need.condition) not in asked
        return not plan.scope(need) <= decisions[need.step].source.among(tests[need.step].get(need.condition, 0))

    plan = without(plan, links=[link for link in plan.links if is_idle(link.need)], kept=kept)
    plan.opens = tuple(need for need in plan.opens if not is_idle(need))
    return without(plan, kept=kept)


def _drop_decisions(plan: PartialPlan, branching: Branching, doomed: set[int]) -> None:
    """A decision goes with the step of its source. Its first branch is left, to serve for all of them."""
    yes = list(branching.yes)
    decisions = dict(branching.decisions)
    while step := next((s for s, d in decisions.items() if s in doomed or d.source.step in doomed), None):
        source = decisions.pop(step).source
        region = yes[step] if any(other.source is source for other in decisions.values()) else ALWAYS
        merged = [_first_branch(label, source, region) for label in yes]
        doomed |= {other for other, label in enumerate(merged) if yes[other] and not label}
        yes = merged
        branching.scopes = {need: _first_branch(scope, source, region) for need, scope in branching.scopes.items()}
        doomed.add(step)
    branching.yes = tuple(NEVER if step in doomed else label for step, label in enumerate(yes))
    branching.decisions = decisions
    branching.follows = tuple(pair for pair in branching.follows if doomed.isdisjoint(pair))
    branching.passed_over = ()


def _first_branch(label: Label, source: Source, region: Label) -> Label:
    return label - region | (label & region & source.among(1)).forget(source)


def _drop_links(plan: PartialPlan, doomed: set[int], links: Collection[Link]) -> None:
    broken: dict[Link, None] = {}

    def survives(need: Open) -> bool:
        return need.step not in doomed and need.serves not in broken

    for link in plan.links:
        if link in links or link.producer in doomed or not survives(link.need):
            broken[link] = None
    plan.links = tuple(link for link in plan.links if link not in broken)
    plan.disabled = tuple(t for t in plan.disabled if t.link not in broken and t.step not in doomed)
    reopened = [link.need for link in broken]
    met = [link.need for link in plan.links]
    if branching := plan.branching:
        reopened += [reliance.need for reliance in branching.reliances if reliance.decision in doomed]
        branching.reliances = tuple(r for r in branching.reliances if r.decision not in doomed and survives(r.need))
        branching.forbidden = tuple(
            (s, link) for s, link in branching.forbidden if s not in doomed and link not in broken
        )
        branching.dormant = tuple(filter(survives, branching.dormant))
        met += [*branching.dormant, *(reliance.need for reliance in branching.reliances)]
    # A disjunction is open again once nothing is left of the part that was chosen.
    committed = {origin for need in met for origin in _origins(need)}
    undone = {origin for need in reopened for origin in _origins(need)} - committed
    opens = (
        [need, *(origin for origin in _origins(need) if origin in undone)][-1] for need in (*plan.opens, *reopened)
    )
    plan.opens = tuple(filter(survives, dict.fromkeys(opens)))
    plan.waiting = tuple(need for need in plan.waiting if survives(need) and undone.isdisjoint(_origins(need)))


def _origins(need: Open) -> Iterator[Open]:
    while need.origin:
        need = need.origin
        yield need


def _reasons(plan: PartialPlan) -> Iterator[tuple[int, int]]:
    """The pairs that a link, a threat or a decision could need in order."""
    yield from ((link.producer, link.consumer) for link in plan.links)
    unordered = plan.copy()
    unordered.after = tuple(1 << step for step in range(len(plan.steps)))
    for threat in threats_among(unordered, plan.links, range(len(plan.steps))):
        for end in (threat.link.producer, threat.link.consumer):
            if threat in plan.disabled or end == threat.link.producer:
                yield threat.step, end
            if threat in plan.disabled or end == threat.link.consumer:
                yield end, threat.step
    if plan.branching:
        for step, decision in plan.branching.decisions.items():
            yield decision.source.step, step
            followers = members(plan.after[step])
            yield from ((step, other) for other in followers if decision.source in plan.performed(other).sources)
        yield from ((step, need.serves.consumer) for need, step, _ in plan.branching.reliances if need.serves)
