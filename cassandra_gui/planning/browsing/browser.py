"""What the Search pane is told of a search, whichever engine made it."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from planner.authoring.world.situation import Situation
from planner.engine import Reason
from planner.errors import Position
from planner.plan.plan import Plan

Mark: TypeAlias = Literal[
    "solved", "dead end", "visited", "waiting", "open", "rejoins", "again", "given up", "simplified", "dropped"
]

_MOST_CHILDREN = 60
_MOST_ROWS = 400


class Column(NamedTuple):
    title: str
    share: float
    """Of the tree's width."""
    meaning: str


@dataclass(frozen=True)
class Row:
    id: int
    texts: tuple[str, ...]
    mark: Mark
    has_children: bool = False


@dataclass(frozen=True)
class Rows:
    rows: tuple[Row, ...]
    left_out: int = 0


@dataclass(frozen=True)
class Excerpt:
    """The rows that lead to one row."""

    columns: tuple[Column, ...]
    filters: tuple[str, ...]
    only: str
    """The filter that was applied."""
    top: Rows
    below: dict[int, Rows]
    focus: int
    replay: Sequence[int]
    """The views that Replay goes through. A view is a row, or something else that `look` can draw."""
    above: tuple[int, int] | None = None
    """The ancestor next above the top rows, and how many there are."""
    flat: bool = False


@dataclass(frozen=True)
class Look:
    """A plan as it stood, and what there is to say of it."""

    view: int
    row: int
    replay: Sequence[int]
    place: int
    """In `replay`."""
    plan: Plan
    parent: Plan | None
    """What it lacks is picked out."""
    caption: str
    lines: tuple[Reason, ...] = ()
    node: int | None = None
    """The partial plan that it is, if it can be refined by hand."""
    situation: Situation | None = None
    facts: dict[str, tuple[str, ...]] = field(default_factory=dict)
    """What is known there, under headings."""


class Spending(NamedTuple):
    name: str
    share: float
    amount: str
    position: Position | None = None
    row: int | None = None


Summary: TypeAlias = dict[str, list[Spending]]


class Browser(ABC):
    columns: tuple[Column, ...]
    filters: tuple[str, ...]
    """The first shows every row."""
    levels: int
    """Deeper rows would be indented out of sight, so an excerpt starts this far above the row that it is about."""

    def excerpt(self, only: str, focus: int | None, live: bool) -> Excerpt:
        """With no focus, it leads to where the search is."""
        only = only if only in self.filters else self.filters[0]
        focus = self.row_of(self.here(live)) if focus is None else focus
        replay = self.replay(focus)
        if (listed := self.listed(only, focus)) is not None:
            top = Rows(self.rows(listed[:_MOST_ROWS], flat=True), max(0, len(listed) - _MOST_ROWS))
            return Excerpt(self.columns, self.filters, only, top, {}, focus, replay, flat=True)
        line = self.line(only, focus)
        hidden = max(0, len(line) - self.levels)
        below = {row: self.children(only, row, line) for row in line[hidden:]}
        above = (line[hidden - 1], hidden) if hidden else None
        return Excerpt(self.columns, self.filters, only, Rows(self.rows([line[hidden]])), below, focus, replay, above)

    def children(self, only: str, parent: int, needed: Sequence[int] = ()) -> Rows:
        found = self.below(only, parent, needed)
        shown = [*found[:_MOST_CHILDREN], *set(found[_MOST_CHILDREN:]).intersection(needed)]
        return Rows(self.rows(shown), len(found) - len(shown))

    def row_of(self, view: int) -> int:
        return view

    @abstractmethod
    def here(self, live: bool) -> int:
        """The view of where the search is, or of how it ended."""

    @abstractmethod
    def replay(self, row: int) -> Sequence[int]: ...

    @abstractmethod
    def listed(self, only: str, focus: int) -> Sequence[int] | None:
        """The rows of a filter that gives a flat list."""

    @abstractmethod
    def line(self, only: str, row: int) -> Sequence[int]:
        """From the root to the row."""

    @abstractmethod
    def below(self, only: str, row: int, needed: Sequence[int]) -> Sequence[int]: ...

    @abstractmethod
    def rows(self, ids: Sequence[int], flat: bool = False) -> tuple[Row, ...]: ...

    @abstractmethod
    def look(self, view: int) -> Look: ...

    @abstractmethod
    def summary(self) -> Summary: ...

    @abstractmethod
    def stuck(self) -> tuple[Reason, ...]:
        """What the author should look at, if the search runs long."""
