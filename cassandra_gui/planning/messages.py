"""What passes between the window and the process that plans."""

from collections.abc import Callable
from dataclasses import dataclass

from planner.authoring.world.notes import without_notes
from planner.engine import Options, Reason
from planner.errors import Diagnostic
from planner.language.decoding import SourceText
from planner.language.model import Observability
from planner.plan.plan import Plan
from planner.solving.result import Result


@dataclass(frozen=True)
class Assignment:
    """The text as it was when the work began, so that the user can go on editing."""

    sources: tuple[SourceText, ...]
    problem: str | None
    options: Options
    observability: Observability | None = None
    """None leaves it to the text."""

    def has_task_of(self, other: "Assignment") -> bool:
        """File names do not count, since Save As changes them. Nor does how the world is drawn."""
        if (self.problem, self.observability) != (other.problem, other.observability):
            return False
        return len(self.sources) == len(other.sources) and all(
            mine.text == theirs.text or without_notes(mine.text) == without_notes(theirs.text)
            for mine, theirs in zip(self.sources, other.sources, strict=True)
        )


@dataclass(frozen=True)
class Assumptions:
    """What the planner took for granted where the text is silent. It is sent once the task is read."""

    sees_everything: bool = False
    equal_chances: bool = False
    observability: str = ""


@dataclass(frozen=True)
class Question:
    """The process calls `function(session, *arguments)`. The function's module must not import Qt."""

    ticket: int
    function: Callable[..., object]
    arguments: tuple[object, ...]


@dataclass(frozen=True)
class Answer:
    ticket: int
    value: object


@dataclass(frozen=True)
class Sample:
    step: int
    elapsed: float
    figures: dict[str, float]


@dataclass(frozen=True)
class Progress:
    engine: str
    elapsed: float
    figures: dict[str, float]
    samples: tuple[Sample, ...]
    """Those taken since the last report."""
    plan: Plan | None
    """The partial plan being worked on. Not every report has it."""
    stage: int = 0
    """An index into `Search.stages`."""
    stuck: tuple[Reason, ...] = ()
    """What a long search is stuck on."""
    costs: tuple[tuple[float, float, float], ...] = ()
    """The seconds, the chance and the mean cost at each improvement so far."""
    in_hand: Plan | None = None
    """The best finished plan so far, if it is new since the last report."""


@dataclass(frozen=True)
class Ending:
    result: Result
    may_save: bool = False
    """There is no plan for every contingency, but there may be one for some."""


@dataclass(frozen=True)
class Failure:
    """The work could not be done: the text has errors, a limit was reached, or the process ended."""

    message: str
    diagnostics: tuple[Diagnostic, ...] = ()
    details: str = ""
    wrong_engine: bool = False
