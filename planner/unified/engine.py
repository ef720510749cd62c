"""The one-shot planner that Unified Planning calls."""

from math import inf
from time import perf_counter
from typing import IO, Any
from warnings import warn

from unified_planning.engines import Engine, LogLevel, LogMessage, OptimalityGuarantee, PlanGenerationResult
from unified_planning.engines import PlanGenerationResultStatus as Status
from unified_planning.engines.mixins import OneshotPlannerMixin
from unified_planning.model import ContingentProblem, ProblemKind
from unified_planning.plans import ContingentPlan, SequentialPlan

from planner.deployment.flow import flow_of
from planner.engine import Options
from planner.errors import InputError, LimitReached
from planner.solving.search import Search
from planner.task.grounding import ground
from planner.unified.plans import Branching
from planner.unified.translation import Translation

_FEATURES = """ACTION_BASED CONTINGENT FLAT_TYPING HIERARCHICAL_TYPING
    NEGATIVE_CONDITIONS DISJUNCTIVE_CONDITIONS EQUALITIES EXISTENTIAL_CONDITIONS UNIVERSAL_CONDITIONS
    CONDITIONAL_EFFECTS FORALL_EFFECTS STATIC_FLUENTS_IN_BOOLEAN_ASSIGNMENTS FLUENTS_IN_BOOLEAN_ASSIGNMENTS
    PLAN_LENGTH ACTIONS_COST STATIC_FLUENTS_IN_ACTIONS_COST INT_NUMBERS_IN_ACTIONS_COST REAL_NUMBERS_IN_ACTIONS_COST
    UNDEFINED_INITIAL_NUMERIC"""


class Cassandra(Engine, OneshotPlannerMixin):  # type: ignore[misc]
    """With `best`, it goes on improving the plan until that is proved best or the time is up."""

    def __init__(self, *, best: bool = False, memory_limit: int = 2048) -> None:
        Engine.__init__(self)
        OneshotPlannerMixin.__init__(self)
        self._best, self._memory_limit = best, memory_limit

    @property
    def name(self) -> str:
        return "Cassandra"

    @staticmethod
    def supported_kind() -> ProblemKind:
        return ProblemKind(_FEATURES.split())

    @staticmethod
    def supports(problem_kind: ProblemKind) -> bool:
        return bool(problem_kind <= Cassandra.supported_kind())

    @staticmethod
    def satisfies(optimality_guarantee: OptimalityGuarantee) -> bool:
        return bool(optimality_guarantee == OptimalityGuarantee.SATISFICING)

    def _solve(
        self, problem: Any, heuristic: object = None, timeout: float | None = None, output_stream: IO[str] | None = None
    ) -> PlanGenerationResult:
        if heuristic is not None:
            warn("Cassandra does not use the heuristic that it is given.", stacklevel=3)
        deadline = perf_counter() + (inf if timeout is None else timeout)
        try:
            status, plan, message = self._planned(problem, deadline)
        except LimitReached as limit:
            status, plan, message = _limit(deadline), None, f"No plan found: {limit}."
        except InputError as error:
            status, plan, message = Status.UNSUPPORTED_PROBLEM, None, error.diagnostics[0].message
        if output_stream is not None:
            print(message, file=output_stream)
        return PlanGenerationResult(status, plan, self.name, log_messages=[LogMessage(LogLevel.INFO, message)])

    def _planned(self, problem: Any, deadline: float) -> tuple[Status, Any, str]:
        def left() -> float:
            if (seconds := deadline - perf_counter()) <= 0:
                raise LimitReached("the time is up")
            return seconds

        if not self.supports(problem.kind):
            lacking = ", ".join(sorted(problem.kind.features - self.supported_kind().features))
            return Status.UNSUPPORTED_PROBLEM, None, f"Cassandra does not support {lacking}."
        translation, contingent = Translation(problem), isinstance(problem, ContingentProblem)
        task = ground(translation.problem)
        # The belief engine's decisions follow their observations, so its branches can stay shared.
        options = Options(
            engine="belief" if contingent else "auto",
            best=self._best,
            time_limit=left(),
            memory_limit=self._memory_limit,
        )
        result = Search(task, options).run()
        message = " ".join([result.message, *(reason.text for reason in result.reasons)])
        if result.plan is None:
            return Status.UNSOLVABLE_PROVEN if result.status == "no-plan" else _limit(deadline), None, message
        if contingent:
            # Improving uses up the time, and a plan in hand must not be lost to that.
            root = Branching(result.plan, task, translation, (lambda: None) if self._best else left).root()
            plan = ContingentPlan(root, problem.environment)
        else:
            steps = (state.step for state in flow_of(result.plan))
            plan = SequentialPlan([translation.action(s.action) for s in steps if s.action], problem.environment)
        optimal = result.proved_best and problem.quality_metrics
        return Status.SOLVED_OPTIMALLY if optimal else Status.SOLVED_SATISFICING, plan, message


def _limit(deadline: float) -> Status:
    return Status.TIMEOUT if perf_counter() >= deadline else Status.MEMOUT
