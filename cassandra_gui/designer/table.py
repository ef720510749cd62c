"""Parts as the rows of a table, which stays quick with the thousands of facts that a problem can have."""

from collections.abc import Iterator, Sequence

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QTreeWidget, QTreeWidgetItem

from cassandra_gui import theme
from cassandra_gui.designer import lane_parts
from cassandra_gui.designer.boxes import Box, header, heading
from cassandra_gui.designer.chip import LOOKS, Chip, look_icon
from cassandra_gui.designer.dragging import Drag, Target
from cassandra_gui.designer.parts import Part
from cassandra_gui.designer.session import Session
from cassandra_gui.editor.kinds import kind_icon
from cassandra_gui.widgets import PlainLabel, tip
from planner.authoring.design.model import Group, Lane
from planner.errors import Diagnostic

MOST_ROWS_SHOWN = 12
ADD, MORE = 2, 3


class Row(QTreeWidgetItem):
    def __init__(self, part: Part, lane: Lane | None = None, adder: Part | None = None) -> None:
        """A drop on the row goes to `lane`, and its plus sign runs `adder`."""
        super().__init__([part.text, part.detail])
        self.part, self.lane, self.adder = part, lane, adder
        self.setIcon(0, look_icon(part.look))
        self.setIcon(MORE, look_icon("more"))
        if adder is not None:
            self.setIcon(ADD, look_icon("add"))
            self.setToolTip(ADD, tip(adder.text))
        if part.look in ("false", "fork", "outcome", "group"):
            self.setForeground(0, theme.colour(LOOKS[part.look].edge))


def lane_rows(session: Session, lane: Lane) -> Iterator[Row]:
    for item in lane.items:
        part = lane_parts.item_part(session, item, lane.owner.pddl)
        if not isinstance(item, Group):
            yield Row(part, lane)
        elif item.kind != "fork" and len(item.lanes) == 1:
            yield _holding(session, part, item.lanes[0])
        else:
            row = Row(part, None, lane_parts.outcome_adder(session, item) if item.kind == "fork" else None)
            for inner in item.lanes:
                label = lane_parts.outcome_part(session, item, inner) if inner.spot else _label(session, inner)
                row.addChild(_holding(session, label, inner))
            yield row
    if lane.guard is not None and lane.guard.items:
        yield _holding(session, _label(session, lane.guard), lane.guard)


def _label(session: Session, lane: Lane) -> Part:
    return Part(session, lane.title, lane_parts.adder(session, lane).choices, look="group")


def _holding(session: Session, part: Part, lane: Lane) -> Row:
    row = Row(part, lane, lane_parts.adder(session, lane))
    row.addChildren(list(lane_rows(session, lane)))
    return row


class Table(QTreeWidget):
    def __init__(self, name: str, rows: list[Row]) -> None:
        super().__init__()
        self.rows = list(_flat(rows))
        self._drag: Drag | None = None
        self.setAccessibleName(name)
        self.setColumnCount(4)
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setItemsExpandable(False)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.setIndentation(16)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.addTopLevelItems(list(rows))
        self.expandAll()
        columns = self.header()
        columns.setStretchLastSection(False)
        columns.setMinimumSectionSize(24)
        columns.setDefaultSectionSize(24)
        columns.resizeSection(0, max(110, min(220, self.sizeHintForColumn(0) + 24)))
        columns.setSectionResizeMode(int(any(row.part.detail for row in self.rows)), QHeaderView.ResizeMode.Stretch)
        for row in self.rows:
            if row.part.look == "raw":
                row.setToolTip(0, tip(row.part.text))
        self.setFixedHeight(self.sizeHintForRow(0) * min(len(self.rows), MOST_ROWS_SHOWN) + 2)
        self.itemClicked.connect(self._click)
        self.itemDoubleClicked.connect(lambda row, column: column < ADD and row.part.activate())

    def show_faults(self, diagnostics: list[Diagnostic]) -> None:
        for row in self.rows if diagnostics else ():
            if fault := row.part.fault(diagnostics):
                row.setIcon(0, kind_icon(fault.severity))
                row.setToolTip(0, tip(fault.message))

    def continue_from(self, old: "Table") -> None:
        """Take over the scrolling and the current row of the table that this one replaces."""
        self.doItemsLayout()
        self.verticalScrollBar().setMaximum(len(self.rows))
        self.verticalScrollBar().setValue(old.verticalScrollBar().value())
        if isinstance(row := old.currentItem(), Row):
            self.setAutoScroll(False)
            self.setCurrentItem(self.rows[min(old.rows.index(row), len(self.rows) - 1)])
            self.setAutoScroll(True)

    def drawBranches(self, *_: object) -> None:
        """Rows never fold, so they need no arrows."""

    def row_at(self, point: QPoint) -> Row | None:
        row = self.itemAt(self.viewport().mapFromGlobal(point))
        return row if isinstance(row, Row) else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        point = event.globalPosition().toPoint()
        if (row := self.row_at(point)) and row.part.drop and event.button() == Qt.MouseButton.LeftButton:
            chip = Chip(row.part)
            chip.adjustSize()
            self._drag = Drag(row.part, point, chip.grab())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag is not None:
            self._drag.move(event)
        else:
            super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self._drag = self._drag, None
        if drag is None or not drag.finish(event):
            super().mouseReleaseEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        row = self.currentItem()
        if isinstance(row, Row) and row.adder and event.key() in (Qt.Key.Key_Plus, Qt.Key.Key_Insert):
            row.adder.open_menu(self._corner(row))
        elif not (isinstance(row, Row) and row.part.take_key(event, self._corner(row))):
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if isinstance(row := self.currentItem(), Row):
            row.part.open_menu(event.globalPos())

    def _corner(self, row: Row, column: int = 0) -> QPoint:
        return self.viewport().mapToGlobal(self.visualRect(self.indexFromItem(row, column)).bottomLeft())

    def _click(self, row: Row, column: int) -> None:
        part = row.part if column == MORE else row.adder if column == ADD else None
        if part is not None:
            part.open_menu(self._corner(row, column))


class Section(Box, Target):
    """A table under its title. A drop that meets no lane's row goes to `lane`."""

    def __init__(self, title: str, hint: str, rows: list[Row], adder: Part | None, lane: Lane | None = None) -> None:
        super().__init__("panel", "faint", 5)
        self.setAccessibleName(title)
        self.lane, self.table = lane, Table(title, rows) if rows else None
        self.rows.addLayout(header(heading(title), *([Chip(adder)] if adder else ())))
        self.rows.addWidget(self.table or PlainLabel(hint, wrap=True, muted=True))
        self.rows.addStretch()

    def aim(self, point: QPoint | None) -> Lane | None:
        row = self.table.row_at(point) if self.table and point else None
        lane = row.lane if row and row.lane else self.lane
        self.lit = point is not None and lane is not None and lane is self.lane
        for other in self.table.rows if self.table else ():
            if other.adder is not None:
                other.setSelected(lane is not None and other.lane is lane)
        self.update()
        return lane


def _flat(rows: Sequence[QTreeWidgetItem | None]) -> Iterator[Row]:
    for row in rows:
        if isinstance(row, Row):
            yield row
            yield from _flat([row.child(index) for index in range(row.childCount())])
