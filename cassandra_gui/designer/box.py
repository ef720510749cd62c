"""A rounded box, and the row at its top."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.widgets import PlainLabel


def heading(text: str) -> PlainLabel:
    label = PlainLabel(text)
    font = label.font()
    font.setBold(True)
    label.setFont(font)
    return label


def header(*widgets: QWidget) -> QHBoxLayout:
    """The first widget on the left, and the others on the right."""
    row = QHBoxLayout()
    row.setSpacing(0)
    row.addWidget(widgets[0])
    row.addStretch()
    for widget in widgets[1:]:
        row.addWidget(widget)
    return row


class Box(QWidget):
    def __init__(self, fill: str, edge: str, margin: int = 3) -> None:
        super().__init__()
        self.fill, self.edge, self.lit = fill, edge, False
        self.rows = QVBoxLayout(self)
        self.rows.setContentsMargins(margin, margin, margin, margin)
        self.rows.setSpacing(3)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(theme.colour("accent" if self.lit else self.edge), 2 if self.lit else 1))
            painter.setBrush(theme.colour("blue-tint" if self.lit else self.fill))
            inset = 1 if self.lit else 0.5
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(inset, inset, -inset, -inset), 6, 6)
