"""Writes into a plan what a reader needs of its task, so that it opens without it."""

from dataclasses import replace

from planner.plan.plan import Plan
from planner.task.task import Task


def annotated(plan: Plan, task: Task) -> Plan:
    problem = task.problem
    return replace(plan, domain=problem.domain.name, problem=problem.name, observability=task.observability)
