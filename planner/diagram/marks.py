"""What the window lays over a drawing: a rehearsal's badges, broken and differing steps, and the handles of edits."""

from collections.abc import Callable

from planner.diagram import glyphs
from planner.diagram.drawing import Figure
from planner.diagram.lettering import wrap
from planner.diagram.shapes import Box, Curve, Point, Shape, circle, lines, rounded, text

HANDLE = 6.0
"""Its radius."""

_Glyph = Callable[[Point, str], tuple[Shape, ...]]
_BADGES: dict[str, tuple[_Glyph, str]] = {
    "done": (glyphs.tick, "green"),
    "current": (glyphs.play, "accent"),
    "failed": (glyphs.cross, "red"),
    "broken": (glyphs.exclamation, "red"),
    "different": (glyphs.unequal, "teal"),
}


def is_line(figure: Figure) -> bool:
    """A line of text in a box, which has no outline of its own."""
    outline = figure.shapes[0]
    return not figure.arrow and isinstance(outline, Curve) and not outline.stroke


def under(figure: Figure, colour: str) -> tuple[Shape, ...]:
    """A halo. That of a line would cover its neighbours, so it is tinted instead."""
    outline = figure.shapes[0]
    if is_line(figure) and isinstance(outline, Curve) and not outline.fill:
        return (Curve(outline.points, fill=colour),)
    return glyphs.halo(outline, colour)


def outlined(figure: Figure, colour: str) -> tuple[Shape, ...]:
    outline = figure.shapes[0]
    if not isinstance(outline, Curve):
        return ()
    width = 1.1 if is_line(figure) else min(outline.width, 2.4) + 0.8
    return (Curve(outline.points, colour, width=width, dashed=outline.dashed),)


def badge(figure: Figure, mark: str) -> tuple[Shape, ...]:
    if mark not in _BADGES:
        return ()
    (glyph, colour), box = _BADGES[mark], figure.box
    at = complex(box.left - 4, box.centre.imag) if is_line(figure) else complex(box.left + 1, box.top)
    return Curve(circle(at, 6.5 if is_line(figure) else 7), "paper", colour), *glyph(at, "paper")


def remark(figure: Figure, words: str) -> Figure:
    """A few words in red: beside a line, or under any other step. A click on them selects the step."""
    label = text("".join(wrap(words, 190, 9, True, most=1)), 0, 9, "paper", bold=True)
    box = figure.box
    at = complex(box.right + 14, box.centre.imag) if is_line(figure) else complex(box.centre.real + 12, box.bottom + 5)
    plate = Box(-4, -6, label.width + 4, 6).moved(at)
    return Figure((Curve(rounded(plate, 6), "paper", "red", 0.8), label.moved(at)), plate, figure.parts, figure.ends)


def handle(at: Point, solid: bool) -> tuple[Shape, ...]:
    ring = Curve(circle(at, HANDLE), "accent", "accent" if solid else "paper", 1.1)
    return ring, *glyphs.plus(at, "paper" if solid else "accent")


def socket(at: Point) -> tuple[Shape, ...]:
    return (Curve(circle(at, 2.6), "accent", "paper", 1.1),)


def tether(start: Point, end: Point) -> Shape:
    return Curve(lines(start, end), "accent", width=1.6, dashed=True)
