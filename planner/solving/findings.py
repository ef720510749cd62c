"""The plans that a search has found. None is kept unverified."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, NamedTuple

from planner.causal.sharpening import sharpened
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
        self.ranked: list[Finding] = []
        """As many as were asked for. The list is replaced, never changed, so another thread may read it."""

    def __len__(self) -> int:
        return len(self.ranked)

    @property
    def in_hand(self) -> Finding | None:
        return self.ranked[0] if self.ranked else None

    def add(self, engine: Engine, replaces: Callable[[Finding, Finding], bool] | None, as_it_is: bool) -> None:
        """Takes the engine's latest plan. Raises EngineError if the verifier rejects it."""
        found, old = self._verified(engine.plan(), engine), self.in_hand
        if not old:
            # A limit that falls from here on must not cost the only plan.
            self.ranked = [found]
        with suppress(LimitReached):
            found = found if as_it_is else self._simplified(found)
            if (sharper := sharpened(found.plan, self._task)) is not found.plan:
                found = self._verified(sharper, engine)
        try:
            found = found._replace(plan=self._verifier.appraised(found.plan))
        except LimitReached:
            if old:
                raise
        if old and replaces and not replaces(found, old):
            return
        key = likeness(found.plan) if self._options.plans > 1 else None
        self._distinct[key] = found if replaces or key not in self._distinct else self._distinct[key]
        ranked = sorted(self._distinct.values(), key=_measure if self._options.best else _size)
        self.ranked = sorted(ranked, key=lambda each: not (replaces and each is found))[: self._options.plans]

    @cached_property
    def _verifier(self) -> "Verifier":
        from planner.execution.verifier import Verifier

        return Verifier(self._task, self._tick)

    def _simplified(self, found: Finding) -> Finding:
        plan, engine, trace = found.plan, found.engine, None
        if self._record and engine.name == "plan-space":
            from planner.plan.simplify.trace import Trace

            self.traces.append(trace := Trace())
        if self._options.classic or plan.loops or (engine.name != "plan-space" and len(plan.steps) > _MOST_SIMPLIFIED):
            return found
        from planner.plan.simplify import simplify

        simpler = simplify(plan, lambda candidate: self._verifier.verify(candidate).valid, trace)
        return found if simpler is plan else self._verified(simpler, engine)

    def _verified(self, plan: Plan, engine: Engine) -> Finding:
        verdict = self._verifier.verify(plan)
        if not verdict.valid:
            raise EngineError(f"The verifier rejects a plan of the {engine.name} engine. {verdict.message}")
        return Finding(plan, verdict, engine)


def is_better(new: Finding, old: Finding) -> bool:
    """A higher chance, or else a lower mean cost. Where figures are missing, the engine is taken at its word."""
    if new.verdict.gives_up != old.verdict.gives_up:
        return old.verdict.gives_up
    return inf in (*_measure(new), *_measure(old)) or _measure(new) < _measure(old)


def _measure(found: Finding) -> tuple[float, ...]:
    figures = found.plan.figures
    return found.verdict.gives_up, -float(f"{figures.get('chance', -inf):.9g}"), figures.get("mean_cost", inf)


def _size(found: Finding) -> tuple[float, ...]:
    return found.verdict.gives_up, found.plan.count("action"), found.plan.count("decision")
