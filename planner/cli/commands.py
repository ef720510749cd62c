"""What each command does. Each returns its exit status."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from dataclasses import fields
from pathlib import Path
from time import perf_counter
from typing import Any

from planner.api import export_plan, read_plan, task_from, verify
from planner.cli.watchdog import LIMIT_STATUS, watchdog
from planner.engine import Options
from planner.errors import Diagnostic, InputError
from planner.files import write_atomically
from planner.language.decoding import SourceText, read_file
from planner.language.reading import read
from planner.plan.listing import listing
from planner.plan.storage import to_json
from planner.plurals import counted
from planner.solving.result import Result
from planner.solving.search import Search
from planner.task.grounding import ground
from planner.task.task import Task

BAD_INPUT_STATUS = 2


class UsageError(Exception):
    pass


def report(diagnostics: Iterable[Diagnostic]) -> None:
    for diagnostic in diagnostics:
        print(diagnostic, *filter(None, [diagnostic.excerpt]), sep="\n", file=sys.stderr)


def _sources(arguments: Namespace) -> list[SourceText]:
    sources, errors = [], list[Diagnostic]()
    for name in dict.fromkeys(arguments.files):
        try:
            sources.append(read_file(Path(name)))
        except InputError as error:
            errors += error.diagnostics
    if errors:
        raise InputError(errors)
    return sources


def _task(arguments: Namespace) -> Task:
    task = task_from(_sources(arguments), arguments.problem).assuming(arguments.observability)
    report(task.diagnostics)
    return task


def run_check(arguments: Namespace) -> int:
    reading = read(_sources(arguments))
    found = list(reading.diagnostics_for(arguments.problem) if arguments.problem else reading.diagnostics)
    lines = [f"domain {entry.name}: {counted(len(entry.domain.operators), 'operator')}" for entry in reading.domains]
    for name in [arguments.problem] if arguments.problem else [entry.name for entry in reading.problems]:
        try:
            task = ground(reading.problem(name))
        except InputError as error:
            found += error.diagnostics
        else:
            sizes = counted(len(task.atoms), "atom"), counted(len(task.actions), "ground operator")
            lines.append(f"problem {task.problem.name}: {', '.join(sizes)}")
    report(dict.fromkeys(found))
    if any(diagnostic.severity == "error" for diagnostic in found):
        return BAD_INPUT_STATUS
    print(*lines, sep="\n")
    return 0


def run_solve(arguments: Namespace) -> int:
    if arguments.classic and arguments.engine == "belief":
        raise UsageError("--classic is the plan-space engine, so it cannot go with --engine belief")
    if arguments.output and Path(arguments.output).resolve() in (Path(name).resolve() for name in arguments.files):
        raise UsageError(f"{arguments.output} is an input file; choose another name for the plan")
    began = perf_counter()
    chosen: dict[str, Any] = vars(arguments) | {"plans": arguments.plans or 1}
    options = Options(**{field.name: chosen[field.name] for field in fields(Options)})
    with watchdog(options) as watch:
        task = _task(arguments)
        old = read_plan(arguments.start_from, task) if arguments.start_from else None
        if old and not (verdict := verify(old, task)).valid:
            print(f"The given plan fails. {verdict.message}", file=sys.stderr)
        search = Search(task, options, start_from=old)
        search.elapsed = perf_counter() - began
        watch.last_words = lambda why: _answer(found, arguments) if (found := search.so_far(why)) else None
        try:
            result = _with_progress(search) if sys.stderr.isatty() else search.run()
        except KeyboardInterrupt:
            if not (options.best and search.in_hand):
                raise
            result = search.stop()
    return _answer(result, arguments)


def _answer(result: Result, arguments: Namespace) -> int:
    print(result.message, file=sys.stderr)
    for reason in result.reasons:
        print(f"{reason.position}: note: {reason.text}" if reason.position else reason.text, file=sys.stderr)
    if not result.plans:
        return 1 if result.status == "no-plan" else LIMIT_STATUS
    if (arguments.format or Path(arguments.output or "").suffix.lower().lstrip(".")) != "json":
        text = "\n".join(map(listing, result.plans))
    elif arguments.plans is None:
        text = to_json(result.plans[0])
    else:
        text = "[\n" + ",\n".join(to_json(plan).rstrip() for plan in result.plans) + "\n]\n"
    if arguments.output:
        write_atomically(arguments.output, text.encode())
    else:
        sys.stdout.write(text)
    return 0


def _with_progress(search: Search) -> Result:
    shown, width = 0.0, 0
    try:
        while (result := search.step()) is None:
            if search.elapsed > shown + 0.2:
                shown, figures = search.elapsed, list(search.engine.figures().items())[:3]
                counts = ", ".join(f"{value:,.0f} {name.replace('_', ' ')}" for name, value in figures)
                line = f"{shown:.1f} s, {search.engine.name}: {counts}"
                width = max(width, len(line))
                print(f"\r{line:<{width}}", end="", file=sys.stderr, flush=True)
    finally:
        print(f"\r{'':<{width}}\r", end="", file=sys.stderr)
    return result


def run_verify(arguments: Namespace) -> int:
    with watchdog(Options(time_limit=arguments.time_limit, memory_limit=arguments.memory_limit)):
        task = _task(arguments)
        verdict = verify(plan := read_plan(arguments.plan, task), task)
    print(f"{'valid' if verdict.valid else 'invalid'}: {verdict.message}")
    if not verdict.valid and plan.observability not in ("", task.observability):
        print(f"note: the plan was made with --observability {plan.observability}", file=sys.stderr)
    return 0 if verdict.valid else 1


def run_export(arguments: Namespace) -> int:
    plan = read_plan(arguments.plan)
    try:
        warning = export_plan(
            plan,
            arguments.output,
            scale=arguments.scale,
            contingency=dict(arguments.contingency or ()),
            legend=arguments.legend,
            detail=arguments.detail,
            direction=arguments.direction,
            view=arguments.view,
            page=arguments.page,
        )
    except ValueError as error:
        raise UsageError(str(error)) from None
    if warning:
        print(f"cassandra-plan: warning: {warning}", file=sys.stderr)
    return 0
