"""Measures and draws a thing's card, with its labels, the things in it and the things that stand on it."""

from collections.abc import Iterator, Sequence
from math import sqrt
from typing import NamedTuple

from planner.diagram.drawing import Figure
from planner.diagram.lettering import measure
from planner.diagram.shapes import Box, Curve, Point, Shape, rounded, text
from planner.diagram.world.contents import Card
from planner.diagram.world.pieces import PILL_HEIGHT, Piece, hatching, mark, pill, shortened, tint

_NAME, _HEADER, _PAD, _GAP, _MARK = 10.5, 19.0, 5.0, 3.0, 11.0
_BETWEEN_TOWERS, _BLOCK = 12.0, 54.0


class Frame(NamedTuple):
    """A card, measured. Sizes are width + height j."""

    card: Card
    body: Point
    """The size of the card itself."""
    corners: Sequence[Point]
    """Of the things inside it, then of its labels."""
    inside: Sequence["Frame"]
    above: Sequence["Frame"]
    rise: float
    """How far the towers on it reach above it."""

    @property
    def size(self) -> Point:
        return self.body + self.rise * 1j

    def at_least(self, size: Point) -> "Frame":
        return self._replace(body=complex(max(self.body.real, size.real), max(self.body.imag, size.imag - self.rise)))


def frame(card: Card) -> Frame:
    inside, above = [frame(guest) for guest in card.inside], [frame(guest) for guest in card.above]
    sizes = [*(guest.size for guest in inside), *(complex(label.width, PILL_HEIGHT) for label in card.labels)]
    name = measure(shortened(card.name), _NAME) + _MARK * (card.mark is not None) + 6
    corners, filled = shelve(sizes, max(name, sqrt(1.8 * sum(size.real * size.imag for size in sizes))), _GAP)
    ledge = 2 * _PAD * (len(above) > 1)
    width = max(max(name, filled.real) + 2 * _PAD, _row_width(above) + ledge, _BLOCK * card.stacks)
    body = complex(width, _HEADER + (filled.imag + _PAD if sizes else 3))
    rise = max((tower.size.imag for tower in above), default=0)
    return Frame(card, body, [corner + complex(_PAD, _HEADER) for corner in corners], inside, above, rise)


def shelve(sizes: Sequence[Point], width: float, gap: float) -> tuple[list[Point], Point]:
    """Sets boxes in rows, like words. Returns their upper left corners, and the size of the whole."""
    corners, x, y, right, bottom = [], 0.0, 0.0, 0.0, 0.0
    for size in sizes:
        if x and x + size.real > width:
            x, y = 0.0, bottom + gap
        corners.append(complex(x, y))
        right, bottom = max(right, x + size.real), max(bottom, y + size.imag)
        x += size.real + gap
    return corners, complex(right, bottom)


def card_pieces(measured: Frame, corner: Point) -> Iterator[Piece]:
    """`corner` is the upper left one of the card with its towers."""
    card, chain = measured.card, measured.card.chain()
    top = corner + measured.rise * 1j
    box = Box(0, 0, measured.body.real, measured.body.imag).moved(top)
    figure = Figure(tuple(_shapes(card, box, centred=not measured.corners)), box, faded=card.idle)
    yield Piece("goal", figure, card.fact) if card.ghost else Piece("thing", figure, card.fact, chain)
    for guest, at in zip(measured.inside, measured.corners, strict=False):
        yield from card_pieces(guest, top + at)
    for label, at in zip(card.labels, measured.corners[len(measured.inside) :], strict=True):
        yield pill(label, top + at, chain)
    towers = [tower.at_least(box.width) for tower in measured.above] if len(measured.above) == 1 else measured.above
    left = box.centre.real - _row_width(towers) / 2
    for tower in towers:
        yield from card_pieces(tower, complex(left, box.top - tower.size.imag))
        left += tower.size.real + _BETWEEN_TOWERS


def _row_width(towers: Sequence[Frame]) -> float:
    return sum(tower.size.real for tower in towers) + _BETWEEN_TOWERS * (len(towers) - 1)


def _shapes(card: Card, box: Box, *, centred: bool) -> Iterator[Shape]:
    fill = "muted" if card.wall else "paper" if card.ghost else "grey-tint" if card.veiled else tint(card.colour)
    outline = rounded(box, 2 if card.stacks else 5)
    yield Curve(outline, "muted" if card.wall else card.colour, fill, dashed=card.ghost or card.veiled)
    if card.veiled and not card.wall:
        yield from hatching(box.grown(-2))
    name, marked = shortened(card.name), _MARK * (card.mark is not None)
    left = box.centre.real - (measure(name, _NAME) + marked) / 2
    at = complex(left, box.centre.imag if centred else box.top + _HEADER / 2 + 0.5)
    if card.mark is not None:
        yield mark(card.mark, at + 4, "paper" if card.wall else card.colour)
    yield text(name, at + marked, _NAME, "paper" if card.wall else "green" if card.ghost else "ink")
