"""The words and bracketed forms of a text."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from planner.errors import Position
from planner.language.decoding import SourceText
from planner.language.model import fold

_LONGEST_SHOWN = 60


@dataclass(slots=True, eq=False)
class Word:
    text: str
    key: str
    """The text without its letter case."""
    start: int
    source: SourceText

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def position(self) -> Position:
        return self.source.position(self.start, self.end)

    @property
    def is_keyword(self) -> bool:
        return self.text[0] == ":"

    @property
    def is_variable(self) -> bool:
        return self.text[0] == "?"

    @property
    def is_name(self) -> bool:
        return self.text[0] not in ":?" and self.text != "-"

    def part(self, start: int, end: int | None = None) -> "Word":
        text = self.text[start:end]
        return Word(text, fold(text), self.start + start, self.source)

    def __repr__(self) -> str:
        return self.text if len(self.text) <= _LONGEST_SHOWN else f"{self.text[:_LONGEST_SHOWN]}..."


@dataclass(slots=True, eq=False)
class Form:
    items: list["Node"]
    start: int
    end: int
    source: SourceText

    @property
    def first(self) -> Word | None:
        return self.items[0] if self.items and isinstance(self.items[0], Word) else None

    @property
    def head(self) -> str:
        """The key of the first word, without its colon."""
        first = self.first
        return first.key.removeprefix(":") if first else ""

    @property
    def position(self) -> Position:
        return self.source.position(self.start, self.end)

    @property
    def opening(self) -> Position:
        """The bracket and the first word, which is what a diagnostic underlines."""
        return self.source.position(self.start, self.first.end if self.first else self.start + 1)

    def __repr__(self) -> str:
        if self.first is None:
            return "(...)" if self.items else "()"
        return f"({self.first}{' ...' * (len(self.items) > 1)})"


Node: TypeAlias = Word | Form


class Comment(NamedTuple):
    """Text that the reader skips: a `;` line, a `#| |#` block or a Lisp string."""

    start: int
    end: int
