"""The items of one drawing, lit for the selection and marked for the simulator and the editor."""

import time
from collections import deque
from collections.abc import Collection, Mapping

from PySide6.QtCore import QObject, QPointF, QRectF, QTimer, Signal
from PySide6.QtWidgets import QGraphicsScene

from cassandra_gui.graph.items import FigureItem
from cassandra_gui.graph.silhouette import Silhouette
from planner.diagram.drawing import Drawing, Figure
from planner.diagram.flows import Flows
from planner.diagram.highlighting import arcs_for, hidden_links, lit, lit_among
from planner.diagram.marks import remark
from planner.diagram.parts import Part, step_part
from planner.plan.plan import Plan

_SLICE = 0.02
"""Seconds of making items, after which the window gets a turn."""
_MOST_REMARKS = 12
"""More would hide the plan. Every broken step still has its badge and its tool tip."""


class PlanScene(QGraphicsScene):
    filled = Signal()
    replaced = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.plan: Plan | None = None
        self.drawing: Drawing | None = None
        self.selection: Part | None = None
        self.lit: frozenset[Part] = frozenset()
        """A chain of links, or the steps that name an object."""
        self.broken: Mapping[str, str] = {}
        self.figure_items: list[FigureItem] = []
        self.silhouette = Silhouette()
        self._overlays: list[FigureItem] = []
        self._marks: Mapping[str, str] = {}
        self._different: Collection[str] = ()
        self._by_part: dict[Part, Figure] = {}
        self._heads: dict[Part, list[str]] = {}
        self._flows: Flows | None = None
        self._waiting: deque[Figure] = deque()
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._fill)

    @property
    def filling(self) -> bool:
        return bool(self._waiting)

    @property
    def flows(self) -> Flows | None:
        if self._flows is None and self.plan is not None and self.drawing is not None:
            self._flows = Flows(self.plan, self.drawing)
        return self._flows

    def set_drawing(self, plan: Plan | None, drawing: Drawing | None, selection: Part | None) -> None:
        """`filled` follows, perhaps after some turns of the event loop."""
        was = self.figure_of(selection)
        self.clear()
        self.figure_items, self._overlays, self.silhouette = [], [], Silhouette()
        self.lit = self.lit if plan is self.plan else frozenset()
        self.plan, self.drawing, self.selection, self._flows = plan, drawing, selection, None
        self._waiting = deque(drawing.figures if drawing else ())
        ranked = sorted(self._waiting, key=lambda f: (f.arrow, was is None or f.node != was.node))
        self._by_part = {part: figure for figure in reversed(ranked) for part in figure.parts}
        self._heads = {}
        for figure in self._waiting:
            if figure.arrow and figure.parts and figure.parts[0].kind == "branch":
                self._heads.setdefault(figure.parts[0], []).extend(figure.ends[1:])
        self._timer.stop()
        self.replaced.emit()
        self._fill()

    def figure_of(self, part: Part | None) -> Figure | None:
        """A node rather than an arrow, where the part has both. Of several copies, the one last pointed at."""
        arcs = (item.figure for item in reversed(self._overlays) if part in item.figure.parts)
        return None if part is None else self._by_part.get(part) or next(arcs, None)

    def prefer(self, figure: Figure) -> None:
        if figure.node or (figure.joint and not figure.arrow):
            self._by_part[figure.parts[0]] = figure

    def figure_at(self, point: QPointF) -> Figure | None:
        """A frame counts only where nothing else is."""
        found = [item for item in self.items(point) if isinstance(item, FigureItem)]
        found = [item for item in found if item.figure.parts or item.figure.node]
        found.sort(key=lambda item: (not item.figure.parts, item.figure.arrow, item.dimmed))
        return found[0].figure if found else None

    def figures_near(self, point: QPointF, reach: float) -> list[Figure]:
        area = QRectF(point.x() - reach, point.y() - reach, 2 * reach, 2 * reach)
        return [item.figure for item in self.items(area) if isinstance(item, FigureItem)]

    def choose(self, part: Part | None) -> None:
        self.selection, self.lit = part, frozenset()
        self._decorate()

    def light(self, parts: frozenset[Part]) -> None:
        self.lit = parts
        self._decorate()

    def set_marks(self, marks: Mapping[str, str]) -> None:
        self._marks = dict(marks)
        self._restyle()

    def set_broken(self, words: Mapping[str, str]) -> None:
        self.broken = dict(words)
        self._decorate()

    def set_different(self, names: Collection[str]) -> None:
        self._different = frozenset(names)
        self._restyle()

    def preview(self, drawing: Drawing) -> None:
        """Shows the same figures in other places, while a node is dragged."""
        for item, figure in zip(self.figure_items, drawing.figures, strict=False):
            if item.figure is not figure:
                item.become(figure)
        for item in self._overlays:
            item.setVisible(drawing is self.drawing)

    def _fill(self) -> None:
        deadline = time.monotonic() + _SLICE
        while self._waiting:
            self.figure_items.append(FigureItem(self._waiting.popleft()))
            self.addItem(self.figure_items[-1])
            self.silhouette.add(self.figure_items[-1].figure)
            if self._waiting and time.monotonic() > deadline:
                self._timer.start()
                return
        self._decorate()
        self.filled.emit()

    def _decorate(self) -> None:
        for item in self._overlays:
            self.removeItem(item)
        self._overlays = []
        plan, drawing, arcs = self.plan, self.drawing, []
        if plan is not None and drawing is not None:
            if self.lit and drawing.view == "links":
                arcs = arcs_for(plan, drawing, sorted(part.index for part in self.lit if part.kind == "link"))
            elif self.selection is not None:
                arcs = hidden_links(plan, drawing, self.selection)
            self._overlays = [FigureItem(figure, 0.5 if drawing.view == "links" else 2) for figure in arcs]
        broken = ((self._by_part.get(step_part(name)), words) for name, words in self.broken.items() if words)
        remarks = [remark(figure, words) for figure, words in broken if figure is not None][:_MOST_REMARKS]
        self._restyle()
        self._overlays += (FigureItem(figure, 4, plain=True) for figure in remarks)
        for item in self._overlays:
            self.addItem(item)

    def _restyle(self) -> None:
        items, chosen = [*self.figure_items, *(item for item in self._overlays if not item.plain)], self.selection
        figures, bright = [item.figure for item in items], [True] * len(items)
        # While a run is rehearsed its marks matter more, and dimming would look like skipping.
        if self.lit and not self._marks:
            bright = lit_among(figures, self.lit)
        elif chosen and not self._marks and self.drawing and self.drawing.view == "links" and self.figure_of(chosen):
            bright = lit(figures, chosen)
        marked = self._marks or self.broken or self._different or self.lit
        for item, is_lit in zip(items, bright, strict=True):
            item.restyle(chosen in item.figure.parts, not is_lit, self._mark(item.figure) if marked else "")

    def _mark(self, figure: Figure) -> str:
        part = figure.parts[0] if figure.parts else None
        if not self._marks and part is not None and part.kind == "step":
            flags = ("broken", part.step in self.broken), ("different", part.step in self._different)
            return next((flag for flag, holds in flags if holds), "lit" * (part in self.lit))
        heads = self._heads.get(part) if part else None
        if heads and all(self._marks.get(name) == "skipped" for name in heads):
            return "skipped"
        marks = [self._marks.get(name, "") for name in figure.ends]
        return "skipped" if "skipped" in marks else marks[0] if len(marks) == 1 else ""
