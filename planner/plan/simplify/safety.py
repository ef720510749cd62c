"""Tells from the steps' effects alone that a causal link is sure to hold.

The verifier can tell that a smaller plan works, but not why. So a plan relies anew only on links that pass these tests.
"""

from collections.abc import Collection, Sequence

from planner.plan.plan import Link, Plan, Step
from planner.plan.simplify.editing import atom_of, opposite
from planner.plan.simplify.labels import is_unknown
from planner.plan.simplify.runs import Runs


def names_source(conditions: Sequence[str], source: str) -> bool:
    return any(condition.startswith(f"(unknown {source} ") for condition in conditions)


def always_supplies(plan: Plan, step: Step, condition: str) -> bool:
    if step.kind != "start":
        return any(condition in effect.postconditions and not effect.conditions for effect in step.effects)
    uncertain = {atom_of(made) for effect in step.effects if effect.conditions for made in effect.postconditions}
    stated = any(condition in effect.postconditions for effect in step.effects)
    linked = any(link.producer == step.id and link.condition == condition for link in plan.links)
    return (stated or linked) and atom_of(condition) not in uncertain


def is_safe(runs: Runs, link: Link, within: int, source: str = "", gone: Collection[str] = ()) -> bool:
    """Whether, in the runs `within`, nothing can undo the link's condition, and no outcome of `source` bears on it."""
    condition, order = link.condition, runs.order
    if is_unknown(condition):
        return not names_source([condition], source)
    atom = atom_of(condition)
    undoing = {atom, opposite(atom)} if condition.startswith("(know-if ") else {opposite(condition)}
    for effect in runs.steps[link.producer].effects:
        if effect.conditions and opposite(condition) in effect.postconditions:
            return False
        if names_source(effect.conditions, source) and condition in effect.postconditions:
            return False
    return not any(
        step.id not in (link.producer, link.consumer, *gone)
        and runs.of[step.id] & within
        and any(undoing.intersection(effect.postconditions) for effect in step.effects)
        and not (order.before(step.id, link.producer) or order.before(link.consumer, step.id))
        for step in runs.steps.values()
    )
