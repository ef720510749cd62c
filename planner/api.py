"""The functions that `planner` exports. Heavy libraries load only when a function needs them."""

from collections.abc import Mapping, Sequence
from os import PathLike, fspath
from pathlib import Path
from typing import TypeAlias

from planner.engine import EngineName, Options
from planner.errors import InputError, Position
from planner.execution.verdict import Verdict
from planner.files import write_atomically
from planner.language.decoding import SourceText, read_file
from planner.language.model import Observability
from planner.language.reading import read
from planner.plan.plan import Plan
from planner.plan.storage import from_json, is_plain, to_json
from planner.solving.result import Result
from planner.solving.search import Search
from planner.task.grounding import ground
from planner.task.task import Task

_Path: TypeAlias = str | PathLike[str]


def load_task(*paths: _Path, problem: str | None = None) -> Task:
    """Reads a task from files in any dialect. `problem` chooses among several. Raises InputError."""
    return task_from([read_file(Path(path)) for path in paths], problem)


def parse_task(*texts: str, problem: str | None = None) -> Task:
    """Like `load_task`, from text."""
    return task_from([SourceText(f"<text {number}>", text) for number, text in enumerate(texts, 1)], problem)


def task_from(sources: Sequence[SourceText], problem: str | None = None) -> Task:
    reading = read(sources)
    return ground(reading.problem(problem), reading.diagnostics_for(problem))


def solve(
    task: Task,
    *,
    engine: EngineName = "auto",
    classic: bool = False,
    allow_failure: bool = False,
    plans: int = 1,
    time_limit: float = 60.0,
    memory_limit: int = 2048,
    ranking: str | None = None,
    flaw_order: str | None = None,
    lifted: bool = False,
    loops: bool = False,
    best: bool = False,
    observability: Observability | None = None,
    start_from: Plan | None = None,
) -> Result:
    """Searches for verified plans. The arguments are the flags of `cassandra-plan solve`; `start_from` is `--from`.

    Raises ValueError for a bad option, and InputError if the engine chosen cannot take the task.
    """
    options = Options(
        engine=engine,
        classic=classic,
        allow_failure=allow_failure,
        plans=plans,
        time_limit=time_limit,
        memory_limit=memory_limit,
        ranking=ranking,
        flaw_order=flaw_order,
        lifted=lifted,
        loops=loops,
        best=best,
    )
    return Search(task.assuming(observability), options, start_from=start_from).run()


def verify(plan: Plan, task: Task, *, observability: Observability | None = None) -> Verdict:
    """Proves the plan for every contingency and allowed order, or gives a counterexample."""
    from planner.execution.verifier import Verifier

    return Verifier(task.assuming(observability)).verify(plan)


def read_plan(path: _Path, task: Task | None = None) -> Plan:
    """A saved plan, or, given its task, a plain list of actions.

    Raises InputError if the file is missing, damaged or from a newer release.
    """
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise InputError.at(Position(fspath(path)), f"cannot read this file: {error.strerror}") from None
    if not is_plain(Path(path), data):
        return from_json(data, fspath(path))
    if task is None:
        raise InputError.at(Position(fspath(path)), "this is not a saved plan, and a list of actions needs its task")
    from planner.editing.editor import Editor
    from planner.editing.plain_plans import read_calls

    return Editor(task).sequence(read_calls(read_file(Path(path)), task)).plan


def write_plan(plan: Plan, path: _Path) -> None:
    """Saves the plan as JSON. Raises OSError."""
    write_atomically(path, to_json(plan).encode())


def export_plan(
    plan: Plan,
    path: _Path,
    *,
    scale: float = 2.0,
    contingency: Mapping[str, str] | None = None,
    legend: bool = False,
    detail: str | None = None,
    direction: str | None = None,
    view: str | None = None,
    page: str | None = None,
) -> str:
    """Writes the format that the file's suffix names, and gives a warning about it, if there is one.

    Raises ValueError for a bad argument, and OSError.
    """
    from planner.diagram.export import export

    return export(
        plan,
        Path(path),
        scale=scale,
        contingency=contingency,
        legend=legend,
        detail=detail,
        direction=direction,
        view=view,
        page=page,
    )
