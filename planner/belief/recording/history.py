"""What is kept of a search: a row for each branch, and what became of it at each moment."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Belief, Node

Fate: TypeAlias = Literal["open", "solved", "rejoins", "again", "dead end", "given up"]


class Stand(NamedTuple):
    """How a branch stands from one moment on."""

    moment: int
    fate: Fate = "open"
    beliefs: tuple[Belief, ...] = ()
    """Before each of its operations and, unless the last has branches, after that too."""
    operations: tuple[Operation, ...] = ()
    """Its own steps, up to the first that has branches."""
    children: tuple["Row", ...] = ()
    target: Node | Belief | None = None
    """Where it goes on after its own steps."""
    whole: Node | None = None
    """The plan for all of it, once the engine has made that."""
    why: str = ""
    fatal: int = 0
    """Of a dead end: literals that put the goal out of reach."""


@dataclass(eq=False, slots=True)
class Row:
    number: int
    parent: "Row | None"
    operation: Operation
    """The step of which it is a branch."""
    test: int
    belief: Belief
    stands: list[Stand]
    children: list["Row"] = field(default_factory=list)
    """Those of paths that were dropped too."""
    seconds: float = 0.0
    """Spent on this branch itself, without those below it."""

    @property
    def now(self) -> Stand:
        return self.stands[-1]

    def at(self, moment: int) -> Stand:
        return next((stand for stand in reversed(self.stands) if stand.moment <= moment), self.stands[0])

    def lineage(self) -> list["Row"]:
        """From the root to this row."""
        rows = [self]
        while rows[-1].parent is not None:
            rows.append(rows[-1].parent)
        return rows[::-1]


class Moment(NamedTuple):
    """One thing that the search did. Step (F7) goes from one to the next."""

    kind: Literal["begun", "path", "closed", "whole plan"]
    row: Row
    steps: int = 0
    """The length of a path."""
