"""Keeps unsaved texts and plans on disk, so that a crash or a kill does not lose them."""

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
from planner.plan.storage import from_json

_FORMAT = "cassandra-recovery"
_VERSION = 2
"""Only a file with plans is written as 2, so that an older release leaves it alone and still offers the others."""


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


@dataclass(frozen=True)
class PlanDraft:
    name: str
    path: str
    """Empty if the plan was never saved."""
    plan: str
    """As it would be saved."""
    problem: str
    texts: dict[str, str]
    """Those that it was made for, by file, with the problem's last. An example's may be nowhere else."""

    @property
    def title(self) -> str:
        return f"{self.name} for {self.problem}" if self.problem else self.name


class Recovery:
    """Each window has one file in the folder, and holds a lock on it. A file whose lock is free is an orphan."""

    def __init__(self, folder: Path) -> None:
        self._file = folder / f"{uuid.uuid4().hex}.json"
        self._lock = _lock_for(self._file)
        self._claimed: dict[Path, QLockFile] = {}
        self._written = False

    @property
    def lost(self) -> bool:
        """A window on another host, which cannot see the lock, may have taken this window's file for an orphan."""
        return self._written and not self._file.exists()

    def write(self, documents: Iterable[Document], plans: Iterable[PlanDraft] = ()) -> None:
        """Raises OSError."""
        drafts = [vars(Draft.of(document)) for document in documents if document.modified]
        plan_drafts = [vars(plan) for plan in plans]
        written, self._written = self._written, False
        if not drafts and not plan_drafts:
            if written or self._lock.isLocked():
                self._file.unlink(missing_ok=True)
            return
        self._file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        stored = {"format": _FORMAT, "version": 1, "drafts": drafts}
        if plan_drafts:
            stored |= {"version": _VERSION, "plans": plan_drafts}
        write_atomically(self._file, json.dumps(stored).encode())
        self._written = True

    def claim_orphans(self) -> tuple[list[Draft], list[PlanDraft]]:
        """What ended windows left. No other window offers them until `release_orphans`."""
        drafts: list[Draft] = []
        plans: list[PlanDraft] = []
        for file in sorted(self._file.parent.glob("*.json")):
            lock = _lock_for(file)
            if file == self._file or not _take(lock):
                continue
            try:
                its_drafts, its_plans = _read(file)
            except (OSError, ValueError, LookupError, TypeError, RecursionError, InputError):
                lock.unlock()  # Damaged, or a newer version's: leave it as it is.
                continue
            drafts += its_drafts
            plans += its_plans
            self._claimed[file] = lock
        return drafts, plans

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


def _read(file: Path) -> tuple[list[Draft], list[PlanDraft]]:
    stored = json.loads(file.read_bytes())
    if stored["format"] != _FORMAT or stored["version"] not in range(1, _VERSION + 1):
        raise ValueError(f"{file} is not a recovery file that this release can read")
    drafts = [Draft(**draft) for draft in stored["drafts"]]
    plans = [PlanDraft(**plan) for plan in stored.get("plans", [])]
    strings = [value for draft in drafts for value in vars(draft).values()]
    for plan in plans:
        from_json(plan.plan)
        strings += [plan.name, plan.path, plan.problem, *dict.values(plan.texts)]
    if not all(isinstance(value, str) for value in strings):
        raise ValueError(f"{file} is damaged")
    return drafts, plans


def _lock_for(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Stale only once its process has ended, however old it is.
    return lock


def _take(lock: QLockFile) -> bool:
    """Qt trusts a lock file that is empty or names another host. It removes one only if no process holds it open."""
    return lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()
