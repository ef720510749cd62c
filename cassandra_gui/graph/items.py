"""One figure of a drawing as an item of the scene."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPainterPath, QPainterPathStroker
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from cassandra_gui.graph.painting import Sketch, to_path, to_rect
from planner.diagram import marks
from planner.diagram.drawing import Figure
from planner.diagram.shapes import Curve, Shape

_REACH = 9.0
"""How wide an arrow is to the mouse."""
_TOO_SMALL_TO_READ = 0.25
_TINTS = {"broken": ("red-tint", "red"), "different": ("glow", "teal"), "lit": ("accent-tint", "")}
"""The colours under a figure and of its outline."""


class FigureItem(QGraphicsItem):
    def __init__(self, figure: Figure, layer: float = 0.0, plain: bool = False) -> None:
        super().__init__()
        self.figure = figure
        self.plain = plain
        """It is never lit, dimmed or marked."""
        self.chosen = False
        self.dimmed = False
        self.mark = ""
        self._sketch: Sketch | None = None
        # With room for halos, tags and badges.
        self._bounds = to_rect(figure.box.grown(12))
        # A box's frame stays under its lines, whatever is dimmed.
        self._layer = layer + (0 if figure.arrow else 1.6 if marks.is_line(figure) else 1)
        self.setZValue(self._layer)

    def restyle(self, chosen: bool, dimmed: bool, mark: str) -> None:
        if (chosen, dimmed, mark) != (self.chosen, self.dimmed, self.mark):
            self.chosen, self.dimmed, self.mark = chosen, dimmed, mark
            self.setZValue(self._layer - 0.25 * (dimmed or mark == "skipped") + 0.25 * chosen)
            self.update()

    def become(self, figure: Figure) -> None:
        self.prepareGeometryChange()
        self.figure, self._bounds, self._sketch = figure, to_rect(figure.box.grown(12)), None

    def boundingRect(self) -> QRectF:
        return self._bounds

    def shape(self) -> QPainterPath:
        line = self.figure.shapes[0]
        if self.figure.arrow and isinstance(line, Curve):
            stroker = QPainterPathStroker()
            stroker.setWidth(_REACH)
            return stroker.createStroke(to_path(line))
        path = QPainterPath()
        path.addRect(to_rect(self.figure.box))
        return path

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        figure = self.figure
        faded = (figure.faded or self.dimmed or self.mark == "skipped") and not self.chosen
        mark = self.mark if figure.parts and figure.parts[0].kind == "step" else ""
        tint, edge = _TINTS.get(mark, ("", ""))
        if self.chosen or mark in ("current", "failed"):
            tint, edge = "accent-tint", "red" if mark in ("failed", "broken") else "accent"
        if tint:
            Sketch(marks.under(figure, tint)).paint(painter, faded)
        self._sketch = self._sketch or Sketch(figure.shapes)
        self._sketch.paint(painter, faded, words=painter.worldTransform().m11() > _TOO_SMALL_TO_READ)
        over: tuple[Shape, ...] = (*(marks.outlined(figure, edge) if edge else ()), *marks.badge(figure, mark))
        if over:
            Sketch(over).paint(painter)
