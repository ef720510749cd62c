"""One figure of a drawing as an item of the scene."""

from functools import cached_property

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPainterPath, QPainterPathStroker
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from cassandra_gui.graph.painting import Sketch, to_path, to_rect
from planner.diagram import glyphs
from planner.diagram.drawing import Figure
from planner.diagram.shapes import Curve, Shape, circle

_REACH = 9.0
"""How wide an arrow is to the mouse."""
_TOO_SMALL_TO_READ = 0.25
_BADGES = {"done": (glyphs.tick, "green"), "current": (glyphs.play, "accent"), "failed": (glyphs.cross, "red")}


class FigureItem(QGraphicsItem):
    def __init__(self, figure: Figure, layer: float = 0.0) -> None:
        super().__init__()
        self.figure = figure
        self.chosen = False
        self.dimmed = False
        self.mark = ""
        # With room for halos, tags and badges.
        self._bounds = to_rect(figure.box.grown(10))
        self._layer = layer + (not figure.arrow)
        self.setZValue(self._layer)

    def restyle(self, chosen: bool, dimmed: bool, mark: str) -> None:
        if (chosen, dimmed, mark) != (self.chosen, self.dimmed, self.mark):
            self.chosen, self.dimmed, self.mark = chosen, dimmed, mark
            self.setZValue(self._layer - 0.25 * (dimmed or mark == "skipped") + 0.25 * chosen)
            self.update()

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

    @cached_property
    def _sketch(self) -> Sketch:
        return Sketch(self.figure.shapes)

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        figure = self.figure
        faded = (figure.faded or self.dimmed or self.mark == "skipped") and not self.chosen
        badge = _BADGES.get(self.mark) if figure.parts and figure.parts[0].kind == "step" else None
        lifted = self.chosen or (badge is not None and self.mark != "done")
        if lifted:
            Sketch(glyphs.halo(figure.shapes[0], "accent-tint")).paint(painter)
        self._sketch.paint(painter, faded, words=painter.worldTransform().m11() > _TOO_SMALL_TO_READ)
        over: list[Shape] = []
        if lifted and isinstance(outline := figure.shapes[0], Curve):
            colour = "red" if self.mark == "failed" else "accent"
            over.append(Curve(outline.points, colour, width=min(outline.width, 2.4) + 0.8, dashed=outline.dashed))
        if badge is not None:
            corner = complex(figure.box.left + 1, figure.box.top)
            over += [Curve(circle(corner, 7), "paper", badge[1]), *badge[0](corner, "paper")]
        if over:
            Sketch(over).paint(painter)
