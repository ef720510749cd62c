"""The strip above the graph that says what is drawn, or why there is no plan, and offers what to do next."""

import html
from dataclasses import dataclass
from itertools import pairwise
from pathlib import PurePath
from typing import Literal

from PySide6.QtCore import QSize, Qt, QUrl, Signal
from PySide6.QtGui import QAction, QPalette, QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QHBoxLayout, QLabel, QPushButton, QTextBrowser, QWidget

from cassandra_gui import theme
from cassandra_gui.widgets import PlainLabel
from planner.engine import Reason

_LOOKS = {
    "info": ("information-outline", "blue"),
    "good": ("check-circle-outline", "green"),
    "warning": ("alert-outline", "orange"),
    "bad": ("close-circle-outline", "red"),
}
_MOST_LINES = 7
_MOST_LETTERS = 400


@dataclass(frozen=True)
class Notice:
    tone: Literal["info", "good", "warning", "bad"]
    text: str
    offers: tuple[QAction, ...] = ()
    reasons: tuple[Reason, ...] = ()


class NoticeBar(QWidget):
    place_chosen = Signal(object)
    """With the Position that a reason is about."""

    def __init__(self) -> None:
        super().__init__()
        self.notice: Notice | None = None
        self.buttons: list[QPushButton] = []
        self.label = PlainLabel(wrap=True)
        self.label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.reasons = QTextBrowser(openLinks=False)
        self.reasons.setAccessibleName("Explanation")
        self.reasons.setFrameShape(QFrame.Shape.NoFrame)
        self.reasons.viewport().setAutoFillBackground(False)
        self.reasons.document().setDocumentMargin(0)
        self.reasons.anchorClicked.connect(self._follow)
        self._icon = QLabel()
        self._offers = QHBoxLayout()
        layout = QGridLayout(self)
        layout.setContentsMargins(10, 5, 8, 5)
        layout.setVerticalSpacing(4)
        layout.addWidget(self._icon, 0, 0)
        layout.addWidget(self.label, 0, 1)
        layout.addLayout(self._offers, 0, 2)
        layout.addWidget(self.reasons, 1, 1, 1, 2)
        layout.setColumnStretch(1, 1)
        self.setAutoFillBackground(True)
        self.hide()
        theme.watch(self._draw)

    def tell(self, notice: Notice | None) -> None:
        """None hides the strip."""
        before, self.notice = self.notice, notice
        offers = notice.offers if notice else ()
        if offers != (before.offers if before else ()):
            for button in self.buttons:
                button.hide()
                button.deleteLater()
            self.buttons = [self._button(offer) for offer in offers]
            for earlier, later in pairwise([self.reasons, *self.buttons]):
                self.setTabOrder(earlier, later)
        self.setVisible(notice is not None)
        self._draw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_reasons()

    def _button(self, offer: QAction) -> QPushButton:
        button = QPushButton(offer.iconText())
        button.setToolTip(offer.toolTip())
        button.clicked.connect(offer.trigger)
        self._offers.addWidget(button)
        return button

    def _draw(self) -> None:
        if self.notice is None:
            return
        icon, role = _LOOKS[self.notice.tone]
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.Window, theme.colour(f"{role}-tint"))
        self.setPalette(palette)
        self._icon.setPixmap(theme.icon(icon, role).pixmap(QSize(18, 18) * theme.scale(), self.devicePixelRatioF()))
        text = self.notice.text
        self.label.setText(text if len(text) <= _MOST_LETTERS else f"{text[:_MOST_LETTERS]}…")
        self.reasons.setHtml("".join(_line(*numbered) for numbered in enumerate(self.notice.reasons)))
        self.reasons.setVisible(bool(self.notice.reasons))
        self._fit_reasons()

    def _fit_reasons(self) -> None:
        document = self.reasons.document().clone()
        document.setTextWidth(self.width() - 64)
        most = _MOST_LINES * (self.fontMetrics().lineSpacing() + 2)
        self.reasons.setFixedHeight(min(int(document.size().height()) + 2, most))

    def _follow(self, url: QUrl) -> None:
        if self.notice is not None:
            self.place_chosen.emit(self.notice.reasons[int(url.path())].position)


def _line(number: int, reason: Reason) -> str:
    link = ""
    if reason.position is not None:
        place = html.escape(f"{PurePath(reason.position.file).name}:{reason.position.line}")
        link = f' <a href="reason:{number}" style="color: {theme.css("accent")}"><nobr>{place}</nobr></a>'
    return f'<p style="margin: 0 0 2px 0">{html.escape(reason.text)}{link}</p>'
