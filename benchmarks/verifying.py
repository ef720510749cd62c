"""Measures the processor time that each task's plan takes to find, verify, appraise and inspect after an edit.

The edit deletes the plan's middle action. Inspecting lists the broken steps, and the actions possible in its place.
"""

from argparse import ArgumentParser
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from time import process_time
from typing import TypeVar

from benchmarks.tasks import find_tasks
from planner import Plan, Task, load_task, solve
from planner.execution.verifier import Verifier

_Value = TypeVar("_Value")


def _timed(work: Callable[[], _Value]) -> tuple[_Value, str]:
    began = process_time()
    return work(), f"{process_time() - began:.3f}"


def _inspect_after_edit(plan: Plan, task: Task) -> int:
    actions = [step for step in plan.steps if step.kind == "action"]
    if not actions:
        return 0
    gone = actions[len(actions) // 2]
    steps = (replace(s, kind="decision", action=(), take_all=True) if s is gone else s for s in plan.steps)
    inspection = Verifier(task).inspect(replace(plan, steps=tuple(steps)))
    inspection.possible((gone.id, ""))
    return len(inspection.faults())


def measure(plan: Plan, task: Task) -> list[object]:
    verifier = Verifier(task)
    _, verifying = _timed(lambda: verifier.verify(plan))
    appraised, appraising = _timed(lambda: verifier.appraised(plan))
    broken, inspecting = _timed(lambda: _inspect_after_edit(plan, task))
    return [len(plan.steps), verifying, appraising, appraised.figures.get("mean_cost", "-"), inspecting, broken]


def main() -> None:
    parser = ArgumentParser("python -m benchmarks.verifying", description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", default=["*"], metavar="PATTERN", help="which tasks, as in 'doors*'")
    parser.add_argument("--loops", action="store_true")
    arguments = parser.parse_args()
    row = "{:<24} {:>7} {:>6} {:>7} {:>8} {:>14} {:>7} {:>6}".format
    print(row("task", "solve", "steps", "verify", "appraise", "mean cost", "inspect", "broken"))
    for name, files in find_tasks(arguments.folder, arguments.only).items():
        task = load_task(*files)
        result, solving = _timed(partial(solve, task, loops=arguments.loops, time_limit=30))
        print(row(name, solving, *(measure(result.plan, task) if result.plan else "-" * 6)), flush=True)


if __name__ == "__main__":
    main()
