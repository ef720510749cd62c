"""How each arrow looks, and where its curve meets a node."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from planner.diagram.drawing import ArrowKind
from planner.diagram.shapes import Curve, Point, Shape, elbows, lines, polygon, rest_of

Distance = Callable[[Point], float]
"""From a node's outline; negative inside it."""


class Style(NamedTuple):
    colour: str
    width: float
    dashed: bool
    head: float


STYLES: dict[ArrowKind, Style] = {
    "link": Style("muted", 1.0, False, 6.0),
    "order": Style("line", 1.0, True, 6.0),
    "branch": Style("orange", 2.2, False, 7.5),
    "next": Style("muted", 1.15, False, 5.5),
    "again": Style("purple", 2.0, True, 8.0),
    "open": Style("red", 1.4, False, 5.5),
    "threat": Style("red", 1.5, True, 6.5),
}


def arrow_shapes(
    kind: ArrowKind,
    points: Sequence[Point],
    tail: Distance | None,
    head: Distance | None,
    tipped: bool = True,
    light: bool = False,
) -> tuple[Shape, ...]:
    """The curve from outline to outline, and its head."""
    style = STYLES[kind]
    if light and kind == "link":
        style = style._replace(colour="line", width=0.8)
    if tail is not None:
        points = _leaving(points, tail, 0.0)
    back = points[::-1]
    if head is not None:
        back = _leaving(back, head, 0.8 if tipped else 0.0)
    tip = back[0]
    if tipped:
        back = _leaving(back, lambda point: abs(point - tip), style.head - 0.5)
    line = Curve(tuple(back[::-1]), style.colour, width=style.width, dashed=style.dashed)
    if not tipped or back[0] == tip:
        return (line,)
    along = (back[0] - tip) / abs(back[0] - tip) * style.head
    return line, Curve(polygon([tip, tip + along * (1 + 0.45j), tip + along * (1 - 0.45j)]), fill=style.colour)


def elbow_shapes(kind: ArrowKind, corners: Sequence[Point]) -> tuple[Shape, ...]:
    return arrow_shapes(kind, elbows(corners, 5), None, None)


def swerve(start: Point, end: Point, axis: Point, start_depth: float, end_depth: float, bend: float) -> Sequence[Point]:
    """An S between two ranks of these half-depths. A straight line might graze the nodes beside it."""
    leave, arrive = start + axis * (start_depth - 1), end - axis * (end_depth - 1)
    pull = axis * ((arrive - leave) / axis).real * bend
    return (*lines(start, leave), leave + pull, arrive - pull, *lines(arrive, end))


def _leaving(points: Sequence[Point], distance: Distance, gap: float) -> Sequence[Point]:
    """The rest of a curve, from where it has come `gap` clear of an outline."""
    for start in range(0, len(points) - 3, 3):
        if distance(points[start + 3]) > gap:
            piece, low, high = points[start : start + 4], 0.0, 1.0
            for _ in range(11):
                middle = (low + high) / 2
                low, high = (low, middle) if distance(rest_of(piece, middle)[0]) > gap else (middle, high)
            return [*rest_of(piece, high), *points[start + 4 :]]
    return points
