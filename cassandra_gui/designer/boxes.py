"""The boxes of an operator's diagram: lanes, the groups inside them, and forks."""

from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPaintEvent, QPen
from PySide6.QtWidgets import QVBoxLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.designer import lane_parts
from cassandra_gui.designer.box import Box, header, heading
from cassandra_gui.designer.chip import Chip
from cassandra_gui.designer.chips import Chips
from cassandra_gui.designer.dragging import Target
from cassandra_gui.designer.flow import retire
from cassandra_gui.designer.parts import Part
from cassandra_gui.designer.session import Session
from cassandra_gui.widgets import PlainLabel
from planner.authoring.design.lanes import path
from planner.authoring.design.model import Group, Lane

_TRUNK = 7


class LaneBox(Box, Target):
    def __init__(self, session: Session, lane: Lane, hint: str = "") -> None:
        """Only an outermost lane has a `hint`, which it shows while it is empty."""
        super().__init__("panel" if hint else "paper", "faint", 4 if hint else 2)
        self._adder = Chip(lane_parts.adder(session, lane)) if hint else None
        titled = not hint and lane.title and not (lane.group and lane.spot)
        self._chips = Chips(PlainLabel(f" {lane.title}", muted=True)) if titled else Chips()
        self._hint = PlainLabel(hint or " empty", wrap=bool(hint), muted=True)
        self._inner: list[tuple[object, GroupBox | LaneBox]] = []
        if self._adder is not None:
            self.rows.addLayout(header(heading(lane.title), self._adder))
        self.rows.addWidget(self._chips)
        self.rows.addWidget(self._hint)
        self.follow(session, lane)

    def follow(self, session: Session, lane: Lane) -> None:
        """Shows the lane as it is now. What looks as it did keeps its widget."""
        self.lane, adder = lane, lane_parts.adder(session, lane)
        self.setAccessibleName(path(lane))
        parts = [lane_parts.item_part(session, i, lane.owner.pddl) for i in lane.items if not isinstance(i, Group)]
        if self._adder is not None:
            self._adder.follow(adder)
        elif lane.title:
            name = [lane_parts.outcome_part(session, lane.group, lane)] if lane.group and lane.spot else []
            parts = [*name, *parts, adder]
        self._chips.follow(parts)
        self._chips.setVisible(bool(parts))
        self._hint.setVisible(not lane.items and (self._adder is not None or not lane.title))
        olds, self._inner = self._inner, []
        inners: list[Group | Lane] = [item for item in lane.items if isinstance(item, Group)]
        for inner in inners + ([lane.guard] if lane.guard is not None and lane.guard.items else []):
            shape = (inner.kind, inner.title, len(inner.lanes)) if isinstance(inner, Group) else None
            box = next((box for old, box in olds if old == shape), None)
            # Boxes never change their order, so those before one that stays have gone.
            while box is not None and (first := olds.pop(0)[1]) is not box:
                retire(first)
            self._inner.append((shape, self._box_for(session, inner, box)))
        for _, box in olds:
            retire(box)

    def stops(self) -> list[QWidget]:
        inner = (stop for _, box in self._inner for stop in box.stops())
        return [*filter(None, [self._adder]), *self._chips.chips, *inner]

    def _box_for(self, session: Session, inner: Group | Lane, old: "GroupBox | LaneBox | None") -> "GroupBox | LaneBox":
        if isinstance(old, GroupBox) and isinstance(inner, Group):
            old.follow(session, inner)
            return old
        if isinstance(old, LaneBox) and isinstance(inner, Lane):
            old.follow(session, inner)
            return old
        box = GroupBox(session, inner) if isinstance(inner, Group) else LaneBox(session, inner)
        self.rows.insertWidget(self.rows.indexOf(self._inner[-1][1] if self._inner else self._hint) + 1, box)
        box.show()
        return box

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
        self._adders = [Chip(part) for part in _adders(session, group)]
        self._lanes = [LaneBox(session, lane) for lane in group.lanes]
        self._branches = self._lanes if forks else []
        self.rows.addLayout(header(self._title, *self._adders))
        lanes = QVBoxLayout()
        lanes.setContentsMargins(2 * _TRUNK - 2 if forks else 0, 0, 0, 0)
        self.rows.addLayout(lanes)
        for box in self._lanes:
            lanes.addWidget(box)

    def follow(self, session: Session, group: Group) -> None:
        """The group must have the kind and the number of lanes that it had."""
        self._title.follow(lane_parts.item_part(session, group, group.lane.owner.pddl))
        for chip, part in zip(self._adders, _adders(session, group), strict=True):
            chip.follow(part)
        for box, lane in zip(self._lanes, group.lanes, strict=True):
            box.follow(session, lane)

    def stops(self) -> list[QWidget]:
        return [self._title, *self._adders, *(stop for box in self._lanes for stop in box.stops())]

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


def _adders(session: Session, group: Group) -> list[Part]:
    adders = [lane_parts.adder(session, lane) for lane in group.lanes if not lane.title]
    return [*adders, lane_parts.outcome_adder(session, group)] if group.kind == "fork" else adders
