"""A plan's flaws, beside the refinements of the chosen one."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QSplitter, QTreeWidget, QTreeWidgetItem

from cassandra_gui import theme
from cassandra_gui.widgets import tip
from planner.diagram.parts import Part
from planner.plurals import counted

if TYPE_CHECKING:
    from planner.planspace.editing.workbench import Choice, Flaw

_DEAD_END = "Nothing mends this flaw, so this plan is a dead end. Undo, or delete a step."
_ICONS = {"open": "circle-outline", "unsafe": "flash", "other": "help-circle-outline"}


class _List(QTreeWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """The first click may have made a refinement, and the second would make another."""


class FlawLists(QSplitter):
    flaw_chosen = Signal(object)
    flaw_picked = Signal(object)
    """The user chose it. After an edit, the first flaw is chosen for them."""
    refinement_chosen = Signal(object, int)
    """With the Flaw, and the refinement's place among its choices."""

    def __init__(self) -> None:
        super().__init__(childrenCollapsible=False)
        self._flaws: tuple[Flaw, ...] = ()
        self.flaws = _List("Flaws")
        self.choices = _List("Refinements")
        self.choices.setHeaderLabel("Refinements: click one, or press Enter, to make it")
        self.choices.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.addWidget(self.flaws)
        self.addWidget(self.choices)
        self.setSizes([4500, 5500])
        self.setFocusProxy(self.flaws)
        self.flaws.currentItemChanged.connect(self._announce)
        self.flaws.currentItemChanged.connect(self._pick)
        self.flaws.itemClicked.connect(self._pick)
        self.flaws.itemActivated.connect(lambda: self.choices.setFocus())
        self.choices.itemClicked.connect(self._choose)
        self.choices.itemActivated.connect(self._choose)

    @property
    def flaw(self) -> Flaw | None:
        row = self.flaws.currentIndex().row()
        return self._flaws[row] if row >= 0 else None

    def show_flaws(self, flaws: tuple[Flaw, ...]) -> None:
        self._flaws = flaws
        with QSignalBlocker(self.flaws):
            self.flaws.clear()
            self.flaws.setHeaderLabel(counted(len(flaws), "flaw") if flaws else "No flaw is left")
            for flaw in flaws:
                _row(self.flaws, flaw.text).setIcon(0, theme.icon(_ICONS[flaw.kind], "red"))
            self.flaws.setCurrentIndex(self.flaws.model().index(0, 0))
        self._announce()

    def point_at(self, part: Part) -> None:
        for row, flaw in enumerate(self._flaws):
            if (flaw.kind, flaw.index) == (part.kind, part.index):
                self.flaws.setCurrentIndex(self.flaws.model().index(row, 0))

    def show_choices(self, flaw: Flaw, choices: tuple[Choice, ...]) -> None:
        if flaw != self.flaw:
            return
        self.choices.clear()
        usable_first = sorted(enumerate(choices), key=lambda each: (bool(each[1].dead_end), bool(each[1].doomed)))
        for place, choice in usable_first:
            why_not = choice.dead_end or choice.doomed
            row = _row(self.choices, f"{choice.text} — {why_not}" if why_not else choice.text)
            row.setData(0, Qt.ItemDataRole.UserRole, place)
            row.setIcon(0, theme.icon("plus-box-outline" if choice.adds_step else "arrow-right-thin"))
            row.setDisabled(bool(choice.dead_end))
            if choice.doomed:
                # It can still be made, to see where it fails.
                row.setForeground(0, theme.colour("muted"))
        if all(choice.dead_end or choice.doomed for choice in choices):
            _row(self.choices, _DEAD_END).setDisabled(True)
        else:
            self.choices.setCurrentIndex(self.choices.model().index(0, 0))

    def _announce(self) -> None:
        self.choices.clear()
        if self.flaw is not None:
            self.flaw_chosen.emit(self.flaw)

    def _pick(self) -> None:
        if self.flaw is not None:
            self.flaw_picked.emit(self.flaw)

    def _choose(self, row: QTreeWidgetItem) -> None:
        if not row.isDisabled():
            self.refinement_chosen.emit(self.flaw, row.data(0, Qt.ItemDataRole.UserRole))


def _row(view: QTreeWidget, text: str) -> QTreeWidgetItem:
    row = QTreeWidgetItem(view, [text])
    row.setToolTip(0, tip(text))
    return row
