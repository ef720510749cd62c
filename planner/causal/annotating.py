"""Writes into a plan what a reader needs of its task, so that it opens without it."""

from dataclasses import replace

from planner.plan.plan import Plan, Step
from planner.task.task import Task


def annotated(plan: Plan, task: Task) -> Plan:
    problem = task.problem
    plan = replace(plan, steps=tuple(_annotated(step, task) for step in plan.steps))
    return replace(plan, domain=problem.domain.name, problem=problem.name, observability=task.observability)


def _annotated(step: Step, task: Task) -> Step:
    action = task.action(step.action) if step.action else None
    if action is None and step.kind != "goal":
        return step
    duration, derived = action.duration if action else None, task.rests_on(action)
    if (duration, derived) == (step.duration, step.derived):
        return step
    return replace(step, duration=duration, derived=derived)
