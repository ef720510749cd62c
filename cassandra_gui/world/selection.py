"""What is selected in a world's picture."""

from typing import NamedTuple

from planner.authoring.world.model import Fact
from planner.diagram.world.pieces import Piece


class Selection(NamedTuple):
    """Things, or else facts that lie on no thing: lines, and those of the strip."""

    things: tuple[str, ...] = ()
    facts: tuple[Fact, ...] = ()

    @property
    def size(self) -> int:
        return len(self.things) + len(self.facts)

    def holds(self, piece: Piece) -> bool:
        if piece.role == "thing":
            return piece.thing in self.things
        return piece.role != "ornament" and piece.fact in self.facts

    def toggled(self, other: "Selection") -> "Selection":
        if other.things:
            return Selection(
                tuple(t for t in (*self.things, *other.things) if (t in self.things) != (t in other.things))
            )
        return Selection((), tuple(f for f in (*self.facts, *other.facts) if (f in self.facts) != (f in other.facts)))


def selection_of(piece: Piece | None) -> Selection:
    if piece is not None and piece.things and piece.role != "edge":
        return Selection((piece.thing,))
    return Selection((), (piece.fact,) if piece is not None and piece.fact else ())
