"""The table that sets the world beside what the agent knows."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QHeaderView, QTreeView

from cassandra_gui import theme
from planner.execution.frame import Fact

_Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()
_COLUMNS = ("Fact", "World", "Agent")


class FactsModel(QAbstractTableModel):
    facts: Sequence[Fact] = ()

    def show(self, facts: Sequence[Fact]) -> None:
        """What has just changed comes first, then what the agent does not know."""
        self.beginResetModel()
        self.facts = sorted(facts, key=lambda fact: (not fact.changed, fact.known))
        self.endResetModel()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.facts)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(_COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        return _COLUMNS[section] if role == _Role.DisplayRole and orientation is Qt.Orientation.Horizontal else None

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        fact, value = self.facts[index.row()], "true" if self.facts[index.row()].true else "false"
        if role == _Role.DisplayRole:
            return (fact.atom, value, value if fact.known else "not known")[index.column()]
        if role == _Role.FontRole and fact.changed:
            font = QFont()
            font.setBold(True)
            return font
        if role == _Role.ForegroundRole and index.column() == 2 and not fact.known:
            return theme.colour("orange")
        return None


class FactsView(QTreeView):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("The world and what the agent knows")
        self.setRootIsDecorated(False)
        self.setToolTip("A fact in bold has just changed. A fact that is not listed is false, and known to be.")
        self.setUniformRowHeights(True)
        self.table = FactsModel(self)
        self.setModel(self.table)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for column, widest in ((1, "World"), (2, "not known")):
            self.setColumnWidth(column, self.fontMetrics().horizontalAdvance(widest) + 16)
