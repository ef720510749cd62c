"""Keeps unsaved text on disk, so that a crash or a kill does not lose it."""

import hashlib
import json
import uuid
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile

from cassandra_gui.documents.document import Document, new_text
from planner.errors import InputError
from planner.files import write_atomically

_FORMAT = {"format": "cassandra-recovery", "version": 1}


@dataclass(frozen=True)
class Draft:
    name: str
    path: str
    """Empty if the text was never saved."""
    text: str
    base: str
    """The digest of the saved text that this one was made from."""

    @classmethod
    def of(cls, document: Document) -> "Draft":
        return cls(document.name, str(document.path or ""), document.text, _digest(document.stored.text))

    def blank(self) -> Document:
        """The document as it is on disk, or an empty one."""
        if self.path:
            with suppress(InputError):
                return Document.load(Path(self.path))
        return Document(self.name, new_text(""))

    def restore(self, document: Document) -> None:
        if document.path is not None and _digest(document.stored.text) != self.base:
            document.conflict = "changed"
        document.set_text(self.text)
        document.state_changed.emit()


class Recovery:
    """Each window has one file in the folder, and holds a lock on it. A file whose lock is free is an orphan."""

    def __init__(self, folder: Path) -> None:
        self._file = folder / f"{uuid.uuid4().hex}.json"
        self._lock = _lock_for(self._file)
        self._claimed: dict[Path, QLockFile] = {}

    def write(self, documents: Iterable[Document]) -> None:
        """Raises OSError."""
        drafts = [vars(Draft.of(document)) for document in documents if document.modified]
        if not drafts:
            if self._lock.isLocked():
                self._file.unlink(missing_ok=True)
            return
        self._file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        write_atomically(self._file, json.dumps(_FORMAT | {"drafts": drafts}).encode())

    def claim_orphans(self) -> list[Draft]:
        """The texts that ended windows left. No other window offers them until `release_orphans`."""
        drafts: list[Draft] = []
        for file in sorted(self._file.parent.glob("*.json")):
            lock = _lock_for(file)
            if file == self._file or not lock.tryLock(0):
                continue
            try:
                drafts += _read(file)
                self._claimed[file] = lock
            except (OSError, ValueError, LookupError, TypeError):
                lock.unlock()  # Damaged, or a newer version's: leave it as it is.
        return drafts

    def release_orphans(self, *, delete: bool) -> None:
        for file, lock in self._claimed.items():
            if delete:
                with suppress(OSError):
                    file.unlink()
            lock.unlock()
        self._claimed.clear()

    def close(self) -> None:
        with suppress(OSError):
            self.write([])
        self._lock.unlock()


def _read(file: Path) -> list[Draft]:
    stored = json.loads(file.read_bytes())
    drafts = [Draft(**draft) for draft in stored["drafts"]]
    known = all(stored[key] == value for key, value in _FORMAT.items())
    if not known or not all(isinstance(value, str) for draft in drafts for value in vars(draft).values()):
        raise ValueError(f"{file} is not a recovery file of this version")
    return drafts


def _lock_for(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Stale only once its process has ended, however old it is.
    return lock


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()
