"""One search in the planning process, and the reports that it sends the window."""

from collections.abc import Callable
from dataclasses import replace
from time import monotonic

from cassandra_gui.planning.browsing.browser import Browser
from cassandra_gui.planning.messages import Ending, Progress, Sample
from planner.belief.recording.recorder import Recorded
from planner.engine import Reason
from planner.plan.plan import Plan
from planner.solving.result import Result
from planner.solving.search import Search
from planner.task.unreachable import why_unreachable

REPORT_SECONDS = 0.1
_PLAN_SECONDS = 0.5
_PLAN_SHARE = 0.03
"""The most of its time that a search spends on making partial plans to be drawn."""
_SAMPLE_GROWTH = 64
"""Samples thin out as the steps add up, so that the longest search has about a thousand."""
_LONG_SECONDS, _STUCK_SECONDS = 3.0, 1.0
"""From when on, and how often, a search says what it is stuck on. Sooner would flash by in one that is doing well."""
_STRIDE_SECONDS = 0.25
"""How long Step waits for a search over beliefs to do something to a branch. Stop must wait as long."""


class _Watch:
    """What is kept of the stage in hand between two reports."""

    def __init__(self, search: Search) -> None:
        self.number, self.stage, self._search = len(search.stages) - 1, search.stages[-1], search
        engine = self.stage.engine
        self.recorder = engine.recorder if isinstance(engine, Recorded) else None
        self.stuck: tuple[Reason, ...] = ()
        self.next_stuck = search.elapsed + _LONG_SECONDS
        self._samples: list[Sample] = []
        self._steps = 0
        self._sample()

    def count_step(self) -> None:
        self._steps += 1
        if self._steps >= self._next_sample:
            self._sample()

    def take_samples(self) -> tuple[Sample, ...]:
        if not self._samples or self._samples[-1].step != self._steps:
            self._sample()
        samples, self._samples = tuple(self._samples), []
        return samples

    def _sample(self) -> None:
        self._samples.append(Sample(self._steps, self._search.elapsed, self.stage.engine.figures()))
        self._next_sample: int = self._steps + 1 + self._steps // _SAMPLE_GROWTH


class Run:
    def __init__(self, search: Search, send: Callable[[object], object], paused: bool) -> None:
        self.search = search
        self.paused = paused
        self.result: Result | None = None
        self._send = send
        self._next_report = self._next_plan = monotonic() + REPORT_SECONDS
        self._sent_in_hand: Plan | None = None
        self._watch = _Watch(search)
        if paused and self._watch.recorder:
            # Plan-space search has its empty plan from the start. This one has yet to make its first branch.
            self.step()

    @property
    def busy(self) -> bool:
        return not self.paused and self.result is None

    @property
    def node(self) -> int | None:
        """Where plan-space search is in its tree: at the plan in hand, a solution, or the nearest miss."""
        engine = self.search.plan_space
        if engine is None or engine.tree is None:
            return None
        return engine.node(live=self.result is None and engine is self._watch.stage.engine)

    def browser(self, stage: int) -> Browser | None:
        """None while the stage has nothing on record."""
        engine, plan_space = self.search.stages[stage].engine, self.search.plan_space
        if plan_space is not None and plan_space is engine and plan_space.tree is not None:
            from cassandra_gui.planning.browsing.partial_plans import PartialPlans

            return PartialPlans(plan_space, self.search.traces)
        if isinstance(engine, Recorded) and engine.recorder and engine.recorder.world:
            from cassandra_gui.planning.browsing.branches import Branches

            return Branches(engine.recorder, engine.recorder.world)
        return None

    def step(self) -> None:
        """While paused, a search over beliefs goes on until it has something new to show."""
        result = self._stride() if self.paused else self._advance()
        if result is not None:
            self.end(result)
        elif self.paused or monotonic() >= self._next_report:
            self.report()

    def end(self, result: Result) -> None:
        if result.status in ("limit", "stopped") and not result.reasons:
            result = replace(result, reasons=self._what_it_is_stuck_on(always=result.status == "limit"))
        self.result = result
        self.report()
        task, all_or_nothing = self.search.task, not self.search.options.allow_failure
        may_save = result.status == "no-plan" and all_or_nothing and bool(task.uncertain) and not why_unreachable(task)
        self._send(Ending(result, may_save))

    def report(self, *, draw: bool = True) -> None:
        """While paused, the Search pane draws the plan, with a caption."""
        search, watch, began, plan = self.search, self._watch, monotonic(), None
        engine, in_hand = watch.stage.engine, search.in_hand.plan if search.in_hand else None
        if draw and self.busy and began >= self._next_plan:
            plan = in_hand if in_hand and search.options.best else engine.current()
        elif draw and self.paused and self.result is None and self.browser(watch.number) is None:
            plan = engine.current()
        if self.busy and search.elapsed >= watch.next_stuck:
            watch.stuck, watch.next_stuck = self._what_it_is_stuck_on(), search.elapsed + _STUCK_SECONDS
        samples = watch.take_samples()
        progress = Progress(engine.name, search.elapsed, samples[-1].figures, samples, plan, watch.number, watch.stuck)
        if in_hand is not self._sent_in_hand and self.result is None:
            progress, self._sent_in_hand = replace(progress, in_hand=in_hand), in_hand
        self._send(replace(progress, costs=tuple(search.improvements)))
        now = monotonic()
        self._next_report = now + REPORT_SECONDS
        if plan is not None:
            self._next_plan = now + max(_PLAN_SECONDS, (now - began) / _PLAN_SHARE)

    def _stride(self) -> Result | None:
        before, deadline = self._watch.recorder, monotonic() + _STRIDE_SECONDS
        moments = len(before.moments) if before else 0
        while (result := self._advance()) is None and (recorder := self._watch.recorder) and monotonic() < deadline:
            if len(recorder.moments) > (moments if recorder is before else 0):
                break
        return result

    def _advance(self) -> Result | None:
        search, watch = self.search, self._watch
        before, in_hand = search.elapsed, search.in_hand
        result = search.step()
        if found := search.in_hand is not in_hand:
            # The window must have the plan, in case this process is killed.
            self._next_report = 0
        if watch.recorder:
            watch.recorder.timing.charge(search.elapsed - before, finishing=found or watch.stage.ending == "found")
        watch.count_step()
        if search.stages[-1] is not watch.stage:
            self.report(draw=False)
            self._watch = _Watch(search)
        return result

    def _what_it_is_stuck_on(self, always: bool = False) -> tuple[Reason, ...]:
        if self.search.in_hand or not (always or self.search.elapsed >= _LONG_SECONDS):
            return ()
        browser = self.browser(self._watch.number)
        return browser.stuck() if browser else ()
