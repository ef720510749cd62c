"""The two things that every picture is made of: curves and lines of text. Units are points, and y runs down."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from planner.diagram.lettering import measure, printable

Point: TypeAlias = complex
"""x + yj."""

DASHES = (4, 3)
"""The lengths of a dash and of the gap after it."""

_ROUND = 0.5523  # How far a cubic's handles reach to draw a quarter of a circle.


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def centre(self) -> Point:
        return complex(self.left + self.right, self.top + self.bottom) / 2

    def grown(self, by: float) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def holds(self, point: Point) -> bool:
        return self.left <= point.real <= self.right and self.top <= point.imag <= self.bottom

    def moved(self, by: Point) -> "Box":
        return Box(self.left + by.real, self.top + by.imag, self.right + by.real, self.bottom + by.imag)


def box_at(centre: Point, width: float, height: float) -> Box:
    return Box(-width / 2, -height / 2, width / 2, height / 2).moved(centre)


def union(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*(list(boxes) or [Box(0, 0, 0, 0)]), strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def overlap(first: Box, second: Box) -> float:
    """The area that they share."""
    width = min(first.right, second.right) - max(first.left, second.left)
    height = min(first.bottom, second.bottom) - max(first.top, second.top)
    return max(width, 0) * max(height, 0)


class Curve(NamedTuple):
    points: tuple[Point, ...]
    """A start, then three points for each cubic piece."""
    stroke: str = ""
    """A colour's role, like `fill`. Empty for none."""
    fill: str = ""
    width: float = 1.0
    dashed: bool = False

    @property
    def box(self) -> Box:
        xs, ys = [point.real for point in self.points], [point.imag for point in self.points]
        return Box(min(xs), min(ys), max(xs), max(ys))

    def moved(self, by: Point) -> "Curve":
        return self._replace(points=tuple(point + by for point in self.points))


class Text(NamedTuple):
    text: str
    at: Point
    """The left end of the baseline."""
    width: float
    size: float
    colour: str
    bold: bool

    @property
    def box(self) -> Box:
        return Box(0, -0.85 * self.size, self.width, 0.25 * self.size).moved(self.at)

    def moved(self, by: Point) -> "Text":
        return self._replace(at=self.at + by)


Shape: TypeAlias = Curve | Text


def text(words: str, at: Point, size: float, colour: str = "ink", bold: bool = False, centred: bool = False) -> Text:
    """`at` is halfway up the line: at its left end, or at its middle if `centred`."""
    words = printable(words)
    width = measure(words, size, bold)
    return Text(words, at + complex(-width / 2 if centred else 0, 0.34 * size), width, size, colour, bold)


def moved(shapes: Iterable[Shape], by: Point) -> tuple[Shape, ...]:
    return tuple(shape.moved(by) for shape in shapes)


def lines(*corners: Point) -> tuple[Point, ...]:
    points = [corners[0]]
    for start, end in pairwise(corners):
        points += [(2 * start + end) / 3, (start + 2 * end) / 3, end]
    return tuple(points)


def elbows(corners: Sequence[Point], radius: float) -> tuple[Point, ...]:
    """An open line with rounded corners."""
    kept = [corners[0], *(end for start, end in pairwise(corners) if abs(end - start) > 0.01)]
    points = [kept[0]]
    for before, corner, after in zip(kept, kept[1:], kept[2:], strict=False):
        back, on = before - corner, after - corner
        reach = min(radius, abs(back) / 2, abs(on) / 2)
        back, on = back * reach / abs(back), on * reach / abs(on)
        points += lines(points[-1], corner + back)[1:]
        points += [corner + back * (1 - _ROUND), corner + on * (1 - _ROUND), corner + on]
    return (*points, *lines(points[-1], kept[-1])[1:])


def polygon(corners: Sequence[Point], radius: float = 0.0) -> tuple[Point, ...]:
    if not radius:
        return lines(*corners, corners[0])
    points: list[Point] = []
    for number, corner in enumerate(corners):
        back, on = corners[number - 1] - corner, corners[(number + 1) % len(corners)] - corner
        back, on = back * radius / abs(back), on * radius / abs(on)
        points += lines(points[-1], corner + back)[1:] if points else [corner + back]
        points += [corner + back * (1 - _ROUND), corner + on * (1 - _ROUND), corner + on]
    return (*points, *lines(points[-1], points[0])[1:])


def rounded(box: Box, radius: float) -> tuple[Point, ...]:
    left, top, right, bottom = box
    corners = [complex(left, top), complex(right, top), complex(right, bottom), complex(left, bottom)]
    return polygon(corners, min(radius, box.width / 2, box.height / 2))


def pointed(box: Box, depth: float) -> tuple[Point, ...]:
    """A hexagon with a point at each side: a flowchart's diamond, stretched to hold its text."""
    left, top, right, bottom = box
    middle = box.centre.imag
    upper = [complex(left, middle), complex(left + depth, top), complex(right - depth, top)]
    return polygon([*upper, complex(right, middle), complex(right - depth, bottom), complex(left + depth, bottom)], 2)


def circle(centre: Point, radius: float) -> tuple[Point, ...]:
    return rounded(box_at(centre, 2 * radius, 2 * radius), radius)


def rest_of(piece: Sequence[Point], t: float) -> tuple[Point, Point, Point, Point]:
    """A cubic piece from `t` on (de Casteljau)."""
    a, b, c, d = piece
    ab, bc, cd = a + (b - a) * t, b + (c - b) * t, c + (d - c) * t
    abc, bcd = ab + (bc - ab) * t, bc + (cd - bc) * t
    return abc + (bcd - abc) * t, bcd, cd, d
