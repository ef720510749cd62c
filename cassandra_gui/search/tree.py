"""The tree of partial plans. It holds only the rows that have been opened, and asks for the others."""

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from cassandra_gui import theme
from cassandra_gui.planning.browsing import Excerpt, Rows
from cassandra_gui.search.figures import number
from cassandra_gui.widgets import tip
from planner.planspace.search.tree import Node

_ID = Qt.ItemDataRole.UserRole
_SHARES = {"Refinement": 0.43, "Flaw": 0.35, "Rank": 0.06, "State": 0.16}
_Policy = QTreeWidgetItem.ChildIndicatorPolicy


class TreeView(QTreeWidget):
    opened = Signal(int)
    """The children of this node are wanted."""
    picked = Signal(int)
    climbed = Signal(int)
    """The rows that lead to this node are wanted."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Tree of partial plans")
        self.setIndentation(12)
        self.setHeaderLabels(list(_SHARES))
        self.setUniformRowHeights(True)
        self.setAllColumnsShowFocus(True)
        self.headerItem().setToolTip(0, "Steps are numbered as they were added. A finished plan numbers them afresh.")
        self.rows: dict[int, QTreeWidgetItem] = {}
        self._above: Node | None = None
        self.itemExpanded.connect(self._ask_for_children)
        self.currentItemChanged.connect(self._announce)
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)

    def show_excerpt(self, excerpt: Excerpt | None) -> None:
        with QSignalBlocker(self):
            self.rows = {}
            self.clear()
            if excerpt is None:
                return
            self._above = excerpt.above
            self.setRootIsDecorated(not excerpt.flat)
            if excerpt.above is not None:
                row = QTreeWidgetItem(self, [f"Show the {excerpt.above.depth + 1:,} earlier plans on this path"])
                row.setIcon(0, theme.icon("arrow-up"))
            todo = [(self.invisibleRootItem(), excerpt.top)]
            while todo:
                parent, rows = todo.pop()
                self._fill(parent, rows, excerpt.flat)
                todo += [(self.rows[n.id], excerpt.below[n.id]) for n in rows.nodes if n.id in excerpt.below]
                parent.setExpanded(True)

    def show_children(self, node: int, rows: Rows) -> None:
        if node in self.rows and not self.rows[node].childCount():
            self._fill(self.rows[node], rows, False)

    def point_at(self, node: int, drawn: bool = True) -> None:
        """Only the plan that is drawn has a selected row."""
        with QSignalBlocker(self):
            if node in self.rows:
                self.setCurrentItem(self.rows[node])
                self.scrollToItem(self.rows[node], QTreeWidget.ScrollHint.PositionAtCenter)
            if node not in self.rows or not drawn:
                self.clearSelection()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            for column, share in enumerate(_SHARES.values()):
                self.setColumnWidth(column, int(event.size().width() * share))

    def _fill(self, parent: QTreeWidgetItem, rows: Rows, flat: bool) -> None:
        parent.setChildIndicatorPolicy(_Policy.DontShowIndicatorWhenChildless)
        for node in rows.nodes:
            row = self.rows[node.id] = _row(parent, node)
            if node.children and not flat:
                row.setChildIndicatorPolicy(_Policy.ShowIndicator)
        if rows.left_out:
            QTreeWidgetItem(parent, [f"… and {rows.left_out:,} more"]).setDisabled(True)

    def _ask_for_children(self, row: QTreeWidgetItem) -> None:
        if not row.childCount():
            self.opened.emit(row.data(0, _ID))

    def _announce(self, row: QTreeWidgetItem | None) -> None:
        if row is not None and row.data(0, _ID) is not None:
            self.picked.emit(row.data(0, _ID))

    def _choose(self, row: QTreeWidgetItem) -> None:
        if row is self.topLevelItem(0) and self._above is not None:
            self.climbed.emit(self._above.id)
        else:
            self._announce(row)


def _row(parent: QTreeWidgetItem, node: Node) -> QTreeWidgetItem:
    if node.on_solution_path:
        state, icon = "on the solution path", theme.icon("check", "green")
    elif node.dead_end:
        state, icon = f"dead end: {node.dead_end}", theme.icon("close", "red")
    elif node.visited:
        state, icon = "visited", theme.icon("circle-medium", "blue")
    else:
        state, icon = "on the frontier", theme.icon("circle-small", "muted")
    texts = [node.refinement or "The empty plan", node.flaw, number(node.rank), state]
    row = QTreeWidgetItem(parent, texts)
    row.setData(0, _ID, node.id)
    row.setIcon(0, icon)
    for column, text in enumerate(texts):
        row.setToolTip(column, tip(text))
    return row
