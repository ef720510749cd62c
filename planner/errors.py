"""Positions, diagnostics and the errors that the planner raises."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "note"]


@dataclass(frozen=True, slots=True)
class Position:
    """A place in a file. Lines and columns count from 1; `start` and `end` index the decoded text."""

    file: str
    line: int = 1
    column: int = 1
    start: int = 0
    end: int = 0

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


@dataclass(frozen=True, slots=True)
class Fix:
    """A mend for a diagnostic: put `text` in the place of the span `position`."""

    title: str
    position: Position
    text: str


@dataclass(frozen=True, slots=True)
class Diagnostic:
    severity: Severity
    message: str
    position: Position
    excerpt: str = ""
    """The source line, and under it a marker."""
    fixes: tuple[Fix, ...] = ()

    def __str__(self) -> str:
        return f"{self.position}: {self.severity}: {self.message}"


class InputError(Exception):
    """A domain, problem or plan cannot be used. At least one of `diagnostics` is an error."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(str(found) for found in self.diagnostics if found.severity == "error")

    @classmethod
    def at(cls, position: Position, message: str) -> "InputError":
        return cls([Diagnostic("error", message, position)])


class LimitReached(Exception):
    """Time, memory or BDD nodes ran out. The message says which."""


class EngineError(Exception):
    """An engine made a plan that the verifier rejects. This is a bug in the engine, and the plan is not shown."""


class Refused(Exception):
    """An edit to a plan is impossible, and the plan is as it was. The message says why."""
