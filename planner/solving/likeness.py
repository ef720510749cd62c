"""Tells when two plans are the same but for their step numbers."""

from collections import Counter
from collections.abc import Hashable

from planner.plan.order import Order
from planner.plan.plan import Plan, Step


def likeness(plan: Plan) -> Hashable:
    """Equal for plans that perform the same actions, after the same tests, in the same order."""
    steps = {step.id: step for step in plan.steps}

    def branch(decision: str, name: str) -> Hashable:
        return frozenset(frozenset(rule.tests) for rule in steps[decision].rules if rule.branch == name)

    def sketch(step: Step) -> Hashable:
        cases = frozenset(frozenset(branch(*entry) for entry in case.items()) for case in step.when)
        return step.kind, step.action, step.take_all, frozenset(frozenset(rule.tests) for rule in step.rules), cases

    sketches = {step.id: sketch(step) for step in plan.steps if step.kind not in ("start", "goal")}
    pairs = ((sketches[a], sketches[b]) for a, b in Order(plan).reduced() if a in sketches and b in sketches)
    return frozenset(Counter(sketches.values()).items()), frozenset(Counter(pairs).items())
