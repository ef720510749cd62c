"""Light and dark colours, fonts and icons."""

from collections.abc import Callable
from functools import cache
from typing import Literal, TypeAlias, cast

import qtawesome
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPalette
from PySide6.QtWidgets import QApplication, QToolTip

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


class _Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__(QApplication.instance())
        self.mode: Mode = "system"
        self.dark = False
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
        self.changed.emit()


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
    _theme().refresh()


def is_dark() -> bool:
    return _theme().dark


def watch(method: Callable[[], object]) -> None:
    """Call a QObject's method after each change of theme, for as long as the object lives."""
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
