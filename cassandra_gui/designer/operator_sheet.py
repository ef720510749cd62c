"""An operator as a diagram: preconditions on the left, the operator in the middle, effects on the right."""

from functools import partial

from PySide6.QtCore import QLineF, QPoint, QPointF, QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QVBoxLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.designer import lane_parts, name_parts
from cassandra_gui.designer.boxes import Box, LaneBox
from cassandra_gui.designer.chip import Chip
from cassandra_gui.designer.flow import Flow
from cassandra_gui.designer.parts import Choice
from cassandra_gui.designer.session import Session
from cassandra_gui.designer.sheet import Sheet
from cassandra_gui.designer.sheet_parts import plus, sheet_part
from planner.authoring.design.model import OperatorDesign

_HINTS = ("What must hold first.", "What changes. Press + or drag a predicate here.", "What the agent gets to see.")
_LEVEL = 16

# Row, column, rows and columns of each of the three, from the widest arrangement to the narrowest.
_ACROSS = ((0, 0, 1, 1), (0, 1, 1, 1), (0, 2, 1, 1))
_UNDER = ((1, 0, 1, 1), (0, 0, 1, 2), (1, 1, 1, 1))
_DOWN = ((0, 0, 1, 1), (1, 0, 1, 1), (2, 0, 1, 1))


class OperatorSheet(Sheet):
    def __init__(self, session: Session, operator: OperatorDesign) -> None:
        super().__init__()
        self.needs = LaneBox(session, operator.roots[0], hint=_HINTS[0])
        self.centre = Box("blue-tint", "blue", 4)
        self.centre.rows.addWidget(Chip(sheet_part(session, operator)))
        flow = Flow()
        for entry in operator.parameters.entries:
            flow.addWidget(Chip(name_parts.term_part(session, operator, operator.parameters, entry.name, entry.types)))
        adding = plus(session, Choice("Parameter", partial(name_parts.new_parameter, session, operator)))
        flow.addWidget(Chip(adding, worded=not operator.parameters.entries))
        for other in operator.others:
            flow.addWidget(Chip(lane_parts.item_part(session, other, operator.pddl)))
        self.centre.rows.addLayout(flow)
        self.effects, self.observes = (LaneBox(session, operator.roots[i], hint=_HINTS[i]) for i in (1, 2))
        self.blocks = [_column(self.needs), _column(self.centre), _column(self.effects, self.observes)]
        needs, effects, observes = (sum(len(lane.items) for lane in root.lanes()) for root in operator.roots)
        self._weights = (4, 3) if needs > 2 * (effects + observes + 1) else (2, 4)
        self.place(_DOWN, (1,))

    def fit(self, width: int) -> None:
        left, middle, right = (block.minimumSizeHint().width() for block in self.blocks)
        spare = width - 2 * self.MARGIN - left - right
        gap = max(14, min(56, (spare - middle) // 8))
        self.grid.setSpacing(gap)
        if spare >= middle + 2 * gap:
            self.place(_ACROSS, (self._weights[0], int(gap > 30), self._weights[1]))
        elif spare >= gap:
            self.place(_UNDER, self._weights)
        else:
            self.place(_DOWN, (1,))
        self.grid.setVerticalSpacing(16)

    def paintEvent(self, event: QPaintEvent) -> None:
        needs, centre, effects = (
            QRect(b.mapTo(self, QPoint()), b.size()) for b in (self.needs, self.centre, self.effects)
        )
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setBrush(theme.colour("line"))
            for line in (_between(needs, centre), _between(centre, effects)):
                back = (line.p1() - line.p2()) / max(1.0, line.length()) * 8
                side = QPointF(back.y(), -back.x()) * 0.6
                painter.setPen(QPen(theme.colour("line"), 2))
                painter.drawLine(line.p1(), line.p2() + back)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.drawPolygon([line.p2(), line.p2() + back + side, line.p2() + back - side])


def _between(start: QRect, end: QRect) -> QLineF:
    if start.right() < end.left():
        return QLineF(start.right() + 1, start.top() + _LEVEL, end.left(), start.top() + _LEVEL)
    x = (max(start.left(), end.left()) + min(start.right(), end.right())) // 2
    if start.bottom() < end.top():
        return QLineF(x, start.bottom() + 1, x, end.top())
    return QLineF(x, start.top(), x, end.bottom() + 1)


def _column(*boxes: QWidget) -> QWidget:
    column = QWidget()
    layout = QVBoxLayout(column)
    layout.setContentsMargins(0, 0, 0, 0)
    for box in boxes:
        layout.addWidget(box)
    layout.addStretch(1)
    return column
