"""One run of the planner, a step at a time, from a Task to a Result."""

from dataclasses import replace
from time import perf_counter
from typing import TYPE_CHECKING

from planner.engine import Engine, Options, Reason, Status
from planner.errors import LimitReached
from planner.execution.unreachable import why_unreachable
from planner.plan.plan import Plan
from planner.plurals import counted
from planner.solving.findings import Findings
from planner.solving.limits import memory_excess, time_message
from planner.solving.result import Result, ResultStatus, describe
from planner.solving.stages import STAGES, Situation, Stage
from planner.task.task import Task

if TYPE_CHECKING:
    from planner.planspace.search.engine import PlanSpaceEngine

_MEMORY_INTERVAL = 0.2


class Search:
    """Raises InputError if the engine chosen cannot take the task. A given `engine` is used as it is."""

    def __init__(
        self, task: Task, options: Options, record: bool = False, engine: "PlanSpaceEngine | None" = None
    ) -> None:
        self.task = task
        self.options = options
        self.elapsed = 0.0
        """Seconds spent working, so a pause costs nothing against the limit."""
        self._resumed = perf_counter()
        self._next_look = _MEMORY_INTERVAL
        self._unreachable = why_unreachable(task)
        self._findings = Findings(task, options, self._check_limits, record)
        self.traces = self._findings.traces
        self._situation = Situation(task, options, record, self._findings, engine)
        self._offers = iter(STAGES)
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
            return self._result("limit", f"No plan found: {limit}.")
        except MemoryError:
            return self._result("limit", "No plan found: memory ran out.")
        finally:
            self._clock()

    def stop(self) -> Result:
        self._resumed = perf_counter()
        return self._result("stopped", "Stopped before a plan was found.")

    def _begin_stage(self) -> bool:
        stage = next(filter(None, (offer(self._situation) for offer in self._offers)), None)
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
        return self._result("no-plan", stage.refusal, () if self._findings else stage.engine.explain())

    def _work_on(self, stage: Stage) -> None:
        try:
            status = stage.engine.step()
        except LimitReached:
            if not stage.trial:
                raise
            stage.ending = "spent"
            return
        if status is Status.FOUND and stage.gives_plans:
            self._findings.add(stage.engine)
        if status is Status.EXHAUSTED:
            stage.ending = "exhausted"
        elif status is Status.FOUND and (not stage.gives_plans or len(self._findings) >= self.options.plans):
            stage.ending = "found"
        elif stage.spent():
            stage.ending = "spent"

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

    def _result(self, status: ResultStatus, message: str, reasons: tuple[Reason, ...] = ()) -> Result:
        """The plans found so far. The arguments say how the search ended, for the case that there are none."""
        self._clock()
        figures = self.engine.figures() | {"seconds": round(self.elapsed, 3)}
        if not (found := self._findings.ranked()):
            best = self._stamped(self.engine.best(), self.engine, figures)
            return Result(status, message, reasons=reasons, best=best, figures=figures)
        plans = tuple(
            self._stamped(plan, engine, figures | {"contingencies": verdict.contingencies})
            for plan, verdict, engine in found
        )
        verdicts = tuple(each.verdict for each in found)
        work = (
            counted(figures["generated"], "partial plan")
            if self.engine is self.plan_space
            else counted(figures["expanded"], "belief")
        )
        message = f"{describe(plans[0], verdicts[0])} Searched {work} in {self.elapsed:.1f} s."
        if self.options.plans > 1:
            message += f" Found {len(plans)} of the {self.options.plans} plans asked for."
        return Result("solved" if plans[0].status == "solved" else "partial", message, plans, verdicts, figures=figures)

    def _stamped(self, plan: Plan, engine: Engine, figures: dict[str, float]) -> Plan:
        problem = self.task.problem
        return replace(plan, domain=problem.domain.name, problem=problem.name, engine=engine.name, figures=figures)
