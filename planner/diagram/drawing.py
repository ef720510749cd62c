"""A finished picture of a plan. The window and every picture format paint this and nothing else."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from planner.diagram.parts import Part
from planner.diagram.shapes import Box, Curve, Point, Shape, moved, rest_of

Detail: TypeAlias = Literal["order", "links", "conditions"]
Direction: TypeAlias = Literal["across", "down"]
ViewName: TypeAlias = Literal["links", "flowchart"]
ArrowKind: TypeAlias = Literal["link", "order", "next", "branch", "again", "open", "threat"]
Arrangement: TypeAlias = dict[str, dict[str, tuple[float, float]]]
Rows: TypeAlias = tuple[tuple[Part, str], ...]
Branch: TypeAlias = tuple[str, str]
"""A decision's id, and the name of one of its branches."""

MARGIN = 10.0


class Joint(NamedTuple):
    """The nodes that an arrow joins, and how to draw it again when they move."""

    tail: str
    head: str
    kind: ArrowKind
    tipped: bool = True


class Figure(NamedTuple):
    """What is clicked, lit and faded as one."""

    shapes: tuple[Shape, ...]
    """The first is its outline, or an arrow's line."""
    box: Box
    parts: tuple[Part, ...] = ()
    """What it stands for. A click selects the first."""
    ends: tuple[str, ...] = ()
    """The steps that it is, joins or hangs on."""
    arrow: bool = False
    faded: bool = False
    node: str = ""
    """The figures of one node are dragged together."""
    joint: Joint | None = None
    """Of an arrow, and of words that ride on it."""
    flow: Branch | None = None
    """Of an arrow along which control passes: the step that it leaves, and the branch or "" if there is none."""

    def moved(self, by: Point) -> "Figure":
        return self._replace(shapes=moved(self.shapes, by), box=self.box.moved(by))

    @property
    def middle(self) -> Point:
        """A point that lies on it."""
        line = self.shapes[0]
        if not self.arrow or not isinstance(line, Curve) or len(line.points) < 4:
            return self.box.centre
        pieces = [line.points[start : start + 4] for start in range(0, len(line.points) - 3, 3)]
        return rest_of(max(pieces, key=lambda piece: abs(piece[3] - piece[0])), 0.5)[0]


@dataclass(frozen=True)
class View:
    """How to draw a plan."""

    detail: Detail | None = None
    """None chooses by the plan's size."""
    direction: Direction | None = "across"
    """None chooses whichever fits `room` better."""
    room: tuple[float, float] = (800, 500)
    contingency: dict[str, str] = field(default_factory=dict)
    legend: bool = False
    opened: frozenset[Branch] | Literal["all", "some"] = "all"
    """The branches that are not folded. `some` folds only a large plan."""
    unfold: Branch | None = None
    """A branch to open as well, with a little of what lies beyond it."""
    reveal: tuple[str, ...] = ()
    """Steps whose branches are to be opened as well."""
    name: ViewName | None = "links"
    """None chooses by the plan's size."""
    arrangement: Arrangement | None = None
    """In place of the plan's own."""


@dataclass(frozen=True)
class Drawing:
    figures: tuple[Figure, ...]
    """From back to front."""
    box: Box
    detail: Detail = "order"
    direction: Direction = "down"
    opened: frozenset[Branch] = frozenset()
    hidden: int = 0
    """How many steps are folded away."""
    view: ViewName = "links"
    room: tuple[float, float] = (800, 500)
    """What it was laid out to fit."""
