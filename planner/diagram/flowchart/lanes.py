"""Lays out one column of a flowchart, running downwards, with wires that turn at right angles.

Cells stand in rows, each as early as it can. A lane is a straight line of cells: it follows the longest branch of each
question, and the other branches open lanes to its right (as in DRAKON). Lanes are placed innermost first, each just
clear of the skyline, which is the right edge of all that has been placed in each row. Wires run down their own lane
and across only in the channels between rows, so no wire crosses a cell.

Sizes are width + height * 1j.
"""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from planner.diagram.shapes import Box, Point, box_at, union

ROW_GAP = 13.0
LABEL_GAP = 4.0
_LANE_GAP = 11.0
_TRACK = 7.0
_ENTRY_GAP = 9.0
_FAR_LEFT = -1e9

Wire: TypeAlias = tuple[int, int]
"""A cell, and the number of one of its ways."""


class Way(NamedTuple):
    target: int
    label: Point = 0j
    back: bool = False


class Cell(NamedTuple):
    size: Point
    ways: tuple[Way, ...] = ()
    entry: Point = 0j
    """The size of a connector that leads into it."""
    last: bool = False
    """It stands below all the others."""


class Lanes:
    """Every way but a way back must lead to a later cell."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self._cells = cells
        self._onward = [[n for n, way in enumerate(cell.ways) if not way.back] for cell in cells]
        self._row = [0] * len(cells)
        self._drop = [cell.entry.imag and cell.entry.imag + _ENTRY_GAP for cell in cells]
        """How far below the top of its row each cell begins."""
        self._parent: dict[int, Wire] = {}
        """The wire in whose lane a cell stands."""
        self._x = [0.0] * len(cells)
        self._lane: dict[Wire, float] = {}
        self._find_rows()
        self._skyline = [_FAR_LEFT] * (max(self._row) + 1)
        self._place_lanes()
        self._place_ways_back()
        self._stack_rows()
        self.boxes = [self._box(number) for number in range(len(cells))]
        self.entries = {n: self._entry(n) for n, cell in enumerate(cells) if cell.entry}
        wires = [(n, w) for n, cell in enumerate(cells) for w in range(len(cell.ways))]
        self.labels = {wire: self._label(wire) for wire in wires if self._way(wire).label}
        self.wires = {wire: self._way_back(wire) if self._way(wire).back else self._wire(wire) for wire in wires}
        corners = (box_at(corner, 0, 0) for wire in wires if self._way(wire).back for corner in self.wires[wire])
        self.box = union([*self.boxes, *self.entries.values(), *self.labels.values(), *corners])
        self.box = self.box._replace(right=max(self.box.right, *self._skyline))

    def _way(self, wire: Wire) -> Way:
        return self._cells[wire[0]].ways[wire[1]]

    def _depth(self, number: int) -> float:
        """From the top of its row to the foot of its labels."""
        cell = self._cells[number]
        labels = max((way.label.imag for way in cell.ways), default=0)
        return self._drop[number] + cell.size.imag + (labels and labels + LABEL_GAP)

    def _find_rows(self) -> None:
        """An end hangs under the cell before it, in the same row."""
        entries = [0] * len(self._cells)
        for cell in self._cells:
            for way in cell.ways:
                entries[way.target] += 1
        for number, cell in enumerate(self._cells):
            if cell.last:
                self._row[number] = max(self._row[:number]) + 1
            for index in self._onward[number]:
                target = cell.ways[index].target
                other = self._cells[target]
                alone = len(cell.ways) == 1 and entries[target] == 1
                if alone and not (self._onward[target] or other.last or other.entry):
                    self._row[target], self._drop[target] = self._row[number], self._depth(number) + ROW_GAP
                    self._parent[target] = number, index
                elif self._row[number] + 1 >= self._row[target]:
                    self._row[target], self._parent[target] = self._row[number] + 1, (number, index)

    def _place_lanes(self) -> None:
        reach: dict[Wire, tuple[int, bool, bool]] = {}
        lowest = list(self._row)
        for number in reversed(range(len(self._cells))):
            for index in self._onward[number]:
                target = self._cells[number].ways[index].target
                own = self._parent[target] == (number, index)
                stays = not any(way.back for way in self._cells[target].ways)
                reach[number, index] = (lowest[target] if own else self._row[target] - 1, own, stays)
                lowest[number] = max(lowest[number], reach[number, index][0])
        # Of each cell, the wire that goes straight on is last.
        self._ranked = [sorted(((n, w) for w in ways), key=reach.__getitem__) for n, ways in enumerate(self._onward)]
        for root in range(len(self._cells)):
            waiting = [] if root in self._parent else self._place_lane(root, None)
            while waiting:
                waiting += self._place_lane(None, waiting.pop())

    def _place_lane(self, number: int | None, wire: Wire | None) -> list[Wire]:
        """Begins at a cell or at a branch. Returns the branches that leave the lane, the innermost last."""
        half_widths: dict[int, float] = {}
        cells, wires, branches = [], [], list[Wire]()

        def occupy(row: int, half_width: float) -> None:
            half_widths[row] = max(half_widths.get(row, 0), half_width)

        while number is not None or wire is not None:
            if number is not None:
                cell = self._cells[number]
                cells.append(number)
                occupy(self._row[number], max(cell.size.real / 2, cell.entry.real and cell.entry.real + _ENTRY_GAP))
                branches += reversed(self._ranked[number][:-1])
                wire = self._ranked[number][-1] if self._ranked[number] else None
                number = None
            if wire is not None:
                way = self._way(wire)
                wires.append(wire)
                occupy(self._row[wire[0]], way.label.real / 2)
                for row in range(self._row[wire[0]], self._row[way.target]):
                    occupy(row, 0)
                number, wire = way.target if self._parent[way.target] == wire else None, None
        x = max(0, *(self._skyline[row] + _LANE_GAP + half for row, half in half_widths.items()))
        for row, half in half_widths.items():
            self._skyline[row] = x + half
        for placed in cells:
            self._x[placed] = x
        self._lane.update(dict.fromkeys(wires, x))
        return branches

    def _is_outermost(self, number: int) -> bool:
        """Whether a wire can reach its right side. That of a question is taken by its branches."""
        others = (n for n, row in enumerate(self._row) if row == self._row[number])
        return len(self._onward[number]) < 2 and all(self._x[n] <= self._x[number] for n in others)

    def _place_ways_back(self) -> None:
        """Those to one cell share a lane, outside all that they pass."""
        bundles: dict[int, list[Wire]] = {}
        for number, cell in enumerate(self._cells):
            for index, way in enumerate(cell.ways):
                if way.back:
                    bundles.setdefault(way.target, []).append((number, index))
        spans = {target: [self._row[target], *(self._row[n] for n, _ in wires)] for target, wires in bundles.items()}
        placed: list[tuple[int, int, float]] = []
        for target in sorted(bundles, key=lambda target: max(spans[target]) - min(spans[target])):
            first, last = min(spans[target]), max(spans[target])
            x = max(self._skyline[first : last + 1]) + 1.5 * _LANE_GAP
            x = max([x, *(other + _TRACK for top, bottom, other in placed if top <= last + 1 and first <= bottom + 1)])
            placed.append((first, last, x))
            self._lane.update(dict.fromkeys(bundles[target], x))

    def _stack_rows(self) -> None:
        """Channel n lies above row n. Wires to one cell share a track in it."""
        spans: list[dict[tuple[int, bool], list[float]]] = [{} for _ in range(len(self._skyline) + 1)]
        for wire, x in self._lane.items():
            way = self._way(wire)
            if not self._is_outermost(way.target) if way.back else x != self._x[way.target]:
                spans[self._row[way.target]].setdefault((way.target, way.back), [self._x[way.target]]).append(x)
            if way.back and not self._is_outermost(wire[0]):
                spans[self._row[wire[0]] + 1].setdefault((way.target, True), [x]).append(self._x[wire[0]])
        heights = [0.0] * len(spans)
        for number, row in enumerate(self._row):
            heights[row] = max(heights[row], self._depth(number))
        self._tops: list[float] = []
        self._tracks: dict[tuple[int, int, bool], float] = {}
        y = 0.0
        for channel, height in enumerate(heights):
            ends: list[float] = []
            for key, xs in sorted(spans[channel].items(), key=lambda item: min(item[1])):
                track = next((n for n, end in enumerate(ends) if end + _TRACK < min(xs)), len(ends))
                ends[track : track + 1] = [max(xs)]
                self._tracks[channel, *key] = y + _TRACK * (track + 1)
            self._tops.append(y + _TRACK * len(ends) + (ROW_GAP if channel or ends else 0))
            y = self._tops[-1] + height

    def _box(self, number: int) -> Box:
        size, top = self._cells[number].size, self._tops[self._row[number]] + self._drop[number]
        return box_at(complex(self._x[number], top + size.imag / 2), size.real, size.imag)

    def _entry(self, number: int) -> Box:
        size, top = self._cells[number].entry, self._tops[self._row[number]]
        right = self._x[number] - _ENTRY_GAP
        return Box(right - size.real, top, right, top + size.imag)

    def _label(self, wire: Wire) -> Box:
        size = self._way(wire).label
        middle = self.boxes[wire[0]].bottom + LABEL_GAP + size.imag / 2
        return box_at(complex(self._lane[wire], middle), size.real, size.imag)

    def _wire(self, wire: Wire) -> list[Point]:
        number, target, x = wire[0], self._way(wire).target, self._lane[wire]
        tail, end = self.boxes[number], complex(self._x[target], self.boxes[target].top)
        middle = tail.centre.imag
        corners = [complex(x, tail.bottom)] if x == self._x[number] else [complex(tail.right, middle), x + middle * 1j]
        if x != end.real:
            y = self._tracks[self._row[target], target, False]
            corners += [complex(x, y), complex(end.real, y)]
        return [*corners, end]

    def _way_back(self, wire: Wire) -> list[Point]:
        number, target, x = wire[0], self._way(wire).target, self._lane[wire]
        tail, head = self.boxes[number], self.boxes[target]
        if self._is_outermost(number):
            corners = [complex(tail.right, tail.centre.imag), complex(x, tail.centre.imag)]
        else:
            y, start = self._tracks[self._row[number] + 1, target, True], tail.centre.real + tail.width / 4
            corners = [complex(start, tail.bottom), complex(start, y), complex(x, y)]
        if self._is_outermost(target):
            y = head.top + min(10, head.height / 2)
            return [*corners, complex(x, y), complex(head.right, y)]
        y, end = self._tracks[self._row[target], target, True], head.centre.real + head.width / 4
        return [*corners, complex(x, y), complex(end, y), complex(end, head.top)]
