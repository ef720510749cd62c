"""Parts as the rows of a table, which stays quick with the thousands of facts that a problem can have."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QFrame, QHeaderView, QTreeWidget

from cassandra_gui.designer.box import Box, header, heading
from cassandra_gui.designer.chip import Chip
from cassandra_gui.designer.dragging import Drag, Target
from cassandra_gui.designer.parts import Part
from cassandra_gui.designer.rows import ADD, MORE, Line, Row, flat, follow
from cassandra_gui.widgets import PlainLabel
from planner.authoring.design.model import Lane
from planner.errors import Diagnostic

MOST_ROWS_SHOWN = 12


class Table(QTreeWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.rows: list[Row] = []
        self._top: list[Row] = []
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
        columns = self.header()
        columns.setStretchLastSection(False)
        columns.setMinimumSectionSize(24)
        columns.setDefaultSectionSize(24)
        self.itemClicked.connect(self._click)
        self.itemDoubleClicked.connect(lambda row, column: column < ADD and row.part.activate(self._place(row)))

    def follow(self, lines: Sequence[Line]) -> None:
        before, current = self.rows, self.currentItem()
        self._top = follow(self.invisibleRootItem(), self._top, lines)
        self.rows = list(flat(self._top))
        if self.rows == before:
            return
        self.expandAll()
        columns, detailed = self.header(), any(row.part.detail for row in self.rows)
        columns.setSectionResizeMode(int(not detailed), QHeaderView.ResizeMode.Fixed)
        columns.resizeSection(1, 24)
        columns.resizeSection(0, max(110, min(220, self.sizeHintForColumn(0) + 24)))
        columns.setSectionResizeMode(int(detailed), QHeaderView.ResizeMode.Stretch)
        self.setFixedHeight(max(0, self.sizeHintForRow(0)) * min(len(self.rows), MOST_ROWS_SHOWN) + 2)
        if isinstance(current, Row) and self.rows and current not in self.rows:
            self.setCurrentItem(self.rows[min(before.index(current), len(self.rows) - 1)])
        elif before and len(self.rows) > len(before):
            known = set(map(id, before))
            self.scrollToItem(next(row for row in self.rows if id(row) not in known))

    def show_faults(self, diagnostics: list[Diagnostic]) -> None:
        for row in self.rows:
            row.show_fault(row.part.fault(diagnostics))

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
            row.adder.open_menu(self._place(row))
        elif not (isinstance(row, Row) and row.part.take_key(event, self._place(row))):
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if isinstance(row := self.currentItem(), Row):
            row.part.open_menu(self._place(row))

    def _place(self, row: Row, column: int = 0) -> QRect:
        area = self.visualRect(self.indexFromItem(row, column))
        return QRect(self.viewport().mapToGlobal(area.topLeft()), area.size())

    def _click(self, row: Row, column: int) -> None:
        part = row.part if column == MORE else row.adder if column == ADD else None
        if part is not None:
            part.open_menu(self._place(row, column))


class Contents(NamedTuple):
    """Of a section. A drop that meets no lane's row goes to `lane`."""

    title: str
    hint: str
    lines: list[Line]
    adder: Part | None = None
    lane: Lane | None = None


class Section(Box, Target):
    """A table under its title."""

    def __init__(self, contents: Contents) -> None:
        super().__init__("panel", "faint", 5)
        self.setAccessibleName(contents.title)
        self.table, self._hint = Table(contents.title), PlainLabel(contents.hint, wrap=True, muted=True)
        self.adders = [Chip(contents.adder)] if contents.adder else []
        self.rows.addLayout(header(heading(contents.title), *self.adders))
        self.rows.addWidget(self.table)
        self.rows.addWidget(self._hint)
        self.rows.addStretch()
        self.follow(contents)

    def follow(self, contents: Contents) -> None:
        self.lane = contents.lane
        if contents.adder is not None:
            self.adders[0].follow(contents.adder)
        self.table.follow(contents.lines)
        self.table.setVisible(bool(contents.lines))
        self._hint.setVisible(not contents.lines)

    def aim(self, point: QPoint | None) -> Lane | None:
        row = self.table.row_at(point) if point and self.table.rows else None
        lane = row.lane if row and row.lane else self.lane
        self.lit = point is not None and lane is not None and lane is self.lane
        for other in self.table.rows:
            if other.adder is not None:
                other.setSelected(lane is not None and other.lane is lane)
        self.update()
        return lane
