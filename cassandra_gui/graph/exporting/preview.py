"""Shows what an export will hold: its pages one at a time, or the beginning of its text."""

import time
from collections import deque
from dataclasses import replace

from PySide6.QtCore import QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHBoxLayout, QPlainTextEdit, QStackedLayout, QVBoxLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.graph.painting import to_rect
from cassandra_gui.widgets import PlainLabel, make_action, tool_button
from planner.diagram.colours import LIGHT
from planner.diagram.drawing import Drawing, Figure
from planner.diagram.pages import Sheets
from planner.diagram.painter.sketch import paint_drawing

_SLICE = 0.02
"""Seconds of painting, after which the window gets a turn."""
_LARGEST = 1.5


class _Sheet(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview")
        self.page: Drawing | None = None
        self._image = QImage()
        self._waiting: deque[Figure] = deque()
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._paint_some)

    def show_page(self, page: Drawing | None) -> None:
        self.page, self._image, self._waiting = page, QImage(), deque(page.figures if page else ())
        if page is not None:
            size = (to_rect(page.box).size() * self._scale(page)).toSize().expandedTo(QSize(1, 1))
            self._image = QImage(size, QImage.Format.Format_RGB32)
            self._image.fill(QColor(LIGHT["paper"]))
        self._paint_some()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_page(self.page)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("faint"))
            place = QRectF(
                0, 0, *(side / self.devicePixelRatioF() for side in (self._image.width(), self._image.height()))
            )
            place.moveCenter(QRectF(self.rect()).center())
            painter.drawImage(place.toRect(), self._image)

    def _scale(self, page: Drawing) -> float:
        width, height = max(self.width() - 20, 1), max(self.height() - 20, 1)
        return min(width / page.box.width, height / page.box.height, _LARGEST) * self.devicePixelRatioF()

    def _paint_some(self) -> None:
        deadline = time.monotonic() + _SLICE
        if self.page is not None and self._waiting:
            with QPainter(self._image) as painter:
                while self._waiting and time.monotonic() < deadline:
                    paint_drawing(
                        painter, replace(self.page, figures=(self._waiting.popleft(),)), self._scale(self.page)
                    )
            self._timer.start()
        self.update()


class Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.sheet, self.text = _Sheet(), QPlainTextEdit(readOnly=True)
        self.text.setAccessibleName("Preview")
        self.text.setFont(theme.fixed_font())
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.facts, self._place = PlainLabel(), PlainLabel()
        self.back = tool_button(make_action(self, "Previous Page", lambda: self._turn(-1), icon="chevron-left"))
        self.onward = tool_button(make_action(self, "Next Page", lambda: self._turn(1), icon="chevron-right"))
        self._pages: list[Drawing] = []
        self._number = 0
        self._stack = QStackedLayout()
        self._stack.addWidget(self.sheet)
        self._stack.addWidget(self.text)
        foot = QHBoxLayout()
        foot.addWidget(self.facts, 1)
        for widget in (self.back, self._place, self.onward):
            foot.addWidget(widget, alignment=Qt.AlignmentFlag.AlignRight)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(self._stack, 1)
        column.addLayout(foot)
        self.facts.setMinimumHeight(self.back.sizeHint().height())
        self.setMinimumSize(420, 300)
        self.show_nothing()

    def show_sheets(self, sheets: Sheets) -> None:
        box = sheets.pages[0].box
        facts = f"Text of {sheets.text_size:.1f} points, on {box.width:,.0f} by {box.height:,.0f} points"
        self._show(self.sheet, sheets.pages, facts)

    def show_text(self, words: str) -> None:
        self.text.setPlainText(words)
        self._show(self.text, [], "")

    def show_nothing(self) -> None:
        self._show(self.sheet, [], "")

    def _show(self, widget: QWidget, pages: list[Drawing], facts: str) -> None:
        self._stack.setCurrentWidget(widget)
        self.facts.setText(facts)
        self._pages, self._number = pages, 0
        self._turn(0)

    def _turn(self, by: int) -> None:
        count = len(self._pages)
        self._number = (self._number + by) % max(count, 1)
        self._place.setText(f"Page {self._number + 1} of {count}")
        for widget in (self.back, self._place, self.onward):
            widget.setVisible(count > 1)
        self.sheet.show_page(self._pages[self._number] if count else None)
