"""Reads saved plans in a process of its own, because a large one would hold up the window."""

from pathlib import Path

from cassandra_gui.planning.channel import Channel
from cassandra_gui.planning.messages import Assignment
from cassandra_gui.planning.session import task_of
from planner.api import read_plan
from planner.errors import InputError, LimitReached
from planner.plan.plan import Plan


def read_plans(channel: Channel, paths: list[Path], assignment: Assignment) -> None:
    """Sends a list with each file's plan, or what is wrong with it."""
    channel.send([_read(path, assignment) for path in paths])


def is_plan(path: Path) -> bool:
    """By the names that Cassandra and other planners give their plans."""
    return path.suffix.lower() in (".json", ".plan", ".soln") or path.name.startswith("sas_plan")


def needs_task(path: Path) -> bool:
    """A plain list of actions means nothing without their operators."""
    return path.suffix.lower() != ".json"


def _read(path: Path, assignment: Assignment) -> Plan | str:
    if needs_task(path) and assignment.problem is None:
        return "It only lists actions, so open its domain and its problem first."
    try:
        return read_plan(path, task_of(assignment) if needs_task(path) else None)
    except LimitReached as limit:
        return f"Stopped: {limit}."
    except InputError as error:
        fault = error.diagnostics[0]
        file = "" if fault.position.file == str(path) else f"{Path(fault.position.file).name}, "
        place = f" ({file}line {fault.position.line}, column {fault.position.column})" if fault.position.end else ""
        return f"{fault.message[0].upper()}{fault.message[1:]}{place}."
