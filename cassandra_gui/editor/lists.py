"""The Problems list and the outline."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QMenu, QTreeWidget, QTreeWidgetItem

from cassandra_gui import theme
from cassandra_gui.kinds import kind_icon
from cassandra_gui.widgets import menu_text, tip
from planner.authoring.analysis import Heading
from planner.errors import Diagnostic, Position


class _Row(QTreeWidgetItem):
    def __init__(self, texts: list[str], position: Position) -> None:
        super().__init__(texts)
        self.position = position


class _Places(QTreeWidget):
    """Rows that lead to places in the text."""

    chosen = Signal(object)

    def __init__(self, name: str, when_empty: str) -> None:
        super().__init__()
        self._when_empty = when_empty
        self.setAccessibleName(name)
        self.setHeaderHidden(True)
        self.setUniformRowHeights(True)
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.topLevelItemCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(theme.colour("muted"))
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self._when_empty)

    def _choose(self, row: _Row, _column: int) -> None:
        self.chosen.emit(row.position)


class ProblemList(_Places):
    fix_chosen = Signal(object)

    def __init__(self, label: Callable[[str], str]) -> None:
        """`label` names a file."""
        super().__init__("Problems", "No problems. Errors and warnings appear here as you type.")
        self._label = label
        self.diagnostics: list[Diagnostic] = []
        self.setColumnCount(3)
        self.setRootIsDecorated(False)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._offer_fixes)

    def show_diagnostics(self, diagnostics: list[Diagnostic]) -> None:
        self.diagnostics = diagnostics
        self.clear()
        for found in diagnostics:
            at = found.position
            fix = found.fixes[0].title if found.fixes else ""
            row = _Row([" ".join(found.message.split()), fix, f"{self._label(at.file)}:{at.line}:{at.column}"], at)
            row.setIcon(0, kind_icon(found.severity))
            row.setToolTip(0, tip(f"{found.severity}: {found.message}"))
            row.setData(0, Qt.ItemDataRole.AccessibleTextRole, f"{found.severity}: {found.message}")
            if fix:
                row.setIcon(1, kind_icon("fix"))
                row.setToolTip(1, "Click to make this change")
            self.addTopLevelItem(row)

    def offer_fixes(self, diagnostics: Sequence[Diagnostic], point: QPoint) -> bool:
        """False if they have none."""
        fixes = dict.fromkeys(fix for found in diagnostics for fix in found.fixes)
        if fixes:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            for fix in fixes:
                menu.addAction(menu_text(fix.title), partial(self.fix_chosen.emit, fix))
            menu.popup(point)
            menu.setActiveAction(menu.actions()[0])
        return bool(fixes)

    def _choose(self, row: _Row, column: int) -> None:
        fixes = self.diagnostics[self.indexOfTopLevelItem(row)].fixes
        if column == 1 and fixes:
            self.fix_chosen.emit(fixes[0])
        else:
            super()._choose(row, column)

    def _offer_fixes(self, point: QPoint) -> None:
        if self.currentIndex().isValid():
            self.offer_fixes([self.diagnostics[self.currentIndex().row()]], self.viewport().mapToGlobal(point))


class Outline(_Places):
    def __init__(self, headings: Sequence[Heading]) -> None:
        super().__init__("Outline", "Domains, operators and\nproblems appear here.")
        self.addTopLevelItems([self._row(heading) for heading in headings])
        self.expandAll()

    def _row(self, heading: Heading) -> QTreeWidgetItem:
        row = _Row([heading.name], heading.position)
        row.setIcon(0, kind_icon(heading.kind))
        row.addChildren([self._row(child) for child in heading.children])
        return row
