"""The tree of a search. It holds only the rows that have been opened, and asks for the others."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from cassandra_gui import theme
from cassandra_gui.planning.browsing.browser import Column, Excerpt, Mark, Row, Rows
from cassandra_gui.widgets import tip
from planner.plurals import counted

_ID = Qt.ItemDataRole.UserRole
_Policy = QTreeWidgetItem.ChildIndicatorPolicy
_ICONS: dict[Mark, tuple[str, str]] = {
    "solved": ("check", "green"),
    "dead end": ("close", "red"),
    "visited": ("circle-medium", "blue"),
    "open": ("circle-outline", "orange"),
    "waiting": ("circle-small", "muted"),
    "rejoins": ("call-merge", "green"),
    "again": ("replay", "green"),
    "given up": ("flag-outline", "red"),
    "simplified": ("content-cut", "purple"),
    "dropped": ("minus", "muted"),
}


class TreeView(QTreeWidget):
    opened = Signal(int)
    """The children of this row are wanted."""
    picked = Signal(int)
    climbed = Signal(int)
    """The rows that lead to this one are wanted."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Tree of the search")
        self.setIndentation(10)
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.rows: dict[int, QTreeWidgetItem] = {}
        self._columns: tuple[Column, ...] = ()
        self._above: int | None = None
        self.itemExpanded.connect(self._ask_for_children)
        self.currentItemChanged.connect(self._announce)
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)

    def show_excerpt(self, excerpt: Excerpt | None) -> None:
        with QSignalBlocker(self):
            self.rows, self._above = {}, None
            self.clear()
            self.setHeaderHidden(excerpt is None)
            if excerpt is None:
                return
            self._name_columns(excerpt.columns)
            self.setRootIsDecorated(not excerpt.flat)
            if excerpt.above is not None:
                self._above, hidden = excerpt.above
                row = QTreeWidgetItem(self, [f"Show the {counted(hidden, 'earlier row')} on this path"])
                row.setIcon(0, theme.icon("arrow-up"))
                row.setFirstColumnSpanned(True)
            if not excerpt.top.rows:
                QTreeWidgetItem(self, ["There are none."]).setDisabled(True)
            todo = [(self.invisibleRootItem(), excerpt.top)]
            while todo:
                parent, rows = todo.pop()
                self._fill(parent, rows, excerpt.flat)
                todo += [(self.rows[row.id], excerpt.below[row.id]) for row in rows.rows if row.id in excerpt.below]
                parent.setExpanded(True)

    def show_children(self, row: int, rows: Rows) -> None:
        if row in self.rows and not self.rows[row].childCount():
            self._fill(self.rows[row], rows, False)

    def point_at(self, row: int, drawn: bool = True) -> None:
        """Only the plan that is drawn has a selected row."""
        with QSignalBlocker(self):
            if row in self.rows:
                self.setCurrentItem(self.rows[row])
                self.scrollToItem(self.rows[row], QTreeWidget.ScrollHint.PositionAtCenter)
            if row not in self.rows or not drawn:
                self.clearSelection()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._share_width()

    def _name_columns(self, columns: tuple[Column, ...]) -> None:
        if columns != self._columns:
            self._columns = columns
            self.setHeaderLabels([column.title for column in columns])
            for place, column in enumerate(columns):
                self.headerItem().setToolTip(place, tip(column.meaning))
            self._share_width()

    def _share_width(self) -> None:
        for place, column in enumerate(self._columns):
            self.setColumnWidth(place, int(self.viewport().width() * column.share))

    def _fill(self, parent: QTreeWidgetItem, rows: Rows, flat: bool) -> None:
        parent.setChildIndicatorPolicy(_Policy.DontShowIndicatorWhenChildless)
        for row in rows.rows:
            item = self.rows[row.id] = _item(parent, row)
            if row.has_children and not flat:
                item.setChildIndicatorPolicy(_Policy.ShowIndicator)
        if rows.left_out:
            QTreeWidgetItem(parent, [f"… and {rows.left_out:,} more"]).setDisabled(True)

    def _ask_for_children(self, item: QTreeWidgetItem) -> None:
        if not item.childCount():
            self.opened.emit(item.data(0, _ID))

    def _announce(self, item: QTreeWidgetItem | None) -> None:
        if item is not None and item.data(0, _ID) is not None:
            self.picked.emit(item.data(0, _ID))

    def _choose(self, item: QTreeWidgetItem) -> None:
        if item is self.topLevelItem(0) and self._above is not None:
            self.climbed.emit(self._above)
        else:
            self._announce(item)


def _item(parent: QTreeWidgetItem, row: Row) -> QTreeWidgetItem:
    item = QTreeWidgetItem(parent, row.texts)
    item.setData(0, _ID, row.id)
    item.setIcon(0, theme.icon(*_ICONS[row.mark]))
    for column, text in enumerate(row.texts):
        item.setToolTip(column, tip(text))
    return item
