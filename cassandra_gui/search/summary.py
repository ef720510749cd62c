"""The flaws and the operators on which a search spent most."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from cassandra_gui.widgets import tip
from planner.planspace.search.tree import Summary


class SummaryView(QTreeWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Where the search spent most")
        self.setIndentation(12)
        self.setHeaderLabels(["Where the search spent most", "Partial plans"])
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)

    def show_summary(self, summary: Summary | None) -> None:
        self.clear()
        groups = {"Flaws": summary.flaws, "Operators": summary.operators} if summary else {}
        for title, spendings in groups.items():
            group = QTreeWidgetItem(self, [title])
            for spending in spendings:
                row = QTreeWidgetItem(group, [spending.name, f"{spending.plans:,}"])
                row.setToolTip(0, tip(spending.name))
                row.setTextAlignment(1, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.expandAll()
