"""Looks after the user's text: saves it, asks before dropping it, watches its file and keeps a recovery copy."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from cassandra_gui.documents.document import Document
from cassandra_gui.documents.project import Project
from cassandra_gui.documents.questions import Button, ask, may_replace, saved_or_given_up, say_not_saved, where_to_save
from cassandra_gui.documents.recovery import PlanDraft, Recovery
from cassandra_gui.widgets import show_message

RECOVERY_MS = 1500
WATCH_MS = 1000
_FILE_FILTER = "Domains and problems (*.cas *.pddl *.lisp);;All files (*)"


class Keeper(QObject):
    message = Signal(str)
    saved = Signal(object)
    moved = Signal(str, str)
    """A text was saved under another name: its `file` before and after."""
    plans_recovered = Signal(object)
    """With a list of PlanDrafts."""

    def __init__(self, project: Project, recovery_folder: Path, window: QWidget) -> None:
        super().__init__(window)
        self.folder = Path()
        """Where the file dialogs start."""
        self.unsaved_plans: Callable[[], list[PlanDraft]] = list
        """They share the texts' recovery copy, so that one question brings everything back."""
        self._project, self._window = project, window
        self._recovery = Recovery(recovery_folder)
        self._soon = QTimer(self, singleShot=True, interval=RECOVERY_MS)
        self._soon.timeout.connect(self.write_recovery)
        self._watch = QTimer(self, interval=WATCH_MS)
        self._watch.timeout.connect(self._check_disk)
        self._watch.start()
        project.text_changed.connect(self.write_recovery_soon)

    def save(self, document: Document) -> bool:
        if document.path is None:
            return self.save_as(document)
        document.check_disk()
        if document.conflict == "changed" and not may_replace(self._window, self._project.label(document.file)):
            return False
        return self._write(document, document.path)

    def save_all(self) -> bool:
        return all(self.save(document) for document in self._project.documents if document.modified)

    def save_as(self, document: Document) -> bool:
        path = where_to_save(self._window, document.path or self.folder / document.name, _FILE_FILTER)
        if path is None:
            return False
        if self._project.at(path) not in (None, document):
            show_message(self._window, "Not saved", f"{path.name} is open in another tab. Close that tab first.")
            return False
        return self._write(document, path)

    def may_drop(self, document: Document) -> bool:
        """Ask what to do with unsaved text."""
        document.check_disk()
        name = self._project.label(document.file)
        return not document.modified or saved_or_given_up(self._window, name, lambda: self.save(document))

    def offer_recovery(self) -> bool:
        drafts, plans = self._recovery.claim_orphans()
        answer = Button.Discard
        if drafts or plans:
            names = ", ".join([*(draft.name for draft in drafts), *(plan.title for plan in plans)])
            question = f"Cassandra ended before your changes to {names} were saved. Restore them?"
            buttons = {Button.Yes: "&Restore", Button.Discard: "&Discard", Button.Cancel: "&Later"}
            answer = ask(self._window, question, buttons, Button.Yes)
        if answer == Button.Yes:
            for draft in drafts:
                document = self._project.at(Path(draft.path)) if draft.path else None
                if document is None or document.modified:
                    taken, document = document is not None, draft.blank()
                    if taken:
                        document.path = None
                    self._project.add(document)
                draft.restore(document)
            self.plans_recovered.emit(plans)
        # The old copy goes only once the new one is on disk.
        self._recovery.release_orphans(delete=answer != Button.Cancel and self.write_recovery())
        return answer == Button.Yes

    def write_recovery(self) -> bool:
        try:
            self._recovery.write(self._project.documents, self.unsaved_plans())
        except OSError as error:
            self.message.emit(f"No recovery copy could be written ({error.strerror}). Save your work soon.")
            return False
        return True

    def shut_down(self) -> None:
        self._soon.stop()
        self._watch.stop()
        self._recovery.close()

    def write_recovery_soon(self) -> None:
        # Not restarted by each key, or steady typing would put it off for ever.
        if not self._soon.isActive():
            self._soon.start()

    def _check_disk(self) -> None:
        if self._recovery.lost:
            self.write_recovery()
        for document in self._project.documents:
            was_modified = document.modified
            if document.check_disk():
                self.message.emit(f"{self._project.label(document.file)} changed on disk and was read again.")
            if document.modified != was_modified:
                self.write_recovery_soon()

    def _write(self, document: Document, path: Path) -> bool:
        before = document.file
        try:
            document.save(path)
        except OSError as error:
            say_not_saved(self._window, path, error, "text")
            return False
        self.folder = path.parent
        self.write_recovery()
        if document.file != before:
            self.moved.emit(before, document.file)
            self._project.refresh()
        self.message.emit(f"Saved {document.name}")
        self.saved.emit(path)
        return True
