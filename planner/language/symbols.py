"""What each name in a text stands for: for going to a definition, renaming and hovering."""

from dataclasses import dataclass, field
from typing import Literal

from planner.errors import Position
from planner.language.nodes import Form, Word
from planner.records import record

Kind = Literal[
    "domain", "problem", "operator", "predicate", "function", "type", "object", "variable", "source", "outcome"
]


@record
class Symbol:
    """One occurrence of a name. Those with the same `identity`, in one reading, stand for the same thing."""

    kind: Kind
    name: str
    position: Position
    defines: bool
    scope: Position
    detail: str
    identity: int


@dataclass(slots=True, eq=False)
class Meaning:
    """A named thing, with each word that refers to it. The first word declares it, or else is its first use."""

    kind: Kind
    name: str
    scope: Form
    words: list[Word] = field(default_factory=list)
    detail: str = ""

    def symbol(self, word: Word, identity: int) -> Symbol:
        defines = word is self.words[0]
        return Symbol(
            self.kind, self.name, word.position, defines, self.scope.position, self.detail or self.name, identity
        )
