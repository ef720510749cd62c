"""What the user is asked about a text or a plan that is to be saved or dropped."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from cassandra_gui.widgets import restyle_message, show_message

Button = QMessageBox.StandardButton


def ask(window: QWidget, question: str, buttons: dict[Button, str], default: Button) -> Button:
    box = QMessageBox(QMessageBox.Icon.Question, "Cassandra", question, parent=window)
    for button, text in ({Button.Cancel: "Cancel"} | buttons).items():
        box.addButton(button).setText(text)
    restyle_message(box, "help-circle-outline", "accent")
    box.setDefaultButton(default)
    box.setEscapeButton(Button.Cancel)
    answer = Button(box.exec() or Button.Cancel)
    box.deleteLater()
    return answer


def saved_or_given_up(window: QWidget, name: str, save: Callable[[], bool]) -> bool:
    buttons = {Button.Save: "&Save", Button.Discard: "&Don't Save"}
    answer = ask(window, f"Save the changes to {name}?", buttons, Button.Save)
    return save() if answer == Button.Save else answer == Button.Discard


def may_replace(window: QWidget, name: str) -> bool:
    question = f"Another program has changed {name}. Replace its version with yours?"
    return ask(window, question, {Button.Save: "&Replace"}, Button.Cancel) == Button.Save


def where_to_save(window: QWidget, start: Path, kinds: str) -> Path | None:
    dialog = QFileDialog(window, "Save As", str(start), kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(start.suffix)
    chosen = dialog.selectedFiles() if dialog.exec() else []
    dialog.deleteLater()
    return Path(chosen[0]) if chosen else None


def say_not_saved(window: QWidget, path: Path, error: OSError, kind: str) -> None:
    advice = f"Your {kind} is still here. Use Save As to put it somewhere else."
    show_message(window, "Not saved", f"{path} could not be saved. {error.strerror}.\n\n{advice}")
