"""The stages of a search: which engine works when, and for how long.

`STAGES` is gone through once. Each entry looks at how the stages before it ended, and offers a stage or passes.
Budgets count work, not time, so that a task always gets the same plan.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from math import prod
from typing import TYPE_CHECKING, Literal

from planner.engine import Engine, Options, Unsupported
from planner.errors import InputError
from planner.solving.findings import Findings
from planner.task.task import Task

if TYPE_CHECKING:
    from planner.planspace.search.engine import PlanSpaceEngine

# What `auto` lets plan-space search generate, for each plan asked for. A partial plan costs its number of steps.
# More would give the paper's algorithm larger tasks, and delay every task that it cannot solve.
_PLAN_SPACE_BUDGET = 20_000
# Plan-space search has a branch for each contingency. With more than these at the start, `auto` does not try it.
_MOST_CONTINGENCIES = 32


@dataclass
class Stage:
    engine: Engine
    reason: str = ""
    """Why the search came to this stage. The first has none."""
    spent: Callable[[], bool] = lambda: False
    """Whether its budget is used up."""
    trial: bool = False
    """Another stage stands ready, so a limit of the engine's own ends only this one."""
    gives_plans: bool = True
    """If not, it only settles whether there is one."""
    refusal: str = "There is no plan."
    """What it shows if it is exhausted with no plan."""
    began: float = 0.0
    ending: Literal["", "found", "exhausted", "spent"] = ""


@dataclass
class Situation:
    task: Task
    options: Options
    record: bool
    findings: Findings
    plan_space: "PlanSpaceEngine | None" = None
    """If it is given at the start, it is used as it is."""
    stages: list[Stage] = field(default_factory=list)


def _budget_of(engine: Engine, plans: int) -> Callable[[], bool]:
    spent = charged = 0.0

    def used_up() -> bool:
        nonlocal spent, charged
        figures = engine.figures()
        spent += (figures["generated"] - charged) * figures["steps"]
        charged = figures["generated"]
        return spent >= _PLAN_SPACE_BUDGET * plans

    return used_up


def _plan_space_engine(now: Situation, options: Options) -> "PlanSpaceEngine":
    from planner.planspace.search.engine import PlanSpaceEngine

    return PlanSpaceEngine(now.task, options, record=now.record)


def _belief_engine(now: Situation, options: Options) -> Engine:
    from planner.belief.engine import BeliefEngine

    return BeliefEngine(now.task, options, record=now.record)


def _plan_space_briefly(now: Situation) -> Stage | None:
    options = now.options
    if options.engine != "auto" or options.classic or now.plan_space:
        return None
    if prod(len(source.outcomes) for source in now.task.start.sources) > _MOST_CONTINGENCIES:
        return None
    try:
        # Only a complete search may give up a contingency, so that is left to the belief engine.
        engine = now.plan_space = _plan_space_engine(now, replace(options, allow_failure=False))
    except Unsupported:
        return None
    return Stage(engine, spent=_budget_of(engine, options.plans), trial=True)


def _plan_space_alone(now: Situation) -> Stage | None:
    options = now.options
    if now.stages or not (options.engine == "plan-space" or options.classic or now.plan_space):
        return None
    why = "no refinement completes this partial plan" if now.plan_space else "the search is exhausted"
    try:
        engine = now.plan_space = now.plan_space or _plan_space_engine(now, options)
    except Unsupported as refusal:
        raise InputError.at(now.task.problem.position, str(refusal)) from None
    stage = Stage(engine, refusal=f"No plan found: {why}.")
    if options.allow_failure:
        used_up = _budget_of(engine, options.plans)
        stage.spent = lambda: not now.findings and used_up()
    return stage


def _proof_that_failure_is_needed(now: Situation) -> Stage | None:
    """Plan-space search cannot show that no plan saves every contingency, so it gives up only on this proof."""
    if now.findings or not now.options.allow_failure or not now.stages or now.stages[0].trial:
        return None
    engine = _belief_engine(now, replace(now.options, allow_failure=False))
    return Stage(engine, "Giving up needs a proof that no plan saves every contingency.", gives_plans=False)


def _plan_space_again(now: Situation) -> Stage | None:
    if not now.stages or now.stages[-1].gives_plans:
        return None
    assert now.plan_space
    if proved := now.stages[-1].ending == "exhausted":
        now.plan_space.permit_failure()
    reason = "No plan saves every contingency." if proved else "Some plan saves every contingency."
    return Stage(now.plan_space, reason, refusal=now.stages[0].refusal)


def _belief(now: Situation) -> Stage | None:
    if now.findings or (now.stages and not now.stages[-1].trial):
        return None
    return Stage(_belief_engine(now, now.options), _handed_over(now))


def _handed_over(now: Situation) -> str:
    if not now.stages:
        return ""
    if now.stages[-1].ending == "spent":
        return "Plan-space search used up its budget."
    return "Plan-space search found no plan, which does not prove that there is none."


STAGES: list[Callable[[Situation], Stage | None]] = [
    _plan_space_briefly,
    _plan_space_alone,
    _proof_that_failure_is_needed,
    _plan_space_again,
    _belief,
]
