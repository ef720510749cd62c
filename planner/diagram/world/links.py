"""The line between two things."""

from planner.diagram.drawing import Figure
from planner.diagram.shapes import Box, Curve, Point, Shape, polygon, rest_of, rounded, text, union
from planner.diagram.world.contents import Link
from planner.diagram.world.pieces import UNSURE, Piece, shortened

WORDS = 8.5
_HEAD = 6.5


def link_piece(link: Link, tail: Box, head: Box, bend: float, worded: bool) -> Piece:
    """A line with a `bend` bows to one side by so many points, to keep clear of another between the same things."""
    along = (head.centre - tail.centre) or 1
    control = (tail.centre + head.centre) / 2 + 2j * bend * along / abs(along)
    start, tip = _rim(tail, control), _rim(head, control)
    control = control if bend else (start + tip) / 2
    back = (control - tip) / (abs(control - tip) or 1) * _HEAD
    end = tip if link.both_ways else tip + 0.8 * back
    unsure = link.state in UNSURE
    colour = "faint" if link.state == "ruled-out" else "orange" if unsure else link.colour
    points = (start, (start + 2 * control) / 3, (end + 2 * control) / 3, end)
    shapes: list[Shape] = [Curve(points, colour, width=2.4 if link.state == "hidden" else 1.3, dashed=unsure)]
    if not link.both_ways:
        shapes.append(Curve(polygon([tip, tip + back * (1 + 0.45j), tip + back * (1 - 0.45j)]), fill=colour))
    words = " ".join(filter(None, (shortened(link.words) * worded, "?" * unsure, "×" * (link.state == "ruled-out"))))
    if words:
        label = text(
            words, rest_of(points, 0.5)[0], WORDS, "muted" if colour in ("line", "faint") else colour, centred=True
        )
        shapes += [Curve(rounded(label.box.grown(1.5), 3), fill="paper"), label]
    figure = Figure(tuple(shapes), union(shape.box for shape in shapes), arrow=True)
    return Piece("edge", figure, link.fact, (link.tail, link.head))


def _rim(box: Box, towards: Point) -> Point:
    """Where the line from the middle of a box to a point leaves the box."""
    way = (towards - box.centre) or 1
    return box.centre + way / max(abs(way.real) / (box.width / 2), abs(way.imag) / (box.height / 2))
