"""Proposes plans without a step that does nothing useful, or without it in the runs where it does nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from planner.plan.plan import Link, Plan, Step
from planner.plan.simplify.editing import idle_steps, with_steps, within, without_steps
from planner.plan.simplify.labels import both, joined
from planner.plan.simplify.runs import Runs, branches_of
from planner.plan.simplify.safety import always_supplies, is_safe


def without_a_step(runs: Runs) -> Iterator[Plan]:
    """Without an action whose effects nothing needs, or earlier steps supply as well, nor those that only serve it."""
    plan = runs.plan
    if idle := idle_steps(plan):
        yield without_steps(plan, idle)
    for step in reversed(runs.steps.values()):
        if step.kind == "action":
            with_helpers = idle_steps(plan, {step.id}) - idle | {step.id}
            # A step that only served this one may be the very one to take its place.
            for gone in (with_helpers, {step.id}) if len(with_helpers) > 1 else (with_helpers,):
                orphans = [link for link in plan.links if link.producer == step.id and link.consumer not in idle]
                if (relinked := _relinked(runs, orphans, gone)) is not None:
                    yield relinked


def _relinked(runs: Runs, orphans: Sequence[Link], gone: set[str]) -> Plan | None:
    plan, links = runs.plan, []
    suppliers: dict[str, Step] = {}
    for orphan in orphans:
        needed = runs.of[orphan.producer] & runs.of[orphan.consumer]
        for step in reversed(runs.around(orphan.consumer, later=False)):
            if step.id in gone or needed & ~runs.of[step.id] or not always_supplies(plan, step, orphan.condition):
                continue
            link = replace(orphan, producer=step.id)
            if is_safe(runs, link, needed, gone=gone):
                links.append(link)
                as_needed = replace(step, yes=link.yes)
                suppliers[step.id] = joined(suppliers.get(step.id, step), as_needed, plan.sources)
                break
        else:
            return None
    return without_steps(replace(with_steps(plan, suppliers.values()), links=(*plan.links, *links)), gone)


def with_a_step_confined(runs: Runs) -> Iterator[Plan]:
    """A decision or an action that matters in only one branch of another decision moves into that branch."""
    plan = runs.plan
    useful = dict.fromkeys(runs.steps, 0)
    for link in plan.links:
        useful[link.producer] |= runs.of[link.consumer]
    for case in (case for step in plan.steps for case in step.when):
        for name in case:
            useful[name] |= runs.where([case])
    entries = [{decision.id: branch} for decision in runs.decisions for branch in branches_of(decision)]
    for step in reversed(runs.steps.values()):
        if step.kind not in ("action", "decision") or step.take_all or not runs.of[step.id] & ~useful[step.id]:
            continue
        for entry in entries:
            (other,), taken = entry, runs.where([entry])
            fits = not useful[step.id] & runs.of[step.id] & ~taken and runs.of[step.id] & ~taken
            if fits and useful[step.id] and other != step.id and not runs.order.before(step.id, other):
                outcomes = runs.outcomes(entry)
                cases = tuple(within(entry, step))
                links = (replace(k, yes=both(k.yes, outcomes)) if k.consumer == step.id else k for k in plan.links)
                confined = with_steps(plan, [replace(step, when=cases, yes=both(step.yes, outcomes))])
                yield replace(confined, order=(*plan.order, (other, step.id)), links=tuple(links))
