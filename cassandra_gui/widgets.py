"""Small widgets that the panes share. Qt reads labels and tool tips as markup; these keep user text plain."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QIcon, QKeySequence, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QDialogButtonBox,
    QLabel,
    QMenu,
    QMessageBox,
    QStyleOptionToolButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from cassandra_gui import theme

_Widget = TypeVar("_Widget", bound=QWidget)


def named(widget: _Widget, name: str) -> _Widget:
    """The widget, with a name for screen readers."""
    widget.setAccessibleName(name)
    return widget


def tip(text: str) -> str:
    """A tool tip that shows `text` as it is."""
    return f'<p style="white-space: pre-wrap">{html.escape(text)}</p>' if text else ""


def menu_text(text: str) -> str:
    """Text for a menu, tab or button, where a lone ampersand would mark a shortcut."""
    return text.replace("&", "&&")


class PlainLabel(QLabel):
    def __init__(self, text: str = "", *, wrap: bool = False, muted: bool = False) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setText(text)
        self.setWordWrap(wrap)
        if muted:
            self.setForegroundRole(QPalette.ColorRole.PlaceholderText)

    def set_colour(self, role: str) -> None:
        palette = self.palette()
        palette.setColor(self.foregroundRole(), theme.colour(role))
        self.setPalette(palette)


class ElidedLabel(PlainLabel):
    """One line that never widens its window. What does not fit is in the tool tip."""

    def minimumSizeHint(self) -> QSize:
        return QSize(0, self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        area = self.contentsRect()
        line = " ".join(self.text().splitlines())
        shown = self.fontMetrics().elidedText(line, Qt.TextElideMode.ElideRight, area.width())
        self.setToolTip("" if shown == line else tip(self.text()))
        with QPainter(self) as painter:
            painter.drawText(area, self.alignment(), shown)


class Placeholder(QWidget):
    """Stands in an empty pane and says what will fill it."""

    def __init__(self, text: str, icon_name: str = "information-outline") -> None:
        super().__init__()
        self._icon_name = icon_name
        self._picture = QLabel()
        self.label = PlainLabel(text, wrap=True, muted=True)
        layout = QVBoxLayout(self)
        layout.addStretch()
        for label in (self._picture, self.label):
            label.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addWidget(label)
        layout.addStretch()
        self._recolour()
        theme.watch(self._recolour)

    def _recolour(self) -> None:
        self._picture.setPixmap(theme.icon(self._icon_name, "line").pixmap(QSize(32, 32), self.devicePixelRatioF()))


def make_action(
    parent: QObject,
    text: str,
    slot: Callable[..., object],
    *,
    icon: str = "",
    shortcut: str | QKeySequence.StandardKey = "",
    checkable: bool = False,
    tip: str = "",
) -> QAction:
    """`slot` takes no argument, unless the action is checkable: then it takes the new state."""
    action = QAction(text, parent)
    if icon:
        action.setIcon(theme.icon(icon))
    action.setShortcut(QKeySequence(shortcut))
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip((tip or action.iconText()) + (f" ({keys})" if keys else ""))
    action.setStatusTip(tip)
    action.setCheckable(checkable)
    if checkable:
        action.toggled.connect(slot)
    else:
        action.triggered.connect(lambda: slot())
    return action


def tool_button(action: QAction, *, text: bool = False) -> QToolButton:
    button = QToolButton()
    button.setDefaultAction(action)
    button.setAutoRaise(True)
    button.setIconSize(theme.icon_size())
    button.setAccessibleName(action.iconText())
    if text:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return button


class _MenuButton(QToolButton):
    """It has no arrow. Hiding that by a style sheet would make the pressed button white in the dark theme."""

    def initStyleOption(self, option: QStyleOptionToolButton) -> None:
        super().initStyleOption(option)
        option.features &= ~QStyleOptionToolButton.ToolButtonFeature.HasMenu


def menu_button(name: str, icon: str, menu: QMenu) -> QToolButton:
    button = _MenuButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
    button.setAccessibleName(name)
    button.setIcon(theme.icon(icon))
    button.setIconSize(theme.icon_size())
    button.setMenu(menu)
    return button


def submenu(action: QAction) -> QMenu | None:
    """In PySide6 6.8, `QAction.menu()` makes the action's wrapper own the menu, which then dies with it."""
    return next((m for m in QApplication.topLevelWidgets() if isinstance(m, QMenu) and m.menuAction() is action), None)


def button_box(buttons: QDialogButtonBox.StandardButton) -> QDialogButtonBox:
    box = QDialogButtonBox(buttons)
    _drop_stock_icons(box)
    return box


def restyle_message(box: QMessageBox, icon: str, role: str) -> None:
    """Call this once the box has its buttons."""
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setIconPixmap(theme.icon(icon, role).pixmap(QSize(40, 40), box.devicePixelRatioF()))
    _drop_stock_icons(box)


def _drop_stock_icons(box: QDialogButtonBox | QMessageBox) -> None:
    """They do not go with the theme's."""
    for button in box.buttons():
        button.setIcon(QIcon())


def show_message(parent: QWidget | None, title: str, text: str, details: str = "") -> QMessageBox:
    """Open a warning over `parent`, and return at once."""
    box = QMessageBox(QMessageBox.Icon.Warning, title, text, QMessageBox.StandardButton.Ok, parent)
    restyle_message(box, "alert-outline", "orange")
    box.setDetailedText(details)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
    return box
