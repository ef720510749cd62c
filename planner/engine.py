"""What an engine is to the code that drives it."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal, Protocol, get_args

from planner.errors import Position
from planner.plan.plan import Plan

EngineName = Literal["auto", "plan-space", "belief"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Options:
    engine: EngineName = "auto"
    classic: bool = False
    """The 1996 algorithm alone: plan-space search, no fail-safe decisions, no simplifying."""
    allow_failure: bool = False
    plans: int = 1
    time_limit: float = 60.0
    """Seconds."""
    memory_limit: int = 2048
    """Megabytes."""
    ranking: str | None = None
    flaw_order: str | None = None
    """With `ranking`, a named strategy of plan-space search. None leaves the choice to the engine."""
    lifted: bool = False
    """Keep variables in steps even where the task grounds cheaply. `classic` implies it."""
    loops: bool = False
    """The plan may go back and try again."""
    best: bool = False
    """Go on improving the plan until it is proved best, or a limit comes."""

    def __post_init__(self) -> None:
        if self.engine not in get_args(EngineName):
            raise ValueError(f"the engine should be one of {', '.join(get_args(EngineName))}")
        if not (self.plans >= 1 and self.time_limit > 0 and self.memory_limit > 0):
            raise ValueError("the number of plans and the limits should be more than 0")


class Status(Enum):
    SEARCHING = "searching"
    FOUND = "found"
    EXHAUSTED = "exhausted"


@dataclass(frozen=True, slots=True)
class Reason:
    """One line of an explanation, with the place in the text that it is about."""

    text: str
    position: Position | None = None


class Unsupported(Exception):
    """This engine cannot take the task. The message says why, and names the engine that can."""


class Engine(Protocol):
    """Built from a Task and Options. It keeps no clock and calls nothing back, and its search is deterministic."""

    name: str

    def step(self) -> Status:
        """Do a few milliseconds of work at most. After FOUND, further steps look for another plan."""

    def plan(self) -> Plan:
        """The plan of the latest FOUND."""

    def current(self) -> Plan:
        """The incomplete plan being worked on."""

    def best(self) -> Plan:
        """The incomplete plan that came nearest to a solution."""

    def figures(self) -> dict[str, float]:
        """Counts for the status bar, the charts and the saved plan. It must be cheap."""

    def explain(self) -> tuple[Reason, ...]:
        """After EXHAUSTED with no plan: what that proves, and why."""
