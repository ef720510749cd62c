"""Makes one step of the copies that different branches have of it, so that branches rejoin (6.5.4, 8.2).

No run performs two of the copies, so each run still has the steps and the links that it had.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace

from planner.plan.plan import Case, Labels, Plan, Step, StepEffect
from planner.plan.simplify.editing import distinct, within
from planner.plan.simplify.labels import joined, with_sources_renamed
from planner.plan.simplify.runs import Runs


def with_twins_merged(runs: Runs) -> Plan | None:
    """Merges one set of twins, the latest first. None if there is none."""
    alike: dict[Hashable, list[Step]] = {}
    for step in reversed(runs.steps.values()):
        if step.kind != "start" and not step.take_all and runs.of[step.id]:
            alike.setdefault((_deed(step), step.source), []).append(step)
    for steps in alike.values():
        if len(steps) > 1 and (twins := next((found for found in _twins(runs, steps) if len(found) > 1), None)):
            return _merged(runs.plan, twins[::-1])
    return None


def _deed(step: Step) -> Hashable:
    return step.kind, step.action, frozenset(_tests(step).values())


def _tests(decision: Step) -> dict[str, Hashable]:
    """What leads to each branch."""
    rules: dict[str, set[Hashable]] = {}
    for rule in decision.rules:
        outcomes = frozenset(name for names in rule.outcomes.values() for name in names)
        rules.setdefault(rule.branch, set()).add((frozenset(rule.tests), outcomes or rule.branch))
    return {branch: frozenset(own) for branch, own in rules.items()}


def _twins(runs: Runs, steps: Sequence[Step]) -> Iterator[list[Step]]:
    """Only sets that leave the plan easy to follow: the same steps come after each, or every branch has one."""
    if steps[0].kind in ("goal", "failure"):
        lasts = {step.id: _last_steps(runs, step) for step in steps}
        for step in steps:
            own = lasts[step.id]
            rejoined = {name for name in own if any(d.kind == "decision" for d in runs.around(name, later=False))}
            yield _apart(runs, (other for other in steps if lasts[other.id] == own or lasts[other.id] & rejoined))
        return
    futures: dict[Hashable, list[Step]] = {}
    for step in steps:
        later = Counter(_deed(other) for other in runs.around(step.id, later=True) if other.kind != "goal")
        futures.setdefault(frozenset(later.items()), []).append(step)
    for group in futures.values():
        yield from (_apart(runs, group[first:]) for first in range(len(group) - 1))
    for decision in runs.decisions:
        inside = [step for step in steps if not runs.of[step.id] & ~runs.of[decision.id]]
        for found in (_apart(runs, inside), _apart(runs, reversed(inside))[::-1]):
            if sum(runs.of[step.id] for step in found) == runs.of[decision.id]:
                yield found


def _last_steps(runs: Runs, end: Step) -> set[str]:
    actions = [step.id for step in runs.around(end.id, later=False) if step.kind == "action"]
    followed = 0
    for name in actions:
        followed |= runs.order.ancestors[runs.order.index[name]]
    return {name for name in actions if not followed >> runs.order.index[name] & 1}


def _apart(runs: Runs, steps: Iterable[Step]) -> list[Step]:
    """As many of the steps as share no run, and are not ordered with each other."""
    order, found = runs.order, []
    taken = ordered = 0
    for step in steps:
        number = order.index[step.id]
        if not (runs.of[step.id] & taken or ordered >> number & 1):
            found.append(step)
            taken |= runs.of[step.id]
            ordered |= order.ancestors[number] | order.descendants[number]
    return found


def _merged(plan: Plan, twins: Sequence[Step]) -> Plan:
    kept = twins[0]
    sources = {old: new for twin in twins[1:] for old, new in zip(twin.sources, kept.sources, strict=False)}
    plan = with_sources_renamed(plan, sources)
    ids = {twin.id: kept.id for twin in twins}
    named = {tests: branch for branch, tests in _tests(kept).items()}
    branches = {(twin.id, branch): named[tests] for twin in twins for branch, tests in _tests(twin).items()}

    def renamed(case: Case) -> Case:
        return {ids.get(name, name): branches.get((name, branch), branch) for name, branch in case.items()}

    steps = {step.id: step for step in plan.steps}
    for step in plan.steps:
        if any(name in ids for case in step.when for name in case):
            cases = step.when
            for twin in twins:
                # The branch of one twin must not come to mean the same branch of the others.
                cases = distinct(new for old in cases for new in (within(old, twin) if twin.id in old else [old]))
            steps[step.id] = replace(step, when=distinct(new for old in cases if len(new := renamed(old)) == len(old)))
    for twin in twins[1:]:
        steps[kept.id] = _both(steps[kept.id], steps.pop(twin.id), plan.sources)
    links = (
        replace(link, producer=ids.get(link.producer, link.producer), consumer=ids.get(link.consumer, link.consumer))
        if link.producer in ids or link.consumer in ids
        else link
        for link in plan.links
    )
    order = dict.fromkeys((ids.get(before, before), ids.get(after, after)) for before, after in plan.order)
    return replace(plan, steps=tuple(steps.values()), order=tuple(order), links=tuple(links))


def _both(one: Step, other: Step, sources: Labels) -> Step:
    effects: dict[Hashable, StepEffect] = {}
    for effect in (*one.effects, *other.effects):
        key = effect.postconditions, effect.conditions
        effects[key] = joined(effects.get(key, effect), effect, sources)
    return replace(
        joined(one, other, sources),
        when=distinct([*one.when, *other.when]),
        effects=tuple(effects.values()),
        preconditions=tuple(condition for condition in one.preconditions if condition in other.preconditions),
        bindings={name: value for name, value in one.bindings.items() if other.bindings.get(name) == value},
    )
