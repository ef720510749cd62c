"""Light and dark colours, fonts and icons."""

from collections.abc import Callable
from functools import cache
from typing import Literal, TypeAlias, cast

import qtawesome
from PySide6.QtCore import QObject, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPalette
from PySide6.QtWidgets import QApplication, QToolButton, QToolTip

from cassandra_gui import preferences
from cassandra_gui.shipped import RESOURCES
from planner.diagram.colours import DARK, LIGHT

Mode: TypeAlias = Literal["system", "light", "dark"]

_Role = QPalette.ColorRole
_PALETTE = {
    "panel": (_Role.Window, _Role.Button, _Role.AlternateBase),
    "paper": (_Role.Base, _Role.ToolTipBase, _Role.HighlightedText),
    "ink": (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText),
    "muted": (_Role.PlaceholderText,),
    "accent": (_Role.Highlight, _Role.Link, _Role.LinkVisited, _Role.Accent),
    "faint": (_Role.Mid,),
}
_SCHEMES = {"system": Qt.ColorScheme.Unknown, "light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
_SIZES = (80, 90, 100, 115, 130, 150, 175, 200)
"""Percentages."""


class _Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__(QApplication.instance())
        self.mode: Mode = "system"
        self.dark = False
        self.size = 100
        self._usual_font = QApplication.font()
        # Icons keep these very objects, so changing them in place recolours every icon.
        self.colours = {role: QColor(value) for role, value in LIGHT.items()}
        QApplication.styleHints().colorSchemeChanged.connect(self.refresh)

    def refresh(self) -> None:
        system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        self.dark = self.mode == "dark" or (self.mode == "system" and system_is_dark)
        for role, value in (DARK if self.dark else LIGHT).items():
            self.colours[role].setRgba(QColor(value).rgba())
        palette = QPalette(self.colours["panel"], self.colours["panel"])
        for role, uses in _PALETTE.items():
            for use in uses:
                palette.setColor(use, self.colours[role])
        for use in _PALETTE["ink"]:
            palette.setColor(QPalette.ColorGroup.Disabled, use, self.colours["line"])
        QApplication.setPalette(palette)
        QToolTip.setPalette(palette)
        # Fusion outlines a box in a shade of the window, which cannot be seen in the dark.
        palette.setColor(_Role.Base, self.colours["faint" if self.dark else "paper"])
        QApplication.setPalette(palette, "QCheckBox")  # type: ignore[arg-type]
        # It draws a menu's border likewise, so there the window is made light enough to leave a line.
        palette.setColor(_Role.Base, self.colours["panel" if self.dark else "paper"])
        palette.setColor(_Role.Window, self.colours["muted" if self.dark else "panel"])
        QApplication.setPalette(palette, "QMenu")  # type: ignore[arg-type]
        self.changed.emit()

    def resize(self, size: int) -> None:
        if size == self.size:
            return
        self.size, font = size, QFont(self._usual_font)
        font.setPointSizeF(font.pointSizeF() * size / 100)
        QApplication.setFont(font)
        QToolTip.setFont(font)
        for widget in QApplication.allWidgets():
            if isinstance(widget, QToolButton):
                widget.setIconSize(icon_size())


@cache
def _theme() -> _Theme:
    return _Theme()


def apply(mode: Mode) -> None:
    """Colour the whole application."""
    # Fusion is the one style that obeys a palette on every platform.
    if cast(QApplication, QApplication.instance()).style().name() != "fusion":
        QApplication.setStyle("Fusion")
    _theme().mode = mode
    QApplication.styleHints().setColorScheme(_SCHEMES[mode])
    _theme().resize(preferences.recall("size", _SIZES, 100))
    _theme().refresh()


def enlarge(steps: int | None) -> None:
    """Make all text and icons larger or smaller. None brings back the usual size."""
    place = _SIZES.index(100) if steps is None else _SIZES.index(_theme().size) + steps
    _theme().resize(_SIZES[max(0, min(place, len(_SIZES) - 1))])
    preferences.remember(size=_theme().size)
    _theme().changed.emit()


def scale() -> float:
    """How much larger than usual text is."""
    return _theme().size / 100


def icon_size() -> QSize:
    return QSize(16, 16) * scale()


def is_dark() -> bool:
    return _theme().dark


def watch(method: Callable[[], object]) -> None:
    """Call a QObject's method after each change of theme or of size, for as long as the object lives."""
    _theme().changed.connect(method)


def colour(role: str) -> QColor:
    return QColor(_theme().colours[role])


def css(role: str) -> str:
    return _theme().colours[role].name()


@cache
def icon(name: str, role: str = "ink") -> QIcon:
    """A Material Design icon that follows the theme."""
    colours = _theme().colours
    options = {"color": colours[role], "color_disabled": colours["line"], "color_selected": colours["paper"]}
    return cast(QIcon, qtawesome.icon(f"mdi6.{name}", **options))


def application_icon() -> QIcon:
    return QIcon(str(RESOURCES / "icons" / "cassandra.svg"))


def fixed_font() -> QFont:
    font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
    font.setStyleHint(QFont.StyleHint.Monospace)
    font.setPointSizeF(QApplication.font().pointSizeF())
    return font
