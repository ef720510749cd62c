"""A part is anything that the designer draws and the user can act on, whether as a chip or as a row of a table."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMenu

from cassandra_gui.designer.session import Session
from cassandra_gui.widgets import menu_text
from planner.authoring.design.model import Lane
from planner.errors import Diagnostic
from planner.language.syntax import Node


class Choice(NamedTuple):
    """`run` may raise Refused. A title `A\\tB` puts the choice B in the submenu A."""

    title: str
    run: Callable[[], object]
    key: str = ""


@dataclass(eq=False)
class Part:
    session: Session
    text: str
    choices: Callable[[], list[Choice]]
    """The first is the usual one."""
    detail: str = ""
    look: str = "plain"
    node: Node | None = None
    """The text whose faults it shows."""
    drop: Callable[[Lane, bool], object] | None = None
    """What dropping it on a lane does. The second argument asks for a copy."""
    worded: bool = False
    """A plus sign shows its words only if so."""

    @property
    def appearance(self) -> object:
        return self.look, self.text, self.detail, self.worded

    @property
    def label(self) -> str:
        return f"{self.text} {self.detail}".strip()

    def fault(self, diagnostics: list[Diagnostic]) -> Diagnostic | None:
        node = self.node
        return next((found for found in diagnostics if node and node.start <= found.position.start < node.end), None)

    def activate(self, place: QRect) -> None:
        """`place` is the part's on the screen."""
        self.session.place = place
        self.session.attempt(self.choices()[0].run)

    def open_menu(self, place: QRect) -> None:
        choices, self.session.place = self.choices(), place
        if len(choices) == 1:
            self.activate(place)
            return
        menu = _Menu(self.session.window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        holders: dict[str, QMenu] = {"": menu}
        for choice in choices:
            holder, _, title = choice.title.rpartition("\t")
            if holder not in holders:
                holders[holder] = menu.addMenu(holder)
            action = holders[holder].addAction(menu_text(title), partial(self.session.attempt, choice.run))
            action.setShortcut(QKeySequence(choice.key))
            action.setShortcutVisibleInContextMenu(True)
        menu.popup(place.bottomLeft())
        menu.setActiveAction(menu.actions()[0])

    def take_key(self, event: QKeyEvent, place: QRect) -> bool:
        self.session.place = place
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.activate(place)
        elif event.key() == Qt.Key.Key_Space:
            self.open_menu(place)
        elif self.look == "add" and starts_a_word(event):
            self.open_menu(place)
            self.session.type_on(event.text())
        else:
            pressed = _key_name(event)
            choice = next((choice for choice in self.choices() if choice.key and choice.key == pressed), None)
            if choice is not None:
                self.session.attempt(choice.run)
            return choice is not None
        return True


class _Menu(QMenu):
    """A click on a part opens its menu, so the keys that the menu shows must work while it is open."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        pressed = _key_name(event)
        action = next((action for action in self.actions() if action.shortcut().toString() == pressed), None)
        if pressed and action is not None:
            self.close()
            action.trigger()
        else:
            super().keyPressEvent(event)


def starts_a_word(event: QKeyEvent) -> bool:
    commands = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
    return (event.text().isalnum() or event.text() == "?") and not event.modifiers() & commands


def _key_name(event: QKeyEvent) -> str:
    return "Del" if event.key() == Qt.Key.Key_Backspace else QKeySequence(event.keyCombination()).toString()
