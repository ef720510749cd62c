"""Typing in place: a line that opens over a part, with what the words may mean listed under it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, QPoint, QRect, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QHeaderView, QLineEdit, QPlainTextEdit, QTreeWidget, QTreeWidgetItem, QWidget

from cassandra_gui import theme
from cassandra_gui.designer.box import Box
from cassandra_gui.widgets import PlainLabel, named
from planner.authoring.edits import Refused

_MOST_ROWS_SHOWN = 9
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_PASSING = (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason)
_STRIDES: dict[int, int] = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1, Qt.Key.Key_PageUp: -8, Qt.Key.Key_PageDown: 8}


class Offer(NamedTuple):
    text: str
    run: Callable[[], object] | None
    """It may raise Refused. None if more must be typed first."""
    news: Sequence[str] = ()
    """What it would declare, such as `predicate has`."""
    detail: str = ""
    note: str = ""
    """Said under the list while this offer is the current one."""
    fault: str = ""


Offers = Callable[[str], Sequence[Offer]]


class Overlay(Box):
    """Lies over the window without blocking it. Escape or a click elsewhere closes it."""

    def __init__(self, host: QWidget, place: QRect, field: QWidget, hint: str, width: int) -> None:
        """`place` is on the screen."""
        super().__init__("panel", "accent", 4)
        self._window = host.window()
        self.setParent(self._window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setFixedWidth(min(round(width * theme.scale()), self._window.width()))
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setFocusProxy(field)
        self.note, self._hint = PlainLabel(hint, wrap=True, muted=True), hint
        self._corner = self._window.mapFromGlobal(place.topLeft()) - QPoint(4, 4)
        self._host, self._back = host, self._window.focusWidget()
        self.rows.addWidget(field)
        self.rows.addWidget(self.note)
        field.installEventFilter(self)
        host.destroyed.connect(self.deleteLater)

    def take_key(self, event: QKeyEvent) -> bool:
        raise NotImplementedError

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape:
            event.accept()
            if event.type() == QEvent.Type.KeyPress:
                self._give_focus_back()
                self.close()
            return True
        if isinstance(event, QFocusEvent) and event.lostFocus() and self.isVisible() and event.reason() not in _PASSING:
            self.close()
        return isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and self.take_key(event)

    def _open(self) -> None:
        self._fit()
        self.show()
        self.setFocus()

    def _attempt(self, run: Callable[[], object]) -> None:
        # Hidden, it does not close on losing the focus, so a refusal can bring it back with its text.
        self.hide()
        self._give_focus_back()
        try:
            run()
        except Refused as refusal:
            self._say(str(refusal), "red")
            self._open()
        else:
            self.close()

    def _give_focus_back(self) -> None:
        alive = self._back in self._host.findChildren(QWidget)
        (self._back if self._back is not None and alive else self._host).setFocus()

    def _say(self, words: str, colour: str = "muted") -> None:
        self.note.set_colour(colour if words else "muted")
        self.note.setText(words or self._hint)
        self._fit()

    def _fit(self) -> None:
        self.rows.invalidate()
        self.setFixedHeight(self.rows.totalHeightForWidth(self.width()))
        room = self._window.size() - self.size()
        self.move(max(0, min(self._corner.x(), room.width())), max(0, min(self._corner.y(), room.height())))


class Prompt(Overlay):
    """Enter takes the current offer, and Tab copies it into the line."""

    def __init__(self, host: QWidget, place: QRect, title: str, hint: str, offers: Offers, text: str = "") -> None:
        self.line = named(QLineEdit(text, placeholderText=title), title)
        super().__init__(host, place, self.line, hint, 340)
        self._offers = offers
        self.offers: Sequence[Offer] = ()
        self.list = named(QTreeWidget(columnCount=2), "Meanings")
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setUniformRowHeights(True)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.rows.insertWidget(1, self.list)
        self.line.selectAll()
        self.line.textChanged.connect(self._list_offers)
        self.list.currentItemChanged.connect(self._explain)
        self.list.itemClicked.connect(self._accept)
        self._list_offers()
        self._open()

    @property
    def current(self) -> Offer | None:
        return self.offers[max(0, self.list.currentIndex().row())] if self.offers else None

    def take_key(self, event: QKeyEvent) -> bool:
        if event.key() in _ENTER:
            self._accept()
        elif event.key() == Qt.Key.Key_Tab:
            self._complete()
        elif event.key() in _STRIDES and self.offers:
            row = self.list.currentIndex().row() + _STRIDES[event.key()]
            self.list.setCurrentIndex(self.list.model().index(max(0, min(row, len(self.offers) - 1)), 0))
        else:
            return False
        return True

    def _list_offers(self) -> None:
        self.offers, refusal = (), ""
        self.list.clear()
        try:
            self.offers = self._offers(self.line.text())
        except Refused as refused:
            refusal = str(refused) if self.line.text().strip() else ""
        for offer in self.offers:
            kinds = dict.fromkeys(new.split()[0] for new in offer.news)
            row = QTreeWidgetItem(self.list, [offer.text, f"new {', '.join(kinds)}" if kinds else offer.detail])
            row.setForeground(0, theme.colour("red" if offer.fault else "ink"))
            row.setForeground(1, theme.colour("green" if kinds else "muted"))
        self.list.setVisible(bool(self.offers))
        self.list.setFixedHeight(max(0, self.list.sizeHintForRow(0)) * min(len(self.offers), _MOST_ROWS_SHOWN) + 4)
        self.list.setCurrentIndex(self.list.model().index(0, 0))
        if not self.offers:
            self._say(refusal, "red")

    def _explain(self) -> None:
        if offer := self.current:
            news = f"New: {', '.join(offer.news[:8])}{' …' * (len(offer.news) > 8)}." if offer.news else ""
            words = offer.fault or f"{offer.note} {news}".strip()
            self._say(words, "red" if offer.fault else "green" if offer.news else "muted")

    def _complete(self) -> None:
        if offer := self.current:
            self.line.setText(f"{offer.text.removesuffix('…')} ")

    def _accept(self) -> None:
        offer = self.current
        if offer is not None and not offer.fault:
            if offer.run is None:
                self._complete()
            else:
                self._attempt(offer.run)


class TextPrompt(Overlay):
    """For what has no picture. Enter ends a text of one line, and Ctrl+Enter any text."""

    def __init__(self, host: QWidget, place: QRect, text: str, attempt: Callable[[str], object]) -> None:
        self.box = named(QPlainTextEdit(text), "Text")
        self._is_line, self._run = "\n" not in text, attempt
        super().__init__(host, place, self.box, f"{'' if self._is_line else 'Ctrl+'}Enter applies. Esc cancels.", 560)
        self.box.setFont(theme.fixed_font())
        self.box.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.box.setFixedHeight(self.box.fontMetrics().lineSpacing() * min(text.count("\n") + 3, 16) + 10)
        self._open()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        # A stray click must not cost a text that took some typing.
        if event.type() == QEvent.Type.FocusOut and self.box.document().isUndoAvailable():
            return False
        return super().eventFilter(watched, event)

    def take_key(self, event: QKeyEvent) -> bool:
        keys = event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        ends = event.key() in _ENTER and (keys == Qt.KeyboardModifier.ControlModifier or (self._is_line and not keys))
        if ends:
            self._attempt(lambda: self._run(self.box.document().toRawText().replace("\u2029", "\n")))
        return ends
