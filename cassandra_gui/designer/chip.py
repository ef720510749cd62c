"""Draws a part as a small rounded button that can be clicked, dragged and worked from the keyboard."""

from functools import cache
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QContextMenuEvent, QIcon, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from cassandra_gui import theme
from cassandra_gui.designer.dragging import Drag
from cassandra_gui.designer.parts import Part
from cassandra_gui.kinds import kind_icon
from cassandra_gui.widgets import menu_text, tip
from planner.errors import Diagnostic

WIDEST = 190
_PAD, _ICON = 6, 14


class Look(NamedTuple):
    fill: str = ""
    edge: str = ""
    icon: str = ""
    bold: bool = False
    meaning: str = ""


LOOKS = {
    "true": Look("blue-tint", "blue"),
    "false": Look("red-tint", "red"),
    "known": Look("green-tint", "green", "eye-outline", meaning="the agent knows whether this holds"),
    "unknown": Look("orange-tint", "orange", "help", meaning="unknown at the start"),
    "raw": Look("grey-tint", "line", "code-parentheses", meaning="this has no picture, so it is edited as text"),
    "cost": Look("teal-tint", "teal", meaning="what performing it costs"),
    "fork": Look(
        "", "orange", "dice-multiple-outline", bold=True, meaning="the agent cannot choose how this turns out"
    ),
    "outcome": Look("", "orange", bold=True, meaning="an outcome"),
    "group": Look("", "muted", bold=True),
    "title": Look("", "ink", bold=True),
    "term": Look("purple-tint", "purple"),
    "predicate": Look("paper", "line", meaning="drag it into a lane"),
    "add": Look("", "accent", "plus"),
    "more": Look("", "muted", "dots-horizontal"),
}


@cache
def look_icon(look: str) -> QIcon:
    if look in ("operator", "problem", "type"):
        return kind_icon(look)
    return theme.icon(LOOKS[look].icon, LOOKS[look].edge) if LOOKS[look].icon else QIcon()


class Chip(QAbstractButton):
    def __init__(self, part: Part) -> None:
        super().__init__()
        self.part, self._look = part, LOOKS[part.look]
        self._drag: Drag | None = None
        self._fault: Diagnostic | None = None
        font = self.font()
        font.setBold(self._look.bold)
        self.setFont(font)
        self.setAccessibleDescription(self._look.meaning)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.setCursor(Qt.CursorShape.OpenHandCursor if part.drop else Qt.CursorShape.PointingHandCursor)
        self.clicked.connect(self._open_menu)
        self.follow(part)
        self.show_faults([])

    def follow(self, part: Part) -> None:
        """Stands for a part of the same look in the text as it is now."""
        self.part = part
        self._words = (
            ("", "") if part.look == "add" and not part.worded else (part.text, part.detail and f" {part.detail}")
        )
        self.setText(menu_text(part.label))
        self.setAccessibleName(part.label)

    def show_faults(self, diagnostics: list[Diagnostic]) -> None:
        before, self._fault = self._fault, self.part.fault(diagnostics)
        note = self._fault.message if self._fault else self._look.meaning
        self.setToolTip(tip(f"{self.part.label}: {note}" if note else self.part.label))
        if before != self._fault:
            self.updateGeometry()
            self.update()

    def sizeHint(self) -> QSize:
        metrics, words = self.fontMetrics(), "".join(self._words)
        icon = _ICON + 3 * bool(words) if self._look.icon or self._fault else 0
        return QSize(metrics.horizontalAdvance(words) + icon + 2 * _PAD + 1 if words else 22, metrics.height() + 6)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint().boundedTo(QSize(WIDEST, 100))

    def paintEvent(self, event: QPaintEvent) -> None:
        look, focused = self._look, self.hasFocus()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            edge = QPen(theme.colour("accent" if focused else look.edge), 2 if focused else 1)
            painter.setPen(edge if look.fill or focused or self.underMouse() else Qt.PenStyle.NoPen)
            painter.setBrush(theme.colour(look.fill) if look.fill else Qt.BrushStyle.NoBrush)
            inset = 1 if focused else 0.5
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(inset, inset, -inset, -inset), 5, 5)
            area = self.rect().adjusted(_PAD if any(self._words) else 4, 0, 1 - _PAD, 0)
            if look.icon or self._fault:
                icon = kind_icon(self._fault.severity) if self._fault else look_icon(self.part.look)
                icon.paint(painter, QRect(area.left(), 0, _ICON, self.height()))
                area.setLeft(area.left() + _ICON + 3)
            for words, role in zip(self._words, ("ink" if look.fill else look.edge, "muted"), strict=True):
                painter.setPen(theme.colour(role))
                shown = self.fontMetrics().elidedText(words, Qt.TextElideMode.ElideRight, area.width() + 1)
                painter.drawText(area, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, shown)
                area.setLeft(area.left() + self.fontMetrics().horizontalAdvance(words))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.part.drop:
            self._drag = Drag(self.part, event.globalPosition().toPoint(), self.grab())
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag is not None:
            self._drag.move(event)
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self._drag = self._drag, None
        if drag is not None and drag.finish(event):
            self.setDown(False)
        super().mouseReleaseEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._drag is not None and event.key() == Qt.Key.Key_Escape:
            self._drag.cancel()
            self._drag = None
            self.setDown(False)
        elif self.part.look in ("add", "predicate") and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._open_menu()
        elif not self.part.take_key(event, self._place()):
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._open_menu()

    def _place(self) -> QRect:
        return QRect(self.mapToGlobal(QPoint()), self.size())

    def _open_menu(self) -> None:
        self.part.open_menu(self._place())
