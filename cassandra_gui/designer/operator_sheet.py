"""An operator as a diagram: preconditions on the left, the operator in the middle, effects on the right."""

from functools import partial

from PySide6.QtCore import QLineF, QPoint, QPointF, QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QVBoxLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.designer import lane_parts, name_parts, name_prompts
from cassandra_gui.designer.box import Box
from cassandra_gui.designer.boxes import LaneBox
from cassandra_gui.designer.chip import Chip
from cassandra_gui.designer.chips import Chips
from cassandra_gui.designer.parts import Choice
from cassandra_gui.designer.session import Session
from cassandra_gui.designer.sheet import Sheet
from cassandra_gui.designer.sheet_parts import plus, sheet_part
from planner.authoring.design.model import OperatorDesign
from planner.authoring.design.model import Sheet as Shown

_HINTS = (
    "What must hold first.",
    "What changes. Press + and type, or drag a predicate here.",
    "What the agent gets to see.",
)
_LEVEL = 16

# Row, column, rows and columns of each of the three, from the widest arrangement to the narrowest.
_ACROSS = ((0, 0, 1, 1), (0, 1, 1, 1), (0, 2, 1, 1))
_UNDER = ((1, 0, 1, 1), (0, 0, 1, 2), (1, 1, 1, 1))
_DOWN = ((0, 0, 1, 1), (1, 0, 1, 1), (2, 0, 1, 1))


class OperatorSheet(Sheet):
    def __init__(self, session: Session, operator: OperatorDesign) -> None:
        super().__init__()
        self.needs, self.effects, self.observes = map(partial(LaneBox, session), operator.roots, _HINTS)
        self.centre, self._name, self._chips = Box("blue-tint", "blue", 4), Chip(sheet_part(session, operator)), Chips()
        self.centre.rows.addWidget(self._name)
        self.centre.rows.addWidget(self._chips)
        self.blocks = [_column(self.needs), _column(self.centre), _column(self.effects, self.observes)]
        self._follow_centre(session, operator)
        needs, effects, observes = (sum(len(lane.items) for lane in root.lanes()) for root in operator.roots)
        self._weights = (4, 3) if needs > 2 * (effects + observes + 1) else (2, 4)
        self.place(_DOWN, (1,))

    def follow(self, session: Session, shown: Shown) -> bool:
        if not isinstance(shown, OperatorDesign):
            return False
        for box, lane in zip((self.needs, self.effects, self.observes), shown.roots, strict=True):
            box.follow(session, lane)
        self._follow_centre(session, shown)
        return True

    def stops(self) -> list[QWidget]:
        return [*self.needs.stops(), self._name, *self._chips.chips, *self.effects.stops(), *self.observes.stops()]

    def _follow_centre(self, session: Session, operator: OperatorDesign) -> None:
        listed, adding = operator.parameters, partial(name_prompts.new_parameters, session, operator)
        parts = [name_parts.term_part(session, operator, listed, entry.name, entry.types) for entry in listed.entries]
        parts.append(plus(session, Choice("Parameter", adding), worded=not parts))
        self._name.follow(sheet_part(session, operator))
        self._chips.follow([*parts, *(lane_parts.item_part(session, raw, operator.pddl) for raw in operator.others)])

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
