"""The examples as a grid of cards, each with its plan."""

import re

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QPainter, QPen
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QListView,
    QListWidget,
    QListWidgetItem,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QVBoxLayout,
    QWidget,
)

from cassandra_gui import theme
from cassandra_gui.gallery.catalogue import Example, examples
from cassandra_gui.widgets import button_box, tip
from planner.diagram.colours import DARK, LIGHT

_WIDTH, _PICTURE, _PAD, _GAP = 300, 120, 12, 5
_NARROWEST = 270
_LINES = 3
_Index = QModelIndex | QPersistentModelIndex


def _renderer(example: Example) -> QSvgRenderer:
    text = example.picture.read_text(encoding="utf-8") if example.picture.exists() else '<svg viewBox="0 0 1 1"/>'
    if theme.is_dark():
        darker = {light: DARK[role] for role, light in LIGHT.items()}
        text = re.sub("#[0-9a-f]{6}", lambda colour: darker.get(colour[0], colour[0]), text)
    renderer = QSvgRenderer(text.encode())
    renderer.setAspectRatioMode(Qt.AspectRatioMode.KeepAspectRatio)
    return renderer


class _Cards(QStyledItemDelegate):
    def __init__(self, parent: QListWidget, shown: list[Example]) -> None:
        super().__init__(parent)
        self._list = parent
        self._cards = [(example, _renderer(example)) for example in shown]
        self._line = parent.fontMetrics().lineSpacing()

    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        """The cards share a row's width, however wide the dialog is."""
        room = self._list.width() - self._list.verticalScrollBar().sizeHint().width() - 2 * _GAP
        return QSize(
            room // max(1, room // (_NARROWEST + 2 * _GAP)) - 2 * _GAP, _PICTURE + (_LINES + 2) * self._line + 3 * _PAD
        )

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        example, renderer = self._cards[index.row()]
        chosen = bool(option.state & QStyle.StateFlag.State_Selected)
        hovered = bool(option.state & QStyle.StateFlag.State_MouseOver)
        card = QRectF(option.rect).adjusted(1.5, 1.5, -1.5, -1.5)
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(theme.colour("accent" if chosen else "line" if hovered else "faint"), 1 + chosen))
        painter.setBrush(theme.colour("paper"))
        painter.drawRoundedRect(card, 8, 8)
        frame = QRectF(card.left() + 5, card.top() + 8, card.width() - 10, _PICTURE)
        painter.setClipRect(frame)
        renderer.render(painter, frame)
        painter.setClipRect(option.rect)
        area = card.adjusted(_PAD, _PICTURE + _PAD, -_PAD, -_PAD + 4)
        bold = QFont(option.font)
        bold.setBold(True)
        painter.setFont(bold)
        painter.setPen(theme.colour("ink"))
        painter.drawText(
            area, QFontMetrics(bold).elidedText(example.title, Qt.TextElideMode.ElideRight, round(area.width()))
        )
        painter.setFont(option.font)
        room = round((_LINES - 0.4) * area.width())
        line = option.fontMetrics.elidedText(example.line, Qt.TextElideMode.ElideRight, room)
        painter.drawText(area.adjusted(0, self._line + 4, 0, -self._line), Qt.TextFlag.TextWordWrap, line)
        painter.setPen(theme.colour("muted"))
        origin = example.reference or ("PDDL" if example.files[0].suffix == ".pddl" else "")
        origin = option.fontMetrics.elidedText(origin, Qt.TextElideMode.ElideRight, round(area.width()))
        painter.drawText(area, Qt.AlignmentFlag.AlignBottom, origin)
        painter.restore()


class GalleryDialog(QDialog):
    chosen = Signal(object)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Examples")
        self._examples = examples()
        self.cards = cards = QListWidget()
        cards.setFlow(QListView.Flow.LeftToRight)
        cards.setResizeMode(QListView.ResizeMode.Adjust)
        cards.setAccessibleName("Examples")
        cards.setWrapping(True)
        cards.setSpacing(_GAP)
        cards.setFrameShape(QFrame.Shape.NoFrame)
        cards.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        cards.verticalScrollBar().setSingleStep(20)
        cards.viewport().setAutoFillBackground(False)
        cards.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        cards.setItemDelegate(_Cards(cards, self._examples))
        for example in self._examples:
            item = QListWidgetItem(example.title, cards)
            item.setToolTip(tip(example.line))
            item.setData(Qt.ItemDataRole.AccessibleDescriptionRole, example.line)
        cards.setCurrentRow(0)
        buttons = button_box(QDialogButtonBox.StandardButton.Open | QDialogButtonBox.StandardButton.Cancel)
        layout = QVBoxLayout(self)
        layout.addWidget(cards)
        layout.addWidget(buttons)
        self.resize(QSize(3 * (_WIDTH + 2 * _GAP) + 44, 640).boundedTo(self.screen().availableSize() * 0.9))
        cards.itemDoubleClicked.connect(self.accept)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.accepted.connect(lambda: self.chosen.emit(self._examples[cards.currentRow()]))
