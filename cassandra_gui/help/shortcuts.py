"""The page of shortcuts. It is made from the menus, so it cannot fall behind them."""

import re
from collections.abc import Iterator

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from cassandra_gui.widgets import submenu


def shortcuts_page(bar: QMenuBar) -> str:
    """Markdown, with a table for each menu."""
    lines = ["# Keyboard shortcuts"]
    for menu in bar.findChildren(QMenu):
        if menu.parent() is bar and (rows := list(_rows(menu))):
            lines += ["", f"## {menu.menuAction().iconText()}", "", "| Command | Keys |", "| --- | --- |", *rows]
    return "\n".join(lines)


def _rows(menu: QMenu, prefix: str = "") -> Iterator[str]:
    for action in menu.actions():
        if (inner := submenu(action)) is not None:
            yield from _rows(inner, f"{action.iconText()}: ")
        elif keys := _keys(action):
            yield f"| {_escaped(prefix + action.iconText())} | {_escaped(keys)} |"


def _keys(action: QAction) -> str:
    return " or ".join(keys.toString(QKeySequence.SequenceFormat.NativeText) for keys in action.shortcuts()[:2])


def _escaped(text: str) -> str:
    return re.sub(r"([\\|*_`\[\]<>])", r"\\\1", text)
