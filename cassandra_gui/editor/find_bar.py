"""Find and replace."""

import re
from bisect import bisect_left
from itertools import islice

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QLineEdit, QPushButton, QWidget

from cassandra_gui.editor.text_view import MOST_MARKS, TextView
from cassandra_gui.widgets import PlainLabel, make_action, named, tool_button
from planner.authoring.edits import Edit

MOST_COUNTED = 9999


class FindBar(QWidget):
    def __init__(self, view: TextView) -> None:
        super().__init__()
        self._view = view
        self.sought = named(QLineEdit(placeholderText="Find"), "Find")
        self.replacement = named(QLineEdit(placeholderText="Replace with"), "Replace with")
        self.count = PlainLabel(muted=True)
        self.match_case = make_action(self, "Match Case", self._search, icon="format-letter-case", checkable=True)
        self.whole_names = make_action(self, "Whole Names", self._search, icon="format-letter-matches", checkable=True)
        self.replace_one, self.replace_all = QPushButton("Replace"), QPushButton("Replace All")
        finding, replacing = QHBoxLayout(), QHBoxLayout()
        finding.addWidget(self.count)
        for action in (
            self.match_case,
            self.whole_names,
            make_action(self, "Previous Match", lambda: self.step(-1), icon="chevron-up"),
            make_action(self, "Next Match", lambda: self.step(1), icon="chevron-down"),
            make_action(self, "Close", self._leave, icon="close"),
        ):
            finding.addWidget(tool_button(action))
        replacing.addWidget(self.replace_one)
        replacing.addWidget(self.replace_all)
        grid = QGridLayout(self)
        grid.setContentsMargins(4, 4, 4, 4)
        grid.setSpacing(2)
        grid.setColumnStretch(0, 1)
        for row, (field, buttons) in enumerate(((self.sought, finding), (self.replacement, replacing))):
            grid.addWidget(field, row, 0)
            grid.addLayout(buttons, row, 1)
        self.setTabOrder(self.sought, self.replacement)
        self.sought.textChanged.connect(self._search)
        self.replace_one.clicked.connect(self._replace_one)
        self.replace_all.clicked.connect(self._replace_all)
        view.source.text_changed.connect(self._show_matches)
        self.hide()

    def begin(self, *, replacing: bool) -> None:
        selected = self._view.source.text[slice(*self._view.span)]
        for widget in (self.replacement, self.replace_one, self.replace_all):
            widget.setVisible(replacing)
        self.show()
        if selected and "\n" not in selected:
            self.sought.setText(selected)
        self.sought.selectAll()
        self.sought.setFocus()
        self._show_matches()

    def step(self, direction: int) -> None:
        """Select the next match (1), the previous one (-1), or the first from the selection's start (0)."""
        spans = self._matches()
        if spans:
            start, end = self._view.span
            index = bisect_left(spans, (end if direction > 0 else start, 0)) + min(direction, 0)
            self._view.select(*spans[index % len(spans)])
        self._show_matches()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._leave()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.replacement.hasFocus():
            self._replace_one()
        else:
            self.step(-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1)

    def _matches(self, most: int | None = None) -> list[tuple[int, int]]:
        pattern = re.escape(self.sought.text())
        if not pattern:
            return []
        if self.whole_names.isChecked():
            pattern = rf"(?<![^\s()']){pattern}(?![^\s();])"
        matches = re.finditer(pattern, self._view.source.text, 0 if self.match_case.isChecked() else re.IGNORECASE)
        return [found.span() for found in islice(matches, most)]

    def _search(self, *_: object) -> None:
        self.step(0)

    def _show_matches(self) -> None:
        if self.isHidden():
            return
        spans, selected = self._matches(MOST_COUNTED), self._view.span
        index = bisect_left(spans, selected)
        self._view.show_found(spans[max(0, index - MOST_MARKS // 2) :])
        total = f"{len(spans)}{'+' if len(spans) == MOST_COUNTED else ''}"
        count = f"{index + 1} of {total}" if selected in spans[index : index + 1] else f"{total} found"
        self.count.setText(count if self.sought.text() else "")

    def _replace_one(self) -> None:
        if self._view.span in self._matches():
            self._view.insertPlainText(self.replacement.text())
        self.step(1)

    def _replace_all(self) -> None:
        spans = self._matches()
        self._view.source.apply(Edit(*span, self.replacement.text()) for span in spans)
        self.count.setText(f"{len(spans)} replaced")

    def _leave(self) -> None:
        self._view.setFocus()
        self.hide()
        self._view.show_found([])
