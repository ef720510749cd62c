"""Cassandra's planner. The names exported here are its public interface; see `docs/command-line.md`."""

from planner.api import export_plan, load_task, parse_task, read_plan, solve, verify, write_plan
from planner.deployment.executor import Executor
from planner.errors import InputError, LimitReached
from planner.execution.verdict import Verdict
from planner.plan.plan import Plan
from planner.solving.result import Result
from planner.task.task import Task
from planner.version import __version__

__all__ = [
    "Executor",
    "InputError",
    "LimitReached",
    "Plan",
    "Result",
    "Task",
    "Verdict",
    "__version__",
    "export_plan",
    "load_task",
    "parse_task",
    "read_plan",
    "solve",
    "verify",
    "write_plan",
]
