"""The choices about how a pane looks that last from one start to the next. They share the window's settings file."""

from collections.abc import Iterable
from typing import TypeVar

from PySide6.QtCore import QSettings

_GROUP = "view-1"
"""It ends in the format's version, so a release never reads or overwrites the choices of a newer one."""

_Value = TypeVar("_Value")


def recall(name: str, allowed: Iterable[_Value], default: _Value) -> _Value:
    stored = QSettings().value(f"{_GROUP}/{name}")
    return next((value for value in allowed if str(value).lower() == stored), default)


def recall_switch(name: str, *, default: bool) -> bool:
    return recall(name, (False, True), default)


def remember(**choices: object) -> None:
    stored = QSettings()
    for name, value in choices.items():
        stored.setValue(f"{_GROUP}/{name}", str(value).lower())
