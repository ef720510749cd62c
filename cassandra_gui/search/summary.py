"""Where a search spent most, with a way to each operator, goal and branch that it names."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from cassandra_gui import theme
from cassandra_gui.planning.browsing.browser import Spending, Summary
from cassandra_gui.widgets import tip

_PLACE = Qt.ItemDataRole.UserRole


class SummaryView(QTreeWidget):
    place_chosen = Signal(object)
    """With a Position in the text."""
    row_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._spendings: list[Spending] = []
        self.setAccessibleName("Where the search spent most")
        self.setIndentation(10)
        self.setHeaderLabels(["What", "Amount", "Share"])
        self.setHeaderHidden(True)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.itemClicked.connect(self._follow)
        self.itemActivated.connect(self._follow)

    def show_summary(self, summary: Summary) -> None:
        scrolled, self._spendings = self.verticalScrollBar().value(), []
        self.clear()
        for title, spendings in summary.items():
            if spendings:
                group = heading(self, title)
                for spending in spendings:
                    self._add(group, spending)
        self.expandAll()
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def _add(self, group: QTreeWidgetItem, spending: Spending) -> None:
        row = QTreeWidgetItem(group, [spending.name, spending.amount, f"{spending.share:.0%}"])
        row.setData(0, _PLACE, len(self._spendings))
        self._spendings.append(spending)
        row.setToolTip(0, tip(spending.name))
        if spending.position is not None or spending.row is not None:
            row.setForeground(0, theme.colour("accent"))
        for column in (1, 2):
            row.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)

    def _follow(self, row: QTreeWidgetItem) -> None:
        if (place := row.data(0, _PLACE)) is None:
            return
        spending = self._spendings[place]
        if spending.position is not None:
            self.place_chosen.emit(spending.position)
        elif spending.row is not None:
            self.row_chosen.emit(spending.row)


def heading(view: QTreeWidget, title: str) -> QTreeWidgetItem:
    group, font = QTreeWidgetItem(view, [title]), view.font()
    font.setBold(True)
    group.setFont(0, font)
    group.setFirstColumnSpanned(True)
    return group
