"""Runs a folder of tasks through Cassandra and any peers, one process at a time, and compares them.

A task is a folder with domain.pddl and problem.pddl, or one file that holds both.
"""

import csv
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple, fields
from fnmatch import fnmatch
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from benchmarks.contestants import Limits, Run, run_ours, run_peer

_SLOW_SECONDS = 1.0


def find_tasks(folder: Path, patterns: Sequence[str]) -> dict[str, list[Path]]:
    def naturally(path: Path) -> list[str]:
        return [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", path.name)]

    tasks = {}
    for path in sorted(folder.resolve().iterdir(), key=naturally):
        if (path / "domain.pddl").is_file():
            tasks[path.name] = [path / "domain.pddl", path / "problem.pddl"]
        elif path.suffix in (".cas", ".pddl"):
            tasks[path.stem] = [path]
    return {name: files for name, files in tasks.items() if any(fnmatch(name, pattern) for pattern in patterns)}


def summary(runs: dict[str, dict[str, Run]]) -> Iterator[str]:
    """The first contestant is compared with each of the others, on the tasks that both solve."""
    solved = {name: {task: run for task, run in own.items() if run.result == "plan"} for name, own in runs.items()}
    for name, own in solved.items():
        seconds = sum(run.seconds for run in own.values())
        peak = max((run.megabytes for run in own.values()), default=0)
        yield f"{name}: solved {len(own)} of {len(runs[name])}, in {seconds:.1f} s together and {peak:.0f} MB at most"
    first, *others = solved
    for other in others:
        pairs = [(run, solved[other][task]) for task, run in solved[first].items() if task in solved[other]]
        slow = [pair for pair in pairs if pair[1].seconds >= _SLOW_SECONDS]
        yield f"{first} / {other}, as geometric means:"
        yield from _ratio("time", pairs, "seconds")
        yield from _ratio(f"time where {other} takes {_SLOW_SECONDS:g} s or more", slow, "seconds")
        yield from _ratio("partial plans generated", pairs, "generated")
        yield from _ratio("peak memory", pairs, "megabytes")
        yield from _ratio("actions", pairs, "actions")


def _ratio(title: str, pairs: list[tuple[Run, Run]], figure: str) -> Iterator[str]:
    values = [(getattr(ours, figure), getattr(theirs, figure)) for ours, theirs in pairs]
    if ratios := [ours / theirs for ours, theirs in values if ours and theirs]:
        yield f"  {title}: {geometric_mean(ratios):.3g} over {len(ratios)} tasks"


def _named(text: str) -> tuple[str, str]:
    name, equals, rest = text.partition("=")
    if not (name and equals):
        raise ArgumentTypeError(f"{text!r} should start with NAME=")
    return name, rest


def _arguments(words: Sequence[str] | None) -> Namespace:
    parser = ArgumentParser("python -m benchmarks.tasks", None, __doc__, formatter_class=RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("folder", type=Path)
    add("--ours", type=_named, action="append", metavar="NAME=FLAGS", help="flags of `solve`; repeatable")
    add("--peer", type=_named, action="append", metavar="NAME=COMMAND", help="with {domain} and {problem}; repeatable")
    add("--judge", metavar="COMMAND", help="with {plan} too; must exit with 0 on each of our plans, and is not timed")
    add("--only", nargs="+", default=["*"], metavar="PATTERN", help="which tasks, as in 'doors*'")
    add("--time-limit", type=float, default=30, metavar="SECONDS")
    add("--memory-limit", type=int, default=2048, metavar="MB")
    add("--csv", type=Path, metavar="FILE", help="also write every run here")
    return parser.parse_args(words)


def main(words: Sequence[str] | None = None) -> None:
    arguments = _arguments(words)
    limits = Limits(arguments.time_limit, arguments.memory_limit)
    contestants: dict[str, Callable[[list[Path]], Run]] = {}
    for name, flags in arguments.ours or [("Cassandra", "")]:
        contestants[name] = partial(run_ours, flags, limits=limits, judge=arguments.judge)
    for name, command in arguments.peer or []:
        contestants[name] = partial(run_peer, command, limits=limits)

    row = "{:<24} {:<14} {:<9} {:>8} {:>6} {:>8} {:>10}".format
    print(row("task", "planner", "result", "seconds", "MB", "actions", "generated"))
    runs: dict[str, dict[str, Run]] = {name: {} for name in contestants}
    for task, files in find_tasks(arguments.folder, arguments.only).items():
        for name, contestant in contestants.items():
            run = runs[name][task] = contestant(files)
            counts = ("" if count is None else f"{count:,.0f}" for count in (run.actions, run.generated))
            print(row(task, name, run.result, f"{run.seconds:.2f}", f"{run.megabytes:.0f}", *counts), flush=True)
    print("", *summary(runs), sep="\n")
    if arguments.csv:
        with arguments.csv.open("w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file)
            writer.writerow(["task", "planner", *(field.name for field in fields(Run))])
            writer.writerows([task, name, *astuple(run)] for name, own in runs.items() for task, run in own.items())


if __name__ == "__main__":
    main()
