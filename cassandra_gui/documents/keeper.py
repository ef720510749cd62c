"""Looks after the user's text: saves it, asks before dropping it, watches its file and keeps a recovery copy."""

from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from cassandra_gui.documents.document import Document
from cassandra_gui.documents.project import Project
from cassandra_gui.documents.recovery import Recovery
from cassandra_gui.widgets import restyle_message, show_message

RECOVERY_MS = 1500
WATCH_MS = 1000
FILE_FILTER = "Domains and problems (*.cas *.pddl *.lisp);;All files (*)"

_Button = QMessageBox.StandardButton


class Keeper(QObject):
    message = Signal(str)
    saved = Signal(object)

    def __init__(self, project: Project, recovery_folder: Path, window: QWidget) -> None:
        super().__init__(window)
        self.folder = Path()
        """Where the file dialogs start."""
        self._project, self._window = project, window
        self._recovery = Recovery(recovery_folder)
        self._soon = QTimer(self, singleShot=True, interval=RECOVERY_MS)
        self._soon.timeout.connect(self.write_recovery)
        self._watch = QTimer(self, interval=WATCH_MS)
        self._watch.timeout.connect(self._check_disk)
        self._watch.start()
        project.text_changed.connect(self._plan_recovery)

    def save(self, document: Document) -> bool:
        if document.path is None:
            return self.save_as(document)
        document.check_disk()
        if document.conflict == "changed":
            question = (
                f"Another program has changed {self._project.label(document.file)}. Replace its version with yours?"
            )
            if self._ask(question, {_Button.Save: "&Replace"}, _Button.Cancel) != _Button.Save:
                return False
        return self._write(document, document.path)

    def save_all(self) -> bool:
        return all(self.save(document) for document in self._project.documents if document.modified)

    def save_as(self, document: Document) -> bool:
        start = str(document.path or self.folder / document.name)
        dialog = QFileDialog(self._window, "Save As", start, FILE_FILTER)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(Path(document.name).suffix)
        chosen = dialog.selectedFiles() if dialog.exec() else []
        dialog.deleteLater()
        if not chosen:
            return False
        path = Path(chosen[0])
        if self._project.at(path) not in (None, document):
            show_message(self._window, "Not saved", f"{path.name} is open in another tab. Close that tab first.")
            return False
        return self._write(document, path)

    def may_drop(self, document: Document) -> bool:
        """Ask what to do with unsaved text."""
        document.check_disk()
        if not document.modified:
            return True
        buttons = {_Button.Save: "&Save", _Button.Discard: "&Don't Save"}
        answer = self._ask(f"Save the changes to {self._project.label(document.file)}?", buttons, _Button.Save)
        return self.save(document) if answer == _Button.Save else answer == _Button.Discard

    def offer_recovery(self) -> bool:
        drafts = self._recovery.claim_orphans()
        answer = _Button.Discard
        if drafts:
            names = ", ".join(draft.name for draft in drafts)
            question = f"Cassandra ended before your changes to {names} were saved. Restore them?"
            buttons = {_Button.Yes: "&Restore", _Button.Discard: "&Discard", _Button.Cancel: "&Later"}
            answer = self._ask(question, buttons, _Button.Yes)
        if answer == _Button.Yes:
            for draft in drafts:
                document = self._project.at(Path(draft.path)) if draft.path else None
                if document is None or document.modified:
                    taken, document = document is not None, draft.blank()
                    if taken:
                        document.path = None
                    self._project.add(document)
                draft.restore(document)
        # The old copy goes only once the new one is on disk.
        self._recovery.release_orphans(delete=answer != _Button.Cancel and self.write_recovery())
        return answer == _Button.Yes

    def write_recovery(self) -> bool:
        try:
            self._recovery.write(self._project.documents)
        except OSError as error:
            self.message.emit(f"No recovery copy could be written ({error.strerror}). Save your work soon.")
            return False
        return True

    def shut_down(self) -> None:
        self._soon.stop()
        self._watch.stop()
        self._recovery.close()

    def _plan_recovery(self) -> None:
        # Not restarted by each key, or steady typing would put it off for ever.
        if not self._soon.isActive():
            self._soon.start()

    def _check_disk(self) -> None:
        for document in self._project.documents:
            was_modified = document.modified
            if document.check_disk():
                self.message.emit(f"{self._project.label(document.file)} changed on disk and was read again.")
            if document.modified != was_modified:
                self._plan_recovery()

    def _write(self, document: Document, path: Path) -> bool:
        moved = path != document.path
        try:
            document.save(path)
        except OSError as error:
            advice = "Your text is still here. Use Save As to put it somewhere else."
            show_message(self._window, "Not saved", f"{path} could not be saved. {error.strerror}.\n\n{advice}")
            return False
        self.folder = path.parent
        self.write_recovery()
        if moved:
            self._project.refresh()
        self.message.emit(f"Saved {document.name}")
        self.saved.emit(path)
        return True

    def _ask(self, question: str, buttons: dict[QMessageBox.StandardButton, str], default: _Button) -> _Button:
        box = QMessageBox(QMessageBox.Icon.Question, "Cassandra", question, parent=self._window)
        for button, text in ({_Button.Cancel: "Cancel"} | buttons).items():
            box.addButton(button).setText(text)
        restyle_message(box, "help-circle-outline", "accent")
        box.setDefaultButton(default)
        box.setEscapeButton(_Button.Cancel)
        answer = _Button(box.exec() or _Button.Cancel)
        box.deleteLater()
        return answer
