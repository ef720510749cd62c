"""One run of the planner, a step at a time, from a Task to a Result."""

from dataclasses import replace
from time import perf_counter
from typing import TYPE_CHECKING

from planner.causal.annotating import annotated
from planner.engine import Engine, Options, Reason, Status
from planner.errors import LimitReached
from planner.plan.measures import MEASURES
from planner.plan.plan import Plan
from planner.solving.findings import Finding, Findings
from planner.solving.limits import memory_excess, time_message
from planner.solving.result import Result, ResultStatus
from planner.solving.stages import STAGES, Situation, Stage
from planner.solving.summary import summary
from planner.task.task import Task
from planner.task.unreachable import why_unreachable

if TYPE_CHECKING:
    from planner.planspace.search.engine import PlanSpaceEngine

_ONE_AT_A_TIME, _NO_OVERLAP = "With one action at a time, ", " Letting actions overlap was not tried."
_MEMORY_INTERVAL = 0.2
# A saved figure is a float, and a larger count would not be one.
_MOST_COUNTED = 10**300


class Search:
    """Raises InputError if the engine chosen cannot take the task. A given `engine` is used as it is."""

    def __init__(
        self,
        task: Task,
        options: Options,
        record: bool = False,
        engine: "PlanSpaceEngine | None" = None,
        start_from: Plan | None = None,
    ) -> None:
        self.task = task
        self.options = options
        self.elapsed = 0.0
        """Seconds spent working, so a pause costs nothing against the limit."""
        self.improvements: list[tuple[float, float, float]] = []
        """The seconds, the chance and the mean cost, for each plan that has been in hand and had those figures."""
        self._resumed = perf_counter()
        self._next_look = _MEMORY_INTERVAL
        self._unreachable = why_unreachable(task)
        self._findings = Findings(task, options, self._check_limits, record)
        self.traces = self._findings.traces
        self._situation = Situation(task, options, record, self._findings, self._check_limits, engine, start_from)
        self._offers = (stage for offer in STAGES for stage in offer(self._situation))
        self._shown: tuple[Finding, Finding] | None = None
        self._begin_stage()

    @property
    def stages(self) -> list[Stage]:
        """Those begun so far."""
        return self._situation.stages

    @property
    def engine(self) -> Engine:
        """The one that is looking for a plan."""
        return next(stage.engine for stage in reversed(self.stages) if stage.gives_plans)

    @property
    def plan_space(self) -> "PlanSpaceEngine | None":
        return self._situation.plan_space

    @property
    def in_hand(self) -> Finding | None:
        """The best verified plan so far. It is the same object until there is a better one."""
        if (found := self._findings.in_hand) is None:
            return None
        if self._shown is None or self._shown[0] is not found:
            self._shown = found, found._replace(plan=self._stamped(found))
        return self._shown[1]

    def run(self) -> Result:
        while (result := self.step()) is None:
            pass
        return result

    def step(self) -> Result | None:
        """Raises EngineError if the verifier rejects what an engine found."""
        self._resumed = perf_counter()
        try:
            return self._advance()
        except LimitReached as limit:
            return self._result("limit", f"No plan found: {limit}.", cut_short=str(limit))
        except MemoryError:
            return self._result("limit", "No plan found: memory ran out.", cut_short="memory ran out")
        finally:
            self._clock()

    def stop(self) -> Result:
        self._resumed = perf_counter()
        return self._result("stopped", "Stopped before a plan was found.", cut_short="the search was stopped")

    def so_far(self, cut_short: str) -> Result | None:
        """The plans found, if any, when the search ends for this reason. Another thread may ask during a step."""
        if not (found := self._findings.ranked):
            return None
        plans, now = tuple(map(self._stamped, found)), self._situation
        proved = bool(now.improver and now.improver.proved)
        message = summary(found, now, proved, cut_short, self.elapsed)
        status: ResultStatus = "partial" if plans[0].status == "partial" else "solved"
        verdicts, figures = tuple(each.verdict for each in found), self._figures(found[0].engine)
        return Result(status, message, plans, verdicts, figures=figures, proved_best=proved)

    def _begin_stage(self) -> bool:
        stage = next(self._offers, None)
        self._clock()
        if stage:
            stage.began = self.elapsed
            self.stages.append(stage)
        return stage is not None

    def _advance(self) -> Result | None:
        if self._unreachable:
            return self._result("no-plan", "There is no plan: the goal is out of reach.", self._unreachable)
        self._check_limits()
        stage = self.stages[-1]
        self._work_on(stage)
        if not stage.ending or self._begin_stage():
            return None
        refusal, engine = self._situation.refusal or ("", stage.engine)
        return self._result("no-plan", refusal, () if self._findings else engine.explain())

    def _work_on(self, stage: Stage) -> None:
        try:
            status = stage.engine.step()
        except LimitReached:
            if not stage.trial:
                raise
            stage.ending = "spent"
            return
        if status is Status.FOUND and stage.gives_plans:
            self._take(stage)
        enough = stage.replaces or not stage.gives_plans or len(self._findings) >= self.options.plans
        if status is Status.EXHAUSTED:
            stage.ending = "exhausted"
        elif status is Status.FOUND and enough and not stage.goes_on:
            stage.ending = "found"
        elif stage.spent():
            stage.ending = "spent"

    def _take(self, stage: Stage) -> None:
        before = self._findings.in_hand
        self._findings.add(stage.engine, stage.replaces, stage.as_it_is)
        found = self._findings.in_hand
        if found and found is not before and {"chance", "mean_cost"} <= (figures := found.plan.figures).keys():
            self._clock()
            self.improvements.append((self.elapsed, figures["chance"], figures["mean_cost"]))

    def _clock(self) -> None:
        now = perf_counter()
        self.elapsed += now - self._resumed
        self._resumed = now

    def _check_limits(self) -> None:
        self._clock()
        if self.elapsed > self.options.time_limit:
            raise LimitReached(time_message(self.options))
        if self.elapsed > self._next_look:
            self._next_look = self.elapsed + _MEMORY_INTERVAL
            if excess := memory_excess(self.options):
                raise LimitReached(excess)

    def _result(
        self, status: ResultStatus, message: str, reasons: tuple[Reason, ...] = (), cut_short: str = ""
    ) -> Result:
        """The plans found so far. The other arguments say how the search ended, for the case that there are none."""
        self._clock()
        if result := self.so_far(cut_short):
            return result
        if status == "no-plan" and self.task.durative:
            message = _ONE_AT_A_TIME + message[0].lower() + message[1:] + _NO_OVERLAP
        engine = self.engine
        figures = self._figures(engine)
        best = replace(annotated(engine.best(), self.task), engine=engine.name, figures=figures)
        return Result(status, message, reasons=reasons, best=best, figures=figures)

    def _figures(self, engine: Engine) -> dict[str, float]:
        return engine.figures() | {"seconds": round(self.elapsed, 3)}

    def _stamped(self, found: Finding) -> Plan:
        plan, count = found.plan, found.verdict.contingencies
        figures = self._figures(found.engine) | {name: plan.figures[name] for name in MEASURES if name in plan.figures}
        figures |= {"contingencies": count} if 0 < count < _MOST_COUNTED else {}
        engine = plan.engine if found.engine.name == "given" else found.engine.name
        return replace(annotated(plan, self.task), engine=engine, figures=figures)
