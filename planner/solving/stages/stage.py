"""A stage of a search, and what the stages share. An engine's code is loaded only when a stage needs it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from planner.engine import Engine, Options
from planner.plan.plan import Plan
from planner.solving.findings import Finding, Findings
from planner.task.task import Task

if TYPE_CHECKING:
    from planner.belief.best.engine import BestEngine
    from planner.belief.cyclic.engine import CyclicEngine
    from planner.planspace.search.engine import PlanSpaceEngine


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
    replaces: Callable[[Finding, Finding], bool] | None = None
    """Whether its plan takes the place of the one in hand. Without this, its plans join those found before."""
    goes_on: bool = False
    """It does not end at a plan."""
    as_it_is: bool = False
    """Its plans are not simplified, which could drop a user's step or a cheap first try."""
    title: str = ""
    began: float = 0.0
    ending: Literal["", "found", "exhausted", "spent"] = ""

    def __post_init__(self) -> None:
        self.title = self.title or f"{self.engine.name.capitalize()} search"


@dataclass
class Situation:
    task: Task
    options: Options
    record: bool
    findings: Findings
    tick: Callable[[], None]
    plan_space: "PlanSpaceEngine | None" = None
    """If it is given at the start, it is used as it is."""
    start_from: Plan | None = None
    stages: list[Stage] = field(default_factory=list)
    refusal: tuple[str, Engine] | None = None
    """That there is no plan, and the engine that can say why."""
    improver: "BestEngine | None" = None
    remarks: list[str] = field(default_factory=list)
    """Sentences for the summary of a plan."""

    @property
    def undecided(self) -> bool:
        return not (self.findings or self.refusal)

    @cached_property
    def is_chancy(self) -> bool:
        """Whether an action has several outcomes. If none has, trying again changes nothing."""
        return any(len(source.outcomes) > 1 for action in self.task.actions for source in action.sources)

    def plan_space_engine(self, options: Options) -> "PlanSpaceEngine":
        from planner.planspace.search.engine import PlanSpaceEngine

        return PlanSpaceEngine(self.task, options, record=self.record)

    def belief_engine(self, options: Options) -> Engine:
        from planner.belief.engine import BeliefEngine

        return BeliefEngine(self.task, options, record=self.record)

    def cyclic_engine(self) -> "CyclicEngine":
        from planner.belief.cyclic.engine import CyclicEngine

        return CyclicEngine(self.task, self.options, record=self.record)

    def best_engine(self, options: Options) -> "BestEngine":
        from planner.belief.best.engine import BestEngine

        first = self.findings.in_hand
        self.improver = BestEngine(self.task, options, first.plan if first else None, record=self.record)
        return self.improver


def after(beliefs: float, engine: Engine) -> Callable[[], bool]:
    """A budget of so many more beliefs."""
    last = engine.figures()["expanded"] + beliefs
    return lambda: engine.figures()["expanded"] >= last


def in_any_case(new: Finding, old: Finding) -> bool:
    return True
