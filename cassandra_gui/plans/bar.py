"""The line above the graph: the list of the problem's plans, and the figures of the one that is shown."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QMenu, QWidget

from cassandra_gui import theme
from cassandra_gui.documents.plan_document import PlanDocument
from cassandra_gui.plans.figures import sound_measures, standing, summary
from cassandra_gui.plans.plans import Plans
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import ElidedLabel, PlainLabel, menu_button, menu_text, tip, tool_button

_LONGEST_NAME = 28
_EQUAL_CHANCES = "  ·  outcomes taken as equally likely"


class PlanBar(QWidget):
    def __init__(self, plans: Plans, stage: Stage, commands: list[QAction], buttons: list[QAction]) -> None:
        """`commands` stand under the list, and `buttons` at the end of the line."""
        super().__init__()
        self._plans, self._commands = plans, commands
        self.menu = QMenu(self)
        self.menu.aboutToShow.connect(self._fill_menu)
        self.chooser = menu_button("Plans", "chevron-down", self.menu)
        self.chooser.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.verdict, self.figures = PlainLabel(), ElidedLabel()
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 2, 4, 0)
        row.setSpacing(10)
        row.addWidget(self.chooser)
        row.addWidget(self.verdict)
        row.addWidget(self.figures, 1)
        for action in buttons:
            row.addWidget(tool_button(action, text=True))
        for signal in (plans.shelf.changed, stage.changed):
            signal.connect(self._refresh)
        theme.watch(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        document = self._plans.current
        self.setVisible(bool(self._plans.shelf.documents))
        self.chooser.setText(_title(document) if document else "Plans")
        self.chooser.setToolTip(tip(str(document.path) if document and document.path else "The plans of this problem"))
        guessed = document is not None and document.assumptions.equal_chances and sound_measures(document)
        self.figures.setText((summary(document) if document else "") + (_EQUAL_CHANCES if guessed else ""))
        verdict = document.verdict if document else None
        self.verdict.setVisible(document is not None)
        words, role = standing(document) if document else ("", "muted")
        self.verdict.setText(words)
        self.verdict.set_colour(role)
        self.verdict.setToolTip(tip(verdict.message if verdict else ""))

    def _fill_menu(self) -> None:
        menu, listed = self.menu, self._plans.listed
        menu.clear()
        for old in menu.findChildren(QMenu):
            old.deleteLater()
        for document in listed:
            self._offer(menu, document, f"{_title(document)}\t{summary(document)}")
        if others := [document for document in self._plans.shelf.documents if document not in listed]:
            elsewhere = menu.addMenu("Of &Other Problems")
            for document in others:
                problem = document.home.name if document.home else document.plan.problem
                self._offer(elsewhere, document, f"{menu_text(problem)}: {_title(document)}")
        menu.addSeparator()
        menu.addActions(self._commands)

    def _offer(self, menu: QMenu, document: PlanDocument, text: str) -> None:
        action = menu.addAction(text, partial(self._plans.choose, document))
        action.setCheckable(True)
        action.setChecked(document is self._plans.current)


def _title(document: PlanDocument) -> str:
    name = " ".join(document.name.split())
    short = name if len(name) <= _LONGEST_NAME else f"{name[: _LONGEST_NAME - 1]}…"
    return menu_text(short) + (" *" if document.modified else "")
