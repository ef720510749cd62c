"""Small signs, drawn as curves so that they need no font."""

from planner.diagram.lettering import measure
from planner.diagram.shapes import Box, Curve, Point, Shape, circle, lines, moved, polygon, rounded, text


def eye(at: Point, colour: str) -> tuple[Shape, ...]:
    lids = Curve((-6.5, -3 - 5.4j, 3 - 5.4j, 6.5, 3 + 5.4j, -3 + 5.4j, -6.5), colour, "paper", 1.1)
    return moved((lids, Curve(circle(0, 2.1), fill=colour)), at)


def tick(at: Point, colour: str) -> tuple[Shape, ...]:
    return moved([Curve(lines(-3.5 + 0.2j, -1 + 2.8j, 3.6 - 2.8j), colour, width=1.7)], at)


def cross(at: Point, colour: str) -> tuple[Shape, ...]:
    return moved([Curve(lines(-end, end), colour, width=1.7) for end in (2.8 + 2.8j, 2.8 - 2.8j)], at)


def plus(at: Point, colour: str) -> tuple[Shape, ...]:
    return moved([Curve(lines(-end, end), colour, width=1.6) for end in (3.6, 3.6j)], at)


def play(at: Point, colour: str) -> tuple[Shape, ...]:
    return moved([Curve(polygon([-2.2 - 3.6j, 3.8, -2.2 + 3.6j]), fill=colour)], at)


def loop(at: Point, colour: str) -> tuple[Shape, ...]:
    """Three quarters of a circle, with an arrowhead."""
    arc = Curve((-3.6 + 0.5j, -3.6 + 2.5j, -2 + 4.1j, 4.1j, 2 + 4.1j, 3.6 + 2.5j, 3.6 + 0.5j), colour, width=1.4)
    arc = arc._replace(points=(*arc.points, 3.6 - 1.5j, 2 - 3.1j, -3.1j))
    return moved((arc, Curve(polygon([-3.2 - 3.1j, 0.4 - 5.6j, 0.4 - 0.6j]), fill=colour)), at)


def exclamation(at: Point, colour: str) -> tuple[Shape, ...]:
    return moved((Curve(lines(-4j, 1j), colour, width=1.8), Curve(circle(3.2j, 1.05), fill=colour)), at)


def unequal(at: Point, colour: str) -> tuple[Shape, ...]:
    strokes = ((-3.5 - 1.4j, 3.5 - 1.4j), (-3.5 + 1.4j, 3.5 + 1.4j), (1.6 - 4j, -1.6 + 4j))
    return moved([Curve(lines(*stroke), colour, width=1.2) for stroke in strokes], at)


def ring(at: Point, colour: str) -> tuple[Shape, ...]:
    return (Curve(circle(at, 2.8), colour, "paper", 1.3),)


def warning(at: Point, colour: str) -> tuple[Shape, ...]:
    sign = Curve(polygon([-6.2j, 6.6 + 5j, -6.6 + 5j], 1.5), fill=colour)
    return moved((sign, Curve(lines(-2.2j, 1.2j), "paper", width=1.4), Curve(circle(3.2j, 0.85), fill="paper")), at)


def tag(box: Box, words: str, colour: str, solid: bool = True) -> tuple[Shape, ...]:
    """A word on a step's upper right corner."""
    plate = Box(box.right - measure(words, 8, True) - 3, box.top - 7.5, box.right + 5, box.top + 3.5)
    outline = Curve(rounded(plate, 5.5), colour, colour if solid else "paper", 0.8)
    return outline, text(words, plate.centre, 8, "paper" if solid else colour, bold=True, centred=True)


def halo(outline: Shape, colour: str) -> tuple[Shape, ...]:
    return (Curve(outline.points, colour, width=outline.width + 6),) if isinstance(outline, Curve) else ()
