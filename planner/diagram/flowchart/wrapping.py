"""Cuts a flowchart into columns, so that it takes the shape of a pane, or goes on to further pages.

A cut falls where the fewest wires cross it, which is at a step that every branch passes if there is one near. Wires to
the first block of the next column run there through the gutter. Any other ends at a lettered connector.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate
from string import ascii_uppercase
from typing import NamedTuple

from planner.diagram.drawing import Direction, Figure
from planner.diagram.flowchart.blocks import Block, split
from planner.diagram.flowchart.boxes import LINE
from planner.diagram.flowchart.columns import Chart, Column, Connectors
from planner.diagram.flowchart.lanes import LABEL_GAP, ROW_GAP
from planner.diagram.shapes import Point, union

_GUTTER = 30.0
_OVER = 14.0
"""How far above its head a column is entered."""
_ENDS = 2 * (20 + ROW_GAP)
"""The length of a start and an end, or of two connectors."""
_LINES_ACROSS = 12
_LENGTHS = (0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.35, 1.5, 1.7, 2.0)
"""Lengths of column to try, about that which would fill the room if nothing were wasted."""
_FINE_LENGTHS = [fortieths / 40 for fortieths in range(20, 90)]
_LEAST_FILLED, _STUB = 0.3, 20
"""A column that is less full looks like a mistake, and counts as so many cut wires."""
_ENOUGH = 1.2
"""A scale beyond which a better fit is not worth another column."""
_PER_COLUMN, _PER_CONNECTOR, _ACROSS = 0.04, 0.06, 0.1
"""The shares of scale that are given up to spare a column, to spare a connector in each column, and to run down."""


class _Layout(NamedTuple):
    chart: Chart
    pages: list[list[Column]]
    connectors: int

    def fit(self, room: Point) -> float:
        (columns,) = self.pages
        room = self.chart.turned(room)
        length = max(column.box.height for column in columns) + _OVER * (len(columns) > 1)
        return min(room.real / _breadth(columns), room.imag / length)


class Wrapper:
    """A room is its width + height * 1j. Without a direction, both are tried."""

    def __init__(self, blocks: list[Block], flawed: Collection[str]) -> None:
        self._blocks, self._flawed = blocks, flawed
        self._longest = max((len(block.steps) for block in blocks if block.kind == "run"), default=1)
        self._charts: dict[tuple[Direction, int], Chart] = {}

    def to_fit(self, room: Point, direction: Direction | None) -> tuple[Direction, list[Figure]]:
        def merit(layout: _Layout) -> float:
            count = len(layout.pages[0])
            cost = _PER_COLUMN * math.log2(count) + _PER_CONNECTOR * layout.connectors / count
            return math.log(min(layout.fit(room), _ENOUGH)) - cost - _ACROSS * (layout.chart.direction == "across")

        best = max((layout for way in _directions(direction) for layout in self._layouts(room, way)), key=merit)
        return best.chart.direction, _figures(best.pages[0])

    def in_pages(self, room: Point, direction: Direction | None) -> list[list[Figure]]:
        """To spare a second page, it tries harder than `to_fit`, and takes any number of connectors."""
        ways = _directions(direction)
        best = min((self._paged(room, way) for way in ways), key=lambda layout: len(layout.pages))
        if len(best.pages) == 2:
            layouts = (layout for way in ways for layout in self._layouts(room, way, _FINE_LENGTHS))
            best = next((layout for layout in layouts if layout.fit(room) >= 1), best)
        return [_figures(columns) for columns in best.pages]

    def _chart(self, direction: Direction, length: float) -> Chart:
        most = _LINES_ACROSS if direction == "across" else max(4, int(min(length - _ENDS, 1e9) / LINE))
        key = direction, min(most, self._longest)
        if key not in self._charts:
            self._charts[key] = Chart(split(self._blocks, key[1]), self._flawed, direction)
        return self._charts[key]

    def _layouts(self, room: Point, direction: Direction, lengths: Sequence[float] = _LENGTHS) -> Iterator[_Layout]:
        chart = self._chart(direction, math.inf)
        whole = _laid_out(chart, [[range(len(chart.blocks))]])
        yield whole
        box, turned = whole.pages[0][0].box, chart.turned(room)
        ideal = math.sqrt(box.height * (box.width + _GUTTER) * turned.imag / turned.real)
        tried = set()
        for length in (ideal * factor for factor in lengths if ideal * factor < box.height):
            chart = self._chart(direction, length)
            cutter, spans = _Cutter(chart), [range(0)]
            while spans[-1].stop < len(chart.blocks):
                spans.append(cutter.span(spans[-1].stop, length))
            if (chart, *spans) not in tried:
                tried.add((chart, *spans))
                yield _laid_out(chart, [spans[1:]])

    def _paged(self, room: Point, direction: Direction) -> _Layout:
        """Each column is measured with the widest connectors that it could come to have."""
        chart = self._chart(direction, room.imag - _OVER)
        room, cutter = chart.turned(room) - _OVER * 1j, _Cutter(chart)
        leaving = dict.fromkeys(range(len(chart.blocks)), "to WW, page 00")
        pages: list[list[range]] = []
        start, left = 0, 0.0
        while start < len(chart.blocks):
            span = cutter.span(start, room.imag)
            while True:
                arriving = {n: "WW" for n in span if any(source < start for source in chart.sources[n])}
                trials = [Column(chart, span, Connectors(leaving, arriving), wraps).box for wraps in (True, False)]
                box = union(trial.moved(-complex(trial.left, trial.top)) for trial in trials)
                shorter = cutter.span(start, room.imag, span.stop - 1 - len(span) // 8)
                if (box.width <= room.real and box.height <= room.imag) or len(shorter) >= len(span):
                    break
                span = shorter
            if box.width > left:
                pages.append([])
                left = room.real
            pages[-1].append(span)
            start, left = span.stop, left - box.width - _GUTTER
        return _laid_out(chart, pages)


def _directions(direction: Direction | None) -> Sequence[Direction]:
    return ("down", "across") if direction is None else (direction,)


class _Cutter:
    def __init__(self, chart: Chart) -> None:
        self._chart = chart
        blocks = chart.blocks
        changes = [0.0] * (len(blocks) + 1)
        for number, block in enumerate(blocks):
            for way in block.exits:
                first, last = sorted((number, chart.place[way.target]))
                # A way back that is cut is not drawn at all.
                weight, stop = (3, last + 1) if way.back else (1, last)
                changes[first + 1] += weight
                changes[stop] -= weight
        self._costs = list(accumulate(changes))
        """Of a cut before each block."""
        for number, block in enumerate(blocks):
            self._costs[number] += {"terminal": math.inf, "question": 0.7}.get(block.kind, 0)
        self._lengths = [chart.size(card).imag + ROW_GAP for card in chart.cards]
        for (number, _), label in chart.answers.items():
            with_label = chart.size(chart.cards[number]).imag + ROW_GAP + LABEL_GAP + chart.size(label).imag
            self._lengths[number] = max(self._lengths[number], with_label)

    def span(self, start: int, length: float, latest: int | None = None) -> range:
        """The blocks from `start` that make a column of about this length, with the cut no later than `latest`."""
        total = len(self._chart.blocks)
        rows: dict[int, int] = {}
        heights: dict[int, float] = {}
        choices: list[tuple[float, int]] = []
        for number in range(start, total):
            row = rows[number] = max((rows[n] + 1 for n in self._chart.sources[number] if n in rows), default=0)
            heights[row] = max(heights.get(row, 0), self._lengths[number])
            filled = sum(heights.values()) / length
            if choices and (filled > 1 or (latest is not None and number >= latest)):
                break
            if number + 1 == total:
                return range(start, total)
            if self._costs[number + 1] < math.inf:
                choices.append((self._costs[number + 1] - 4 * filled + _STUB * (filled < _LEAST_FILLED), -number - 1))
        return range(start, -min(choices)[1])


def _laid_out(chart: Chart, pages: list[list[range]]) -> _Layout:
    page_of = {number: page for page, spans in enumerate(pages) for span in spans for number in span}
    starts = {number: span.start for spans in pages for span in spans for number in span}
    first_on_page = {spans[0].start for spans in pages}
    leaving, arriving, count = dict[int, str](), dict[int, str](), 0
    for number, sources in enumerate(chart.sources):
        start = starts[number]
        through_gutter = starts.get(start - 1) if number == start and start not in first_on_page else start
        if broken := [source for source in sources if starts[source] not in (start, through_gutter)]:
            letter = arriving[number] = _letter(len(arriving))
            elsewhere = any(page_of[source] != page_of[number] for source in broken)
            leaving[number] = f"to {letter}, page {page_of[number] + 1}" if elsewhere else f"to {letter}"
            count += len(broken)
    connectors = Connectors(leaving, arriving)
    columns = [[Column(chart, span, connectors, span is not spans[-1]) for span in spans] for spans in pages]
    return _Layout(chart, columns, count)


def _letter(number: int) -> str:
    """A to Z, then AA."""
    return (_letter(number // 26 - 1) if number >= 26 else "") + ascii_uppercase[number % 26]


def _breadth(columns: list[Column]) -> float:
    return sum(column.box.width + _GUTTER for column in columns) - _GUTTER


def _figures(columns: list[Column]) -> list[Figure]:
    lefts = list(accumulate((column.box.width + _GUTTER for column in columns), initial=0.0))
    shifts = [complex(left - c.box.left, -c.box.top) for left, c in zip(lefts, columns, strict=False)]
    figures: list[Figure] = []
    for number, column in enumerate(columns):
        onward = []
        if column.wraps:
            head = columns[number + 1].head + shifts[number + 1]
            onward = [complex(lefts[number + 1] - _GUTTER / 2, -_OVER), complex(head.real, -_OVER), head]
        figures += column.figures(shifts[number], onward)
    return sorted(figures, key=lambda figure: not figure.arrow)
