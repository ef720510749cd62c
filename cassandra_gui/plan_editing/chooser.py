"""The list that opens on an arrow: the actions that can be performed there, and why another cannot."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning import plan_editing
from cassandra_gui.widgets import PlainLabel, named, tip

if TYPE_CHECKING:
    from planner.editing.offers import Offer

_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_HINT = "These can be performed here. Type to find any other."
_LOOKS = "It observes. If the answer is not yet known, a decision will follow it."


class ActionChooser(QFrame):
    chosen = Signal(object)
    """With the action's name and arguments."""

    def __init__(self, worker: Worker, title: str, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Popup, frameShape=QFrame.Shape.StyledPanel)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.offers: list[Offer] = []
        self.listed_for: str | None = None
        """The text that the list answers."""
        self._worker = worker
        self._open, self._asking, self._entered = True, False, False
        self.field = named(QLineEdit(placeholderText=title), title)
        self.list = named(QListWidget(), "Actions")
        self.list.setUniformItemSizes(True)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.note = PlainLabel("Looking for the actions that are possible here…", wrap=True, muted=True)
        self.note.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.note.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 6)
        for widget in (self.field, self.list, self.note):
            layout.addWidget(widget)
        self.resize(56 * self.fontMetrics().averageCharWidth(), 19 * self.fontMetrics().lineSpacing())
        self.field.installEventFilter(self)
        self.field.textChanged.connect(self._ask)
        self.field.returnPressed.connect(self._enter)
        self.list.currentRowChanged.connect(self._explain)
        self.list.itemClicked.connect(self._click)
        self.list.itemDoubleClicked.connect(self._choose)
        worker.lost.connect(self.close)
        self._ask()

    def open_at(self, point: QPoint) -> None:
        room = self.screen().availableGeometry()
        x = max(room.left(), min(point.x(), room.right() - self.width()))
        self.move(x, max(room.top(), min(point.y(), room.bottom() - self.height())))
        self.show()
        self.field.setFocus()

    def closeEvent(self, event: QEvent) -> None:
        self._open = False

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() in _LIST_KEYS:
            QCoreApplication.sendEvent(self.list, event)
            return True
        return False

    def _ask(self) -> None:
        """One question at a time, so that fast typing does not queue them."""
        if not self._asking:
            self._asking = True
            self._worker.ask(partial(self._show, self.field.text()), plan_editing.offers, self.field.text())

    def _show(self, text: str, offers: list[Offer]) -> None:
        self._asking = False
        if not self._open:
            return
        if text != self.field.text():
            self._ask()
            return
        self.list.clear()
        self.offers, self.listed_for = offers, text
        for offer in offers:
            icon = ("eye-outline" if offer.looks else "play-outline", "line") if offer.possible else ("cancel", "red")
            row = QListWidgetItem(theme.icon(*icon), " ".join(offer.call), self.list)
            row.setToolTip(tip(row.text()))
            if not offer.possible:
                row.setForeground(theme.colour("muted"))
        self.list.setCurrentRow(0)
        if not offers:
            self.note.setText("No action matches." if text else "Nothing can be performed here. Type to see why not.")
        if self._entered:
            self._enter()

    def _explain(self, row: int) -> None:
        if row < 0:
            return
        offer = self.offers[row]
        more = len(self.offers) >= plan_editing.MOST_OFFERS
        hint = "There are more. Type to narrow the list." if more else "" if self.listed_for else _HINT
        self.note.setText((_LOOKS if offer.looks else hint or "It can be performed here.") if offer.possible else "…")
        if not offer.possible:
            self._worker.ask(partial(self._show_reason, offer), plan_editing.why_not, offer.call)

    def _show_reason(self, offer: Offer, reason: str) -> None:
        if self._open and self._current is offer:
            self.note.setText(f"Not possible here. {reason} Enter adds it all the same.")

    @property
    def _current(self) -> Offer | None:
        return self.offers[self.list.currentRow()] if self.list.currentRow() >= 0 else None

    def _enter(self) -> None:
        """Enter may come before the list has caught up with the text."""
        self._entered = self.listed_for != self.field.text()
        if not self._entered:
            self._choose()

    def _click(self) -> None:
        """A click on an action that is not possible only shows why."""
        if self._current and self._current.possible:
            self._choose()

    def _choose(self) -> None:
        if self._open and (offer := self._current):
            self.close()
            self.chosen.emit(offer.call)
