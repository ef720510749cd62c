"""Proposes plans in which one branch also serves the outcomes of another (6.5.1)."""

from collections.abc import Iterator
from dataclasses import replace

from planner.plan.plan import Case, Labels, Link, Plan, Step
from planner.plan.simplify.branches import joint_name
from planner.plan.simplify.editing import distinct, with_branches_joined, with_steps, without_steps
from planner.plan.simplify.labels import both, is_within, overlaps, unbarred, widened
from planner.plan.simplify.runs import Runs, branches_of
from planner.plan.simplify.safety import is_safe, names_source


def without_a_branch(runs: Runs) -> Iterator[Plan]:
    """Everywhere, or else only where other decisions went a certain way. The shortest branch is tried first."""
    for decision in runs.decisions:
        naming = [case for step in runs.plan.steps for case in step.when if decision.id in case]
        contexts = [{name: branch for name, branch in case.items() if name != decision.id} for case in naming]
        for context in distinct([{}, *contexts]):
            if not context or _is_separable(runs, decision, context, naming):
                yield from _candidates(runs, decision, context)


def _is_separable(runs: Runs, decision: Step, context: Case, naming: list[Case]) -> bool:
    """Whether the context is a part of the decision's runs, and no branch has a step both in it and out of it."""
    inside = runs.where([context]) & runs.of[decision.id]
    return inside != runs.of[decision.id] and all(
        context.items() <= case.items() or not runs.where([case]) & inside for case in naming
    )


def _candidates(runs: Runs, decision: Step, context: Case) -> Iterator[Plan]:
    later = runs.around(decision.id, later=True)
    taken = {branch: runs.where([context | {decision.id: branch}]) for branch in branches_of(decision)}
    steps = {branch: [step for step in later if runs.of[step.id] & where] for branch, where in taken.items() if where}
    sizes = {branch: sum(step.kind == "action" for step in own) for branch, own in steps.items()}
    failing = {branch for branch, own in steps.items() if any(step.kind == "failure" for step in own)}
    branches = sorted(steps, key=sizes.__getitem__)
    for kept in branches:
        old = _outcomes(runs, decision, context, kept)
        relied_on = _links_behind(runs, {step.id for step in steps[kept]}, taken[kept], old)
        if (
            kept in failing
            or decision.source not in old
            or any(step.source == decision.source for step in steps[kept])
            or not all(is_safe(runs, link, taken[kept], decision.source) for link in relied_on)
        ):
            continue
        for dropped in branches:
            # If the decision stays, a longer branch in the place of a shorter is a loss.
            is_gain = (len(steps) == 2 and not context) or sizes[kept] <= sizes[dropped] or dropped in failing
            if is_gain and any(not runs.of[step.id] & taken[kept] for step in steps[dropped]):
                yield from _redirected(runs, decision, context, kept, dropped, relied_on)


def _outcomes(runs: Runs, decision: Step, context: Case, branch: str) -> Labels:
    return both(decision.yes, runs.outcomes(context | {decision.id: branch}))


def _redirected(
    runs: Runs, decision: Step, context: Case, kept: str, dropped: str, relied_on: list[Link]
) -> Iterator[Plan]:
    plan, source = runs.plan, decision.source
    old, new = (_outcomes(runs, decision, context, branch) for branch in (kept, dropped))
    taken = runs.where([context | {decision.id: kept}])
    later = {step.id for step in runs.around(decision.id, later=True) if runs.of[step.id] & taken}
    stale = [link for link in plan.links if link.consumer in later and overlaps(link.yes, new)]
    if source not in new or not all(
        link in relied_on or is_within(link.yes, new) or not runs.of[link.producer] & taken for link in stale
    ):
        return
    links = [link for link in plan.links if link not in stale or not is_within(link.yes, new)]
    links += [unbarred(replace(link, yes=both(link.yes | {source: new[source]}, new)), new) for link in relied_on]
    involved = later.union(link.producer for link in relied_on)
    relabelled = (_relabelled(runs.steps[name], source, old, new, plan.sources) for name in involved)
    smaller = replace(with_steps(plan, relabelled), links=tuple(links))
    if context:
        moved = (replace(step, when=_moved(step, decision.id, context, kept, dropped)) for step in smaller.steps)
        smaller = with_steps(smaller, moved)
    else:
        smaller = with_branches_joined(smaller, decision, (kept, dropped), kept, joint_name(decision, (kept, dropped)))
    if unreached := {name for name, where in Runs(smaller).of.items() if not where}:
        yield without_steps(smaller, unreached)


def _links_behind(runs: Runs, steps: set[str], taken: int, outcomes: Labels) -> list[Link]:
    """The links that the steps rely on in these runs, directly or through other steps."""
    into: dict[str, list[Link]] = {}
    for link in runs.plan.links:
        if runs.of[link.producer] & taken and overlaps(link.yes, outcomes):
            into.setdefault(link.consumer, []).append(link)
    found, reached = list[Link](), set(steps)
    for name in reversed(runs.steps):
        if name in reached:
            found += into.get(name, ())
            reached.update(link.producer for link in into.get(name, ()))
    return found


def _relabelled(step: Step, source: str, old: Labels, new: Labels, sources: Labels) -> Step:
    # An effect that needs one of the source's outcomes keeps its labels.
    effects = (e if names_source(e.conditions, source) else widened(e, source, old, new, sources) for e in step.effects)
    return replace(widened(step, source, old, new, sources), effects=tuple(effects))


def _moved(step: Step, decision: str, context: Case, kept: str, dropped: str) -> tuple[Case, ...]:
    cases = []
    for case in step.when:
        branch = case.get(decision) if context.items() <= case.items() else None
        cases += [] if branch == dropped else [case, case | {decision: dropped}] if branch == kept else [case]
    return tuple(cases)
