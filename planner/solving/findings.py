"""The plans that a search has found. None is kept unverified."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from planner.engine import Engine, Options
from planner.errors import EngineError, LimitReached
from planner.execution.verdict import Verdict
from planner.plan.plan import Plan
from planner.solving.likeness import likeness
from planner.task.task import Task

if TYPE_CHECKING:
    from planner.execution.verifier import Verifier
    from planner.plan.simplify.trace import Trace

# The belief engine shortens its own plans. Past this many steps, simplifying costs more time than it is worth.
_MOST_SIMPLIFIED = 60


class Finding(NamedTuple):
    plan: Plan
    verdict: Verdict
    engine: Engine


class Findings:
    def __init__(self, task: Task, options: Options, tick: Callable[[], None], record: bool) -> None:
        self._task, self._options, self._tick, self._record = task, options, tick, record
        self.traces: list[Trace] = []
        """When recording: how each plan of plan-space search was simplified."""
        self._distinct: dict[Hashable, Finding] = {}

    def __len__(self) -> int:
        return len(self._distinct)

    def ranked(self) -> list[Finding]:
        return sorted(self._distinct.values(), key=_size)

    def add(self, engine: Engine) -> None:
        """Takes the engine's latest plan. Raises EngineError if the verifier rejects it."""
        found = self._verified(plan := engine.plan(), engine)
        trace = None
        if self._record and engine.name == "plan-space":
            from planner.plan.simplify.trace import Trace

            self.traces.append(trace := Trace())
        if not self._options.classic and (engine.name == "plan-space" or len(plan.steps) <= _MOST_SIMPLIFIED):
            from planner.plan.simplify import simplify

            # A limit that falls here must not cost the plan.
            with suppress(LimitReached):
                simpler = simplify(plan, lambda candidate: self._verifier.verify(candidate).valid, trace)
                if simpler is not plan:
                    found = self._verified(simpler, engine)
        self._distinct.setdefault(likeness(found.plan) if self._options.plans > 1 else None, found)

    @cached_property
    def _verifier(self) -> "Verifier":
        from planner.execution.verifier import Verifier

        return Verifier(self._task, self._tick)

    def _verified(self, plan: Plan, engine: Engine) -> Finding:
        verdict = self._verifier.verify(plan)
        if not verdict.valid:
            raise EngineError(f"The verifier rejects a plan of the {engine.name} engine. {verdict.message}")
        return Finding(plan, verdict, engine)


def _size(found: Finding) -> tuple[float, ...]:
    return found.verdict.gives_up, found.plan.count("action"), found.plan.count("decision")
