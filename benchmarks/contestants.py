"""How to run Cassandra or a peer on a task, and how to read what it prints."""

import json
import re
import shlex
import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.processes import Measurement, measure

_PLAN_LINE = re.compile(r"^\s*(?:[\d.]+\s*:\s*)?\([^()]+\)", re.MULTILINE)
_GENERATED = re.compile(r"plans generated:\s*(\d+)", re.IGNORECASE)
_JUDGE_SECONDS = 300


@dataclass(frozen=True, slots=True)
class Limits:
    seconds: float
    megabytes: int


@dataclass(frozen=True, slots=True)
class Run:
    result: str
    """plan, no-plan, limit, failed, or rejected by the judge."""
    seconds: float
    megabytes: float
    actions: int | None = None
    generated: int | None = None


def _filled(command: str, files: list[Path], **others: Path) -> list[str]:
    names = {"domain": files[0], "problem": files[-1], **others}
    return [re.sub(r"\{(\w+)\}", lambda found: str(names.get(found[1], found[0])), w) for w in shlex.split(command)]


def _unsolved(measured: Measurement, result: str) -> Run:
    return Run("limit" if measured.status is None else result, measured.seconds, measured.megabytes)


def run_ours(flags: str, files: list[Path], limits: Limits, judge: str | None) -> Run:
    command = [sys.executable, "-m", "planner", "solve", *map(str, files), "--format", "json"]
    # The flags come last, so that `--best` can be given a shorter limit, and time to write its plan.
    command += ["--time-limit", str(limits.seconds), "--memory-limit", str(limits.megabytes), *shlex.split(flags)]
    measured = measure(command, limits.seconds, limits.megabytes)
    if measured.status != 0:
        return _unsolved(measured, {1: "no-plan", 3: "limit"}.get(measured.status or 0, "failed"))
    plan = json.loads(measured.output)
    actions = sum(step["kind"] == "action" for step in plan["steps"])
    result = "plan" if judge is None or _accepted(judge, measured.output, files) else "rejected"
    return Run(result, measured.seconds, measured.megabytes, actions, plan["figures"].get("generated"))


def _accepted(judge: str, plan: str, files: list[Path]) -> bool:
    with TemporaryDirectory() as folder:
        path = Path(folder, "plan.json")
        path.write_text(plan, encoding="utf-8")
        return measure(_filled(judge, files, plan=path), _JUDGE_SECONDS, float("inf")).status == 0


def run_peer(command: str, files: list[Path], limits: Limits) -> Run:
    """A peer solves a task if it exits with 0 and prints one action a line, as `(move a b)` or `3: (move a b)`."""
    measured = measure(_filled(command, files), limits.seconds, limits.megabytes)
    actions = len(_PLAN_LINE.findall(measured.output))
    if measured.status != 0 or not actions:
        return _unsolved(measured, "failed")
    generated = _GENERATED.search(measured.output + measured.errors)
    return Run("plan", measured.seconds, measured.megabytes, actions, int(generated[1]) if generated else None)
