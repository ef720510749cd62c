"""One run of the planner, a step at a time, from a Task to a Result."""

from collections.abc import Hashable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from math import prod
from time import perf_counter
from typing import TYPE_CHECKING

from planner.engine import Engine, Options, Reason, Status, Unsupported
from planner.errors import EngineError, InputError, LimitReached
from planner.execution.unreachable import why_unreachable
from planner.execution.verdict import Verdict
from planner.plan.plan import Plan
from planner.plurals import counted
from planner.solving.likeness import likeness
from planner.solving.limits import memory_excess, time_message
from planner.solving.result import Result, ResultStatus, describe
from planner.task.task import Task

if TYPE_CHECKING:
    from planner.execution.verifier import Verifier
    from planner.planspace.search.engine import PlanSpaceEngine

AUTO_BUDGET = 20_000
"""What `auto` lets plan-space search generate, for each plan asked for. A partial plan costs its number of steps."""

# Plan-space search has a branch for each contingency. With more than these at the start, `auto` does not try it.
_MOST_FOR_AUTO = 32
# The belief engine shortens its own plans. Past this many steps, simplifying costs more time than it is worth.
_MOST_SIMPLIFIED = 60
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
        self._found: dict[Hashable, tuple[Plan, Verdict]] = {}
        self._unreachable = why_unreachable(task)
        self._finishing = engine is not None
        self._may_hand_over = options.engine == "auto" and not options.classic and not self._finishing
        self.plan_space = engine or self._plan_space(record)
        self.engine: Engine = self.plan_space or self._belief(options)
        self._may_hand_over &= self.engine is self.plan_space
        self._may_prove = options.allow_failure and self.engine is self.plan_space and not self._may_hand_over
        self._prover: Engine | None = None
        self._spent = self._charged = 0.0
        self._clock()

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

    def _plan_space(self, record: bool) -> "PlanSpaceEngine | None":
        if self.options.engine == "belief" and not self.options.classic:
            return None
        if self._may_hand_over and prod(len(source.outcomes) for source in self.task.start.sources) > _MOST_FOR_AUTO:
            return None
        from planner.planspace.search.engine import PlanSpaceEngine

        # Only a complete search may give up a contingency, so under `auto` that is left to the belief engine.
        options = replace(self.options, allow_failure=False) if self._may_hand_over else self.options
        try:
            return PlanSpaceEngine(self.task, options, record=record)
        except Unsupported as refusal:
            if self._may_hand_over:
                return None
            raise InputError.at(self.task.problem.position, str(refusal)) from None

    def _belief(self, options: Options) -> Engine:
        from planner.belief.engine import BeliefEngine

        return BeliefEngine(self.task, options)

    @cached_property
    def _verifier(self) -> "Verifier":
        from planner.execution.verifier import Verifier

        return Verifier(self.task, self._check_limits)

    def _advance(self) -> Result | None:
        if self._unreachable:
            return self._result("no-plan", "There is no plan: the goal is out of reach.", self._unreachable)
        self._check_limits()
        if self._prover is not None:
            self._prove(self._prover)
            return None
        status = self._search()
        if status is Status.FOUND:
            self._accept(self.engine.plan())
        budgeted = self._may_hand_over or (self._may_prove and not self._found)
        stuck = status is Status.EXHAUSTED or (budgeted and self._spend() >= AUTO_BUDGET * self.options.plans)
        if len(self._found) < self.options.plans and not stuck:
            return None
        if self._may_hand_over and not self._found:
            self.engine, self._may_hand_over = self._belief(self.options), False
            return None
        if self._may_prove and not self._found:
            self._prover, self._may_prove = self._belief(replace(self.options, allow_failure=False)), False
            return None
        if self._finishing:
            return self._result("no-plan", "No plan found: no refinement completes this partial plan.")
        proof = "There is no plan." if self.engine is not self.plan_space else "No plan found: the search is exhausted."
        return self._result("no-plan", proof, () if self._found else self.engine.explain())

    def _search(self) -> Status:
        try:
            return self.engine.step()
        except LimitReached:
            if not self._may_hand_over:
                raise
            return Status.EXHAUSTED

    def _spend(self) -> float:
        figures = self.engine.figures()
        self._spent += (figures["generated"] - self._charged) * figures["steps"]
        self._charged = figures["generated"]
        return self._spent

    def _prove(self, prover: Engine) -> None:
        """Plan-space search cannot show that no plan saves every contingency, so it gives up only on this proof."""
        assert self.plan_space is not None
        status = prover.step()
        if status is Status.EXHAUSTED:
            self.plan_space.permit_failure()
        if status is not Status.SEARCHING:
            self._prover = None

    def _accept(self, plan: Plan) -> None:
        verdict = self._verified(plan)
        if not self.options.classic and (self.engine is self.plan_space or len(plan.steps) <= _MOST_SIMPLIFIED):
            from planner.plan.simplify import simplify

            # A limit that falls here must not cost the plan.
            with suppress(LimitReached):
                simpler = simplify(plan, lambda candidate: self._verifier.verify(candidate).valid)
                if simpler is not plan:
                    plan, verdict = simpler, self._verified(simpler)
        self._found.setdefault(likeness(plan) if self.options.plans > 1 else None, (plan, verdict))

    def _verified(self, plan: Plan) -> Verdict:
        verdict = self._verifier.verify(plan)
        if not verdict.valid:
            raise EngineError(f"The verifier rejects a plan of the {self.engine.name} engine. {verdict.message}")
        return verdict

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
        if not self._found:
            return Result(
                status, message, reasons=reasons, best=self._stamped(self.engine.best(), figures), figures=figures
            )
        found = sorted(
            self._found.values(), key=lambda f: (f[1].gives_up, f[0].count("action"), f[0].count("decision"))
        )
        plans = tuple(
            self._stamped(plan, figures | {"contingencies": verdict.contingencies}) for plan, verdict in found
        )
        verdicts = tuple(verdict for _, verdict in found)
        work = (
            counted(figures["generated"], "partial plan")
            if self.engine is self.plan_space
            else counted(figures["expanded"], "belief")
        )
        message = f"{describe(plans[0], verdicts[0])} Searched {work} in {self.elapsed:.1f} s."
        if self.options.plans > 1:
            message += f" Found {len(plans)} of the {self.options.plans} plans asked for."
        return Result("solved" if plans[0].status == "solved" else "partial", message, plans, verdicts, figures=figures)

    def _stamped(self, plan: Plan, figures: dict[str, float]) -> Plan:
        problem = self.task.problem
        return replace(plan, domain=problem.domain.name, problem=problem.name, engine=self.engine.name, figures=figures)
