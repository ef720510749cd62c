"""Says why a goal or a step is out of reach even if no effect ever undid another."""

from collections.abc import Sequence

from planner.engine import Reason
from planner.task.conditions import FALSE
from planner.task.task import Task


def why_unreachable(task: Task) -> tuple[Reason, ...]:
    return (Reason("Nothing provides the goal.", task.problem.position),) if task.goal is FALSE else ()


def unmet_precondition(task: Task, call: Sequence[str]) -> str:
    return "its precondition can never hold"
