"""What a world's picture is made of, and the small signs in it."""

from typing import Literal, NamedTuple, TypeAlias

from planner.authoring.world.model import Fact
from planner.diagram import glyphs
from planner.diagram.drawing import Figure
from planner.diagram.lettering import measure
from planner.diagram.shapes import Box, Curve, Point, Shape, circle, lines, moved, polygon, rounded, text

Role: TypeAlias = Literal["thing", "fact", "goal", "edge", "agent", "ornament"]
State: TypeAlias = Literal["true", "false", "unknown", "hidden", "ruled-out", "goal", "reached"]
"""A hidden fact is unknown to the agent and true in the world. One that is ruled out was unknown, and is false."""

UNSURE: tuple[State, ...] = ("unknown", "hidden")
PILL_HEIGHT, PILL_TEXT = 14.0, 9.0
TOKEN = 8.5
"""The radius of the agent's token."""

_LONGEST = 32
_SIGN = 10.0
_MARKS: tuple[tuple[Point, ...], ...] = (
    circle(0, 3.6),
    polygon([-3.2 - 3.2j, 3.2 - 3.2j, 3.2 + 3.2j, -3.2 + 3.2j]),
    polygon([-4j, 4 + 3.2j, -4 + 3.2j]),
    polygon([-4.3j, 4.3, 4.3j, -4.3]),
    polygon([4j, 4 - 3.2j, -4 - 3.2j]),
    polygon([-4, -2 - 3.5j, 2 - 3.5j, 4, 2 + 3.5j, -2 + 3.5j]),
    polygon([-4 - 1.8j, 4 - 1.8j, 4 + 1.8j, -4 + 1.8j]),
)


class Piece(NamedTuple):
    role: Role
    figure: Figure
    fact: Fact = ()
    """What it shows. For a thing, the fact that puts it where it is."""
    things: tuple[str, ...] = ()
    """The thing that it is or lies on, then those that carry that one. For an edge, its two ends."""

    @property
    def thing(self) -> str:
        return self.things[0] if self.things else ""


class Label(NamedTuple):
    """A fact, written in a pill."""

    fact: Fact
    words: str
    state: State
    colour: str

    @property
    def width(self) -> float:
        return measure(self.words, PILL_TEXT) + 10 + _SIGN * (self.state not in ("true", "false"))


def shortened(words: str) -> str:
    return words if len(words) <= _LONGEST else f"{words[: _LONGEST - 1]}…"


def tint(colour: str) -> str:
    return {"line": "panel", "muted": "grey-tint"}.get(colour, f"{colour}-tint")


def mark(number: int, at: Point, colour: str) -> Shape:
    """Tells a type by its shape, for those who cannot tell it by its colour."""
    return Curve(_MARKS[number % len(_MARKS)], fill=colour).moved(at)


def flag(at: Point, size: float = 1.0) -> tuple[Shape, ...]:
    pole = Curve(lines(size * (-2.8 + 4.6j), size * (-2.8 - 4.6j)), "green", width=1.2 * size)
    cloth = Curve(polygon([size * corner for corner in (-2.8 - 4.6j, 4.2 - 2.1j, -2.8 + 0.4j)]), fill="green")
    return moved((pole, cloth), at)


def token(at: Point, colour: str, state: State) -> tuple[Shape, ...]:
    """The agent, or a place where it may be."""
    if state in UNSURE:
        ring = Curve(circle(at, TOKEN - 1), colour, "accent-tint" if state == "hidden" else "paper", 1.2, dashed=True)
        return ring, text("?", at, 10, colour, bold=True, centred=True)
    head = Curve(circle(at - 2.6j, 2.3), fill="paper")
    body = Curve((-4 + 4.6j, -4 - 0.8j, 4 - 0.8j, 4 + 4.6j), fill="paper").moved(at)
    return Curve(circle(at, TOKEN), "paper", colour, 1.2), head, body


def pill(label: Label, corner: Point, things: tuple[str, ...] = ()) -> Piece:
    box, state = Box(0, 0, label.width, PILL_HEIGHT).moved(corner), label.state
    wanted, off = state in ("goal", "reached"), state in ("false", "ruled-out")
    colour = "green" if wanted else "line" if off else label.colour
    fill = colour if state == "true" else tint(colour) if state in ("hidden", "reached") else "paper"
    outline = Curve(rounded(box, 7), "faint" if off else colour, fill, 1.6 if state == "hidden" else 0.9)
    left, right = (complex(x, box.centre.imag) for x in (box.left + 5, box.right - 8))
    words = text(label.words, left + _SIGN * wanted, PILL_TEXT, "paper" if state == "true" else colour)
    shapes: list[Shape] = [outline._replace(dashed=state in (*UNSURE, "goal")), words]
    if wanted:
        shapes += flag(left + 4) if state == "goal" else glyphs.tick(left + 4, "green")
    elif state == "hidden":
        shapes += [Curve(circle(right, 5), fill=colour), text("?", right, PILL_TEXT, "paper", True, True)]
    elif state == "unknown":
        shapes.append(text("?", right, PILL_TEXT + 1, colour, bold=True, centred=True))
    elif state == "ruled-out":
        shapes += [Curve(lines(left - 1, left + words.width + 1), "line", width=0.7), *glyphs.cross(right, "line")]
    return Piece("goal" if wanted else "fact", Figure(tuple(shapes), box), label.fact, things)


def hatching(box: Box) -> tuple[Shape, ...]:
    """The veil over what the agent does not know."""
    strokes = []
    for reach in range(5, round(box.width + box.height), 8):
        upper = complex(min(reach, box.width), max(0, reach - box.width))
        lower = complex(max(0, reach - box.height), min(reach, box.height))
        strokes.append(Curve(lines(upper, lower), "faint", width=2.2))
    return moved(strokes, complex(box.left, box.top))
