"""Proposes plans without a needless branch (6.5.1) or step.

The verifier can tell that such a plan works, but not why. So a plan is proposed only if each link that it relies on
anew is plainly safe from what the steps' effects say.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import permutations

from planner.plan.plan import Link, Plan, Step
from planner.plan.simplify.branches import joint_name
from planner.plan.simplify.editing import atom_of, idle_steps, opposite, with_branches_joined, with_steps, without_steps
from planner.plan.simplify.labels import is_unknown, joined, serves, widened
from planner.plan.simplify.runs import Runs, branches_of


def without_a_branch(runs: Runs) -> Iterator[Plan]:
    """Where one branch would also do for the outcomes of another. The shortest is tried first."""
    for decision in runs.decisions:
        steps = {branch: _steps_of(runs, decision, branch) for branch in branches_of(decision)}
        sizes = {branch: sum(step.kind == "action" for step in own) for branch, own in steps.items()}
        for kept, dropped in permutations(sorted(steps, key=sizes.__getitem__), 2):
            gives_up = any(step.kind == "failure" for step in steps[kept])
            rescues = any(step.kind == "failure" for step in steps[dropped])
            # If other branches remain, a longer one in the place of a shorter is a loss.
            is_gain = len(steps) == 2 or sizes[kept] <= sizes[dropped] or rescues
            if is_gain and not gives_up and (plan := _redirected(runs, decision, kept, dropped, steps[kept])):
                yield plan


def _steps_of(runs: Runs, decision: Step, branch: str) -> list[Step]:
    taken = runs.where([{decision.id: branch}])
    return [step for step in runs.around(decision.id, later=True) if runs.of[step.id] & taken]


def _redirected(runs: Runs, decision: Step, kept: str, dropped: str, steps: Sequence[Step]) -> Plan | None:
    plan, source = runs.plan, decision.source
    old, new = (
        [name for rule in decision.rules if rule.branch == branch for name in rule.outcomes.get(source, ())]
        for branch in (kept, dropped)
    )
    if not (old and new) or any(step.kind == "decision" and step.source == source for step in steps):
        return None
    taken = runs.where([{decision.id: kept}])
    involved = {step.id for step in steps}
    relied_on: set[int] = set()
    for name in reversed(runs.steps):
        for number, link in enumerate(plan.links if name in involved else ()):
            if link.consumer == name and runs.of[link.producer] & taken and serves(link, source, old):
                if not _is_safe(runs, link, taken, source):
                    return None
                relied_on.add(number)
                involved.add(link.producer)

    def relabelled(step: Step) -> Step:
        # An effect that needs one of the source's outcomes keeps its labels.
        effects = (
            e if _names(e.conditions, source) else widened(e, source, old, new, plan.sources) for e in step.effects
        )
        return replace(widened(step, source, old, new, plan.sources), effects=tuple(effects))

    links = (
        widened(link, source, old, new, plan.sources) if n in relied_on else link for n, link in enumerate(plan.links)
    )
    smaller = replace(with_steps(plan, (relabelled(runs.steps[name]) for name in involved)), links=tuple(links))
    smaller = with_branches_joined(smaller, decision, (kept, dropped), kept, joint_name(decision, (kept, dropped)))
    return without_steps(smaller, {name for name, where in Runs(smaller).of.items() if not where})


def _names(conditions: Sequence[str], source: str) -> bool:
    return any(condition.startswith(f"(unknown {source} ") for condition in conditions)


def without_a_step(runs: Runs) -> Iterator[Plan]:
    """Without an action whose effects nothing needs, or earlier steps supply as well, nor those that only serve it."""
    plan = runs.plan
    if idle := idle_steps(plan):
        yield without_steps(plan, idle)
    for step in reversed(runs.steps.values()):
        if step.kind != "action":
            continue
        gone = idle_steps(plan, {step.id}) - idle | {step.id}
        orphans = [link for link in plan.links if link.producer == step.id and link.consumer not in gone]
        # A step that only served this one may be the very one to take its place.
        for left_out in (gone, {step.id}) if len(gone) > 1 else (gone,):
            if relinked := _relinked(runs, orphans, left_out):
                yield relinked


def _relinked(runs: Runs, orphans: Sequence[Link], gone: set[str]) -> Plan | None:
    plan, links = runs.plan, []
    suppliers: dict[str, Step] = {}
    for orphan in orphans:
        needed = runs.of[orphan.producer] & runs.of[orphan.consumer]
        for step in reversed(runs.around(orphan.consumer, later=False)):
            link = replace(orphan, producer=step.id)
            if step.id in gone or needed & ~runs.of[step.id] or not _supplies(plan, step, link.condition):
                continue
            if _is_safe(runs, link, needed, gone=gone):
                links.append(link)
                if step.kind == "action":
                    suppliers[step.id] = joined(
                        suppliers.get(step.id, step), replace(step, yes=link.yes, no=link.no), plan.sources
                    )
                break
        else:
            return None
    smaller = without_steps(with_steps(plan, suppliers.values()), gone)
    return replace(smaller, links=(*smaller.links, *links))


def _supplies(plan: Plan, step: Step, condition: str) -> bool:
    """Whether the step makes the condition true, whatever the outcomes."""
    if step.kind != "start":
        return any(condition in effect.postconditions and not effect.conditions for effect in step.effects)
    uncertain = {atom_of(made) for effect in step.effects if effect.conditions for made in effect.postconditions}
    stated = any(condition in effect.postconditions for effect in step.effects)
    linked = any(link.producer == step.id and link.condition == condition for link in plan.links)
    return (stated or linked) and atom_of(condition) not in uncertain


def _is_safe(runs: Runs, link: Link, within: int, source: str = "", gone: Collection[str] = ()) -> bool:
    """Whether, in the runs `within`, nothing can undo the link's condition, and no outcome of `source` bears on it."""
    condition, order = link.condition, runs.order
    if is_unknown(condition):
        return not _names([condition], source)
    atom = atom_of(condition)
    undoing = {atom, opposite(atom)} if condition.startswith("(know-if ") else {opposite(condition)}
    for step in runs.steps.values():
        if step.id == link.producer:
            bearing = {condition, *undoing}
            if any(_names(e.conditions, source) and bearing.intersection(e.postconditions) for e in step.effects):
                return False
            if any(e.conditions and opposite(condition) in e.postconditions for e in step.effects):
                return False
        elif (
            step.id != link.consumer
            and step.id not in gone
            and runs.of[step.id] & within
            and any(undoing.intersection(effect.postconditions) for effect in step.effects)
            and not (order.before(step.id, link.producer) or order.before(link.consumer, step.id))
        ):
            return False
    return True
