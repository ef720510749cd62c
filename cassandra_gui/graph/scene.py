"""The items of one drawing, lit for the selection and marked for the simulator."""

import time
from collections import deque
from collections.abc import Mapping

from PySide6.QtCore import QObject, QPointF, QTimer, Signal
from PySide6.QtWidgets import QGraphicsScene

from cassandra_gui.graph.items import FigureItem
from cassandra_gui.graph.silhouette import Silhouette
from planner.diagram.drawing import Drawing, Figure
from planner.diagram.highlighting import hidden_links, lit
from planner.diagram.parts import Part
from planner.plan.plan import Plan

_SLICE = 0.02
"""Seconds of making items, after which the window gets a turn."""


class PlanScene(QGraphicsScene):
    filled = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.plan: Plan | None = None
        self.drawing: Drawing | None = None
        self.selection: Part | None = None
        self.figure_items: list[FigureItem] = []
        self.silhouette = Silhouette()
        self._arcs: list[FigureItem] = []
        self._marks: Mapping[str, str] = {}
        self._by_part: dict[Part, Figure] = {}
        self._heads: dict[Part, list[str]] = {}
        self._waiting: deque[Figure] = deque()
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._fill)

    @property
    def filling(self) -> bool:
        return bool(self._waiting)

    def set_drawing(self, plan: Plan | None, drawing: Drawing | None, selection: Part | None) -> None:
        """`filled` follows, perhaps after some turns of the event loop."""
        self.clear()
        self.figure_items, self._arcs, self.silhouette = [], [], Silhouette()
        self.plan, self.drawing, self.selection = plan, drawing, selection
        self._waiting = deque(drawing.figures if drawing else ())
        self._by_part = {part: figure for figure in self._waiting for part in figure.parts}
        self._heads = {}
        for figure in self._waiting:
            if figure.arrow and figure.parts and figure.parts[0].kind == "branch":
                self._heads.setdefault(figure.parts[0], []).extend(figure.ends[1:])
        self._timer.stop()
        self._fill()

    def figure_of(self, part: Part | None) -> Figure | None:
        """A node rather than an arrow, where the part has both."""
        arcs = (item.figure for item in reversed(self._arcs) if part in item.figure.parts)
        return None if part is None else self._by_part.get(part) or next(arcs, None)

    def part_at(self, point: QPointF) -> Part | None:
        found = [item for item in self.items(point) if isinstance(item, FigureItem) and item.figure.parts]
        found.sort(key=lambda item: (item.figure.arrow, item.dimmed))
        return found[0].figure.parts[0] if found else None

    def choose(self, part: Part | None) -> None:
        self.selection = part
        for item in self._arcs:
            self.removeItem(item)
        self._arcs = []
        if part is not None and self.plan is not None and self.drawing is not None:
            for figure in hidden_links(self.plan, self.drawing, part):
                self._arcs.append(FigureItem(figure, 0.5))
                self.addItem(self._arcs[-1])
        self._restyle()

    def set_marks(self, marks: Mapping[str, str]) -> None:
        self._marks = dict(marks)
        self._restyle()

    def _fill(self) -> None:
        deadline = time.monotonic() + _SLICE
        while self._waiting:
            self.figure_items.append(FigureItem(self._waiting.popleft()))
            self.addItem(self.figure_items[-1])
            self.silhouette.add(self.figure_items[-1].figure)
            if self._waiting and time.monotonic() > deadline:
                self._timer.start()
                return
        self.choose(self.selection)
        self.filled.emit()

    def _restyle(self) -> None:
        items, chosen = [*self.figure_items, *self._arcs], self.selection
        # While a run is rehearsed its marks matter more, and dimming would look like skipping.
        dims = chosen is not None and not self._marks and self.figure_of(chosen) is not None
        bright = lit([item.figure for item in items], chosen) if chosen and dims else [True] * len(items)
        for item, is_lit in zip(items, bright, strict=True):
            item.restyle(chosen in item.figure.parts, not is_lit, self._mark(item.figure) if self._marks else "")

    def _mark(self, figure: Figure) -> str:
        heads = self._heads.get(figure.parts[0]) if figure.parts else None
        if heads and all(self._marks.get(name) == "skipped" for name in heads):
            return "skipped"
        marks = [self._marks.get(name, "") for name in figure.ends]
        return "skipped" if "skipped" in marks else marks[0] if len(marks) == 1 else ""
