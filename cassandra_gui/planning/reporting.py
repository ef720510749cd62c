"""One search in the planning process, and the reports that it sends the window."""

from collections.abc import Callable
from time import monotonic

from cassandra_gui.planning.messages import Ending, Progress, Sample
from planner.execution.unreachable import why_unreachable
from planner.solving.result import Result
from planner.solving.search import Search

REPORT_SECONDS = 0.1
_PLAN_SECONDS = 0.5
_PLAN_SHARE = 0.05
"""The most of its time that a search spends on making partial plans to be drawn."""
_SAMPLE_GROWTH = 64
"""Samples thin out as the steps add up, so that the longest search has about a thousand."""


class Run:
    def __init__(self, search: Search, send: Callable[[object], None], paused: bool) -> None:
        self.search = search
        self.paused = paused
        self.result: Result | None = None
        self._send = send
        self._engine = search.engine
        self._steps = self._next_sample = 0
        self._samples: list[Sample] = []
        self._next_report = self._next_plan = monotonic() + REPORT_SECONDS

    @property
    def busy(self) -> bool:
        return not self.paused and self.result is None

    @property
    def node(self) -> int | None:
        """Where plan-space search is in its tree: at the plan in hand, a solution, or the nearest miss."""
        engine = self.search.plan_space
        if engine is None or engine.tree is None:
            return None
        if self.result is None and engine is self._engine:
            return engine.current_node
        return engine.tree.solutions[0] if engine.tree.solutions else engine.best_node

    def step(self) -> None:
        result = self.search.step()
        if self.search.engine is not self._engine:
            self._engine, self._samples, self._steps, self._next_sample = self.search.engine, [], 0, 0
        self._steps += 1
        if self._steps >= self._next_sample:
            self._sample()
        if result is not None:
            self.end(result)
        elif self.paused or monotonic() >= self._next_report:
            self.report()

    def end(self, result: Result) -> None:
        self.result = result
        self.report()
        task, all_or_nothing = self.search.task, not self.search.options.allow_failure
        may_save = result.status == "no-plan" and all_or_nothing and bool(task.uncertain) and not why_unreachable(task)
        self._send(Ending(result, may_save))

    def report(self) -> None:
        began, plan = monotonic(), None
        if self.result is None and (self.paused or began >= self._next_plan):
            plan = self._engine.current()
        if not self._samples or self._samples[-1].step != self._steps:
            self._sample()
        samples, self._samples = tuple(self._samples), []
        self._send(Progress(self._engine.name, self.search.elapsed, samples[-1].figures, samples, plan))
        now = monotonic()
        self._next_report = now + REPORT_SECONDS
        if plan is not None:
            self._next_plan = now + max(_PLAN_SECONDS, (now - began) / _PLAN_SHARE)

    def _sample(self) -> None:
        self._samples.append(Sample(self._steps, self.search.elapsed, self._engine.figures()))
        self._next_sample = self._steps + 1 + self._steps // _SAMPLE_GROWTH
