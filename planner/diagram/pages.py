"""Puts drawings on pages. One that is too large for a page is cut into several, with marked connectors."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from statistics import median_low
from typing import NamedTuple

from planner.diagram import cards
from planner.diagram.arrangement import node_boxes, rerouted
from planner.diagram.drawing import Drawing, Figure, Joint
from planner.diagram.shapes import Box, Curve, Point, Shape, Text, overlap, text, union


class Page(NamedTuple):
    """Lengths are in points."""

    title: str
    width: float
    height: float
    margin: float
    smallest: float
    """The size of text below which a drawing goes on to further pages."""
    largest: float
    cropped: bool = False
    """It ends where the drawing does."""

    @property
    def room(self) -> Point:
        return complex(self.width - 2 * self.margin, self.height - 2 * self.margin - _FOOT * self.cropped)


PAGES = {
    "slide": Page("Slide", 960, 540, 18, 8, 18),
    "a4": Page("A4", 595.28, 841.89, 36, 8, 11),
    "column": Page("Journal column", 252, 660, 2, 7, 9, cropped=True),
}
_FOOT = 12.0
_BORDER = 84 + 44j
"""The room that connectors take on each side of a tile."""


class Sheets(NamedTuple):
    pages: list[Drawing]
    text_size: float
    """Of the drawing's ordinary text, on the page where it is smallest."""


def text_size(drawing: Drawing) -> float:
    sizes = [shape.size for figure in drawing.figures for shape in figure.shapes if isinstance(shape, Text)]
    return min(median_low(sizes or [cards.WORDS]), cards.WORDS)


def fitting_scale(drawing: Drawing, page: Page) -> float:
    box = union(figure.box for figure in drawing.figures).grown(2)
    return min(page.room.real / box.width, page.room.imag / box.height, page.largest / text_size(drawing))


def fits(drawing: Drawing, page: Page) -> bool:
    return fitting_scale(drawing, page) * text_size(drawing) >= page.smallest


def readable_room(drawing: Drawing, page: Page) -> Point:
    """How much of the drawing a page holds at the smallest size of text."""
    return page.room * text_size(drawing) / page.smallest - (5 + 5j)


def sheets_of(drawing: Drawing, page: Page | None) -> Sheets:
    if page is None:
        return Sheets([drawing], text_size(drawing))
    parts = [drawing] if fits(drawing, page) else tiles(drawing, readable_room(drawing, page))
    return on_pages(parts, page, text_size(drawing))


def on_pages(parts: Sequence[Drawing], page: Page, size: float) -> Sheets:
    """All have one scale, unless some part cannot be read at any that fits."""
    scales = [fitting_scale(part, page) for part in parts]
    common = max(min(scales), page.smallest / size)
    sheets = []
    for number, part in enumerate(parts):
        scale, box = min(scales[number], common), union(figure.box for figure in part.figures).grown(2)
        height = box.height * scale + 2 * page.margin + _FOOT * (len(parts) > 1) if page.cropped else page.height
        middle = height / 2 if len(parts) == 1 else page.margin + box.height * scale / 2
        figures = [_scaled(f, scale).moved(complex(page.width / 2, middle) - box.centre * scale) for f in part.figures]
        if len(parts) > 1:
            foot = complex(page.width / 2, height - max(page.margin / 2, 6))
            words = text(f"page {number + 1} of {len(parts)}", foot, page.smallest, "muted", centred=True)
            figures.append(Figure((words,), words.box))
        sheets.append(replace(part, figures=tuple(figures), box=Box(0, 0, page.width, height)))
    return Sheets(sheets, size * min(scales))


def stacked(pages: Sequence[Drawing]) -> Drawing:
    """One under another, for the formats that have no pages."""
    if len(pages) == 1:
        return pages[0]
    figures: list[Figure] = []
    top = 0.0
    for page in pages:
        if top:
            rule = Curve((top * 1j, top * 1j, page.box.width + top * 1j, page.box.width + top * 1j), "faint")
            figures.append(Figure((rule,), rule.box))
        figures += (figure.moved(top * 1j) for figure in page.figures)
        top += page.box.height
    return Drawing(tuple(figures), Box(0, 0, pages[0].box.width, top))


def _scaled(figure: Figure, by: float) -> Figure:
    def scaled(shape: Shape) -> Shape:
        if isinstance(shape, Text):
            return shape._replace(at=shape.at * by, width=shape.width * by, size=shape.size * by)
        return shape._replace(points=tuple(point * by for point in shape.points), width=shape.width * by)

    return figure._replace(shapes=tuple(map(scaled, figure.shapes)), box=Box(*(side * by for side in figure.box)))


def tiles(drawing: Drawing, room: Point) -> list[Drawing]:
    """Every node stands whole in one tile. An arrow between tiles ends at a connector in each."""
    figures = [f if f.node or f.arrow else f._replace(node=f"#{n}") for n, f in enumerate(drawing.figures)]
    boxes = node_boxes(figures)
    inner = complex(max(room.real - 2 * _BORDER.real, 40), room.imag - 2 * _BORDER.imag)
    across, down = (lambda box: (box.left, box.right), inner.real), (lambda box: (box.top, box.bottom), inner.imag)
    first, second = (across, down) if drawing.direction == "across" else (down, across)
    groups = [tile for band in _bands(list(boxes), boxes, *first) for tile in _bands(band, boxes, *second)]
    tile_of = {node: number for number, nodes in enumerate(groups) for node in nodes}
    found = [_Tile({node: boxes[node] for node in nodes}) for nodes in groups]
    marks: dict[str, int] = {}
    for figure in figures:
        if figure.node:
            found[tile_of[figure.node]].figures.append(figure)
            continue
        joint = figure.joint or _guessed_joint(figure, boxes)
        here, there = tile_of[joint.tail], tile_of[joint.head]
        if here == there:
            found[here].add_arrow(figure, joint)
        else:
            mark = marks.setdefault(joint.head, len(marks) + 1)
            found[here].add_connector(figure, joint, f"to #{mark}, p. {there + 1}", boxes[joint.head], leaves=True)
            found[there].add_connector(figure, joint, f"#{mark}", boxes[joint.tail], leaves=False)
    return [replace(drawing, figures=tuple(sorted(tile.figures, key=lambda f: not f.arrow))) for tile in found]


def _bands(
    nodes: list[str], boxes: dict[str, Box], extent: Callable[[Box], tuple[float, float]], length: float
) -> Iterator[list[str]]:
    while nodes:
        first = min((extent(boxes[node]) for node in nodes), key=lambda ends: ends[0])
        limit = max(first[0] + length, first[1])
        yield [node for node in nodes if extent(boxes[node])[1] <= limit]
        nodes = [node for node in nodes if extent(boxes[node])[1] > limit]


def _guessed_joint(arrow: Figure, boxes: dict[str, Box]) -> Joint:
    """For an arrow that does not say what it joins: the nodes nearest to its ends."""
    line = arrow.shapes[0]
    ends = (line.points[0], line.points[-1]) if isinstance(line, Curve) else (line.at, line.at)
    tail, head = (min(boxes, key=lambda node: cards.Card(boxes[node], ()).distance(end)) for end in ends)
    return Joint(tail, head, "link", tipped=len(arrow.shapes) > 1)


class _Tile:
    def __init__(self, boxes: dict[str, Box]) -> None:
        self.figures: list[Figure] = []
        self._boxes = boxes
        self._core = union(boxes.values())
        self._joined: set[Joint] = set()

    def add_arrow(self, arrow: Figure, joint: Joint) -> None:
        strays = union((self._core.grown(30), arrow.box)) != self._core.grown(30)
        self.figures.append(rerouted(arrow, joint, self._boxes) if strays else arrow)

    def add_connector(self, arrow: Figure, joint: Joint, words: str, other: Box, leaves: bool) -> None:
        if words not in self._boxes:
            card = cards.signpost_card(None, words, ())
            spot = self._free_spot(card.box, self._boxes[joint.tail if leaves else joint.head], other.centre)
            self._boxes[words] = card.box.moved(spot)
            self.figures += (figure.moved(spot) for figure in card.figures)
        joint = joint._replace(head=words, tipped=True) if leaves else joint._replace(tail=words)
        if joint not in self._joined:
            self._joined.add(joint)
            self.figures.append(rerouted(arrow, joint, self._boxes))

    def _free_spot(self, mark: Box, own: Box, towards: Point) -> Point:
        """Near the node, on the side to which its arrow went, and within the tile's border."""
        core = self._core
        bounds = Box(
            *(a + b for a, b in zip(core, (-_BORDER.real, -_BORDER.imag, _BORDER.real, _BORDER.imag), strict=True))
        )
        way = (towards - own.centre) / (abs(towards - own.centre) or 1)
        wanted = own.centre + complex(way.real * (own.width + mark.width + 40), way.imag * (own.height + 50)) / 2
        steps = sorted((complex(12 * x, 9 * y) for x in range(-16, 17) for y in range(-16, 17)), key=abs)
        near = [box for box in self._boxes.values() if overlap(box, own.grown(320))]
        for step in steps:
            box = mark.moved(wanted + step)
            if union((box, bounds)) == bounds and not any(overlap(box.grown(9), taken) for taken in near):
                return wanted + step
        return wanted
