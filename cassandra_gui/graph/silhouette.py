"""A drawing from far off: plain boxes and straight lines, painted in a few calls however many there are."""

from itertools import pairwise

from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter, QPen

from cassandra_gui import theme
from planner.diagram.drawing import Figure
from planner.diagram.shapes import Curve


class Silhouette:
    def __init__(self) -> None:
        self._lines: list[QLineF] = []
        self._boxes: dict[str, list[QRectF]] = {}

    def add(self, figure: Figure) -> None:
        line, box = figure.shapes[0], figure.box
        if isinstance(line, Curve) and line.stroke and (figure.parts or figure.node or figure.joint):
            if figure.arrow:
                elbowed = figure.joint is not None and figure.joint.kind in ("next", "again")
                corners = [*line.points[: -1 : 6 if elbowed else len(line.points)], line.points[-1]]
                self._lines += (QLineF(a.real, a.imag, b.real, b.imag) for a, b in pairwise(corners))
            else:
                role = "faint" if figure.faded else line.stroke
                self._boxes.setdefault(role, []).append(QRectF(box.left, box.top, box.width, box.height))

    def paint(self, painter: QPainter) -> None:
        # A pen of no width stays one pixel wide at any zoom.
        painter.setPen(QPen(theme.colour("faint"), 0))
        painter.drawLines(self._lines)
        for role, boxes in self._boxes.items():
            painter.setPen(QPen(theme.colour(role), 0))
            painter.setBrush(theme.colour(role))
            painter.drawRects(boxes)
