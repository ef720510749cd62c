"""The boxes of an operator's diagram: lanes, the groups inside them, and forks."""

from PySide6.QtCore import QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.designer import lane_parts
from cassandra_gui.designer.chip import Chip
from cassandra_gui.designer.dragging import Target
from cassandra_gui.designer.flow import Flow
from cassandra_gui.designer.session import Session
from cassandra_gui.widgets import PlainLabel
from planner.authoring.design.lanes import path
from planner.authoring.design.model import Group, Lane

_TRUNK = 7


def heading(text: str) -> PlainLabel:
    label = PlainLabel(text)
    font = label.font()
    font.setBold(True)
    label.setFont(font)
    return label


def header(*widgets: QWidget) -> QHBoxLayout:
    """The first widget on the left, and the others on the right."""
    row = QHBoxLayout()
    row.setSpacing(0)
    row.addWidget(widgets[0])
    row.addStretch()
    for widget in widgets[1:]:
        row.addWidget(widget)
    return row


class Box(QWidget):
    def __init__(self, fill: str, edge: str, margin: int = 3) -> None:
        super().__init__()
        self.fill, self.edge, self.lit = fill, edge, False
        self.rows = QVBoxLayout(self)
        self.rows.setContentsMargins(margin, margin, margin, margin)
        self.rows.setSpacing(3)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(theme.colour("accent" if self.lit else self.edge), 2 if self.lit else 1))
            painter.setBrush(theme.colour("blue-tint" if self.lit else self.fill))
            inset = 1 if self.lit else 0.5
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(inset, inset, -inset, -inset), 6, 6)


class LaneBox(Box, Target):
    def __init__(self, session: Session, lane: Lane, *, name: Chip | None = None, hint: str = "") -> None:
        """Only an outermost lane has a `hint`, which it shows while it is empty."""
        super().__init__("panel" if hint else "paper", "faint", 4 if hint else 2)
        self.lane = lane
        self.setAccessibleName(path(lane))
        flow = Flow()
        if hint:
            self.rows.addLayout(header(heading(lane.title), Chip(lane_parts.adder(session, lane))))
        elif lane.title:
            flow.addWidget(name or PlainLabel(f" {lane.title}", muted=True))
        for item in lane.items:
            if not isinstance(item, Group):
                flow.addWidget(Chip(lane_parts.item_part(session, item, lane.owner.pddl)))
        if not hint and lane.title:
            flow.addWidget(Chip(lane_parts.adder(session, lane)))
        elif not hint and not lane.items:
            flow.addWidget(PlainLabel(" empty", muted=True))
        if flow.count():
            self.rows.addLayout(flow)
        if hint and not lane.items:
            self.rows.addWidget(PlainLabel(hint, wrap=True, muted=True))
        for item in lane.items:
            if isinstance(item, Group):
                self.rows.addWidget(GroupBox(session, item))
        if lane.guard is not None and lane.guard.items:
            self.rows.addWidget(LaneBox(session, lane.guard))

    def aim(self, point: QPoint | None) -> Lane | None:
        self.lit = point is not None
        self.update()
        return self.lane


class GroupBox(Box):
    """A fork has a trunk, with a branch to the lane of each outcome."""

    def __init__(self, session: Session, group: Group) -> None:
        forks = group.kind == "fork"
        super().__init__("orange-tint" if forks else "grey-tint", "orange" if forks else "line", 2)
        self._title = Chip(lane_parts.item_part(session, group, group.lane.owner.pddl))
        self._branches: list[LaneBox] = []
        adders = [lane_parts.adder(session, lane) for lane in group.lanes if not lane.title]
        adders += [lane_parts.outcome_adder(session, group)] if forks else []
        self.rows.addLayout(header(self._title, *map(Chip, adders)))
        lanes = QVBoxLayout()
        lanes.setContentsMargins(2 * _TRUNK - 2 if forks else 0, 0, 0, 0)
        self.rows.addLayout(lanes)
        for lane in group.lanes:
            box = LaneBox(session, lane, name=Chip(lane_parts.outcome_part(session, group, lane)) if forks else None)
            lanes.addWidget(box)
            self._branches += [box] if forks else []

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        branches = QPainterPath()
        for box in self._branches:
            level = box.y() + 13
            branches.moveTo(_TRUNK, self._title.geometry().bottom())
            branches.lineTo(_TRUNK, level - _TRUNK)
            branches.quadTo(QPointF(_TRUNK, level), QPointF(box.x(), level))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.strokePath(branches, QPen(theme.colour("orange"), 2, c=Qt.PenCapStyle.RoundCap))
