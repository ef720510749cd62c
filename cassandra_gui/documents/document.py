"""One open text, with its undo stack and its file."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Literal

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QTextCursor, QTextDocument

from cassandra_gui.documents.disk import Stamp, stamp_of, write_file
from cassandra_gui.documents.line_ends import encode_like
from cassandra_gui.documents.wrapping import WrappingLayout
from planner.authoring.edits import Edit, difference, in_order
from planner.errors import InputError
from planner.language.decoding import Decoded, read_decoded

_WIDE = re.compile("[\U00010000-\U0010ffff]")
# Qt would turn the first of each pair into a line end, so the second, a noncharacter, stands in for it.
_STAND_INS = (("\u2029", "\ufde0"), ("\ufdd0", "\ufde1"), ("\ufdd1", "\ufde2"))


def new_text(text: str) -> Decoded:
    return Decoded(text, "utf-8", False, "\n")


class Document(QObject):
    """Offsets count code points, as the reader does. Only `cursor` and `offset` meet Qt's UTF-16 positions."""

    text_changed = Signal()
    state_changed = Signal()
    """Its name, `modified` or `conflict` changed."""

    def __init__(self, name: str, stored: Decoded, path: Path | None = None) -> None:
        super().__init__()
        self.name = name
        self.path = path
        self.stored = stored
        """The text as it was last read or saved, and how the file encodes it."""
        self.text = stored.text
        self.conflict: Literal["", "changed", "gone"] = ""
        self._gone = False
        self._stamp: Stamp | None = None
        self._wide: list[int] | None = None
        self.contents = QTextDocument(self)
        self.contents.setDocumentLayout(WrappingLayout(self.contents))
        self.contents.setPlainText(for_qt(stored.text))
        self.contents.contentsChanged.connect(self._take_text)

    @classmethod
    def load(cls, path: Path) -> "Document":
        return cls(path.name, read_decoded(path), path)

    @property
    def file(self) -> str:
        """The name by which positions refer to this text."""
        return str(self.path or self.name)

    @property
    def modified(self) -> bool:
        return self._gone or self.text != self.stored.text

    @property
    def prefers_pddl(self) -> bool:
        """The dialect to write in while the text does not show one."""
        return self.name.lower().endswith(".pddl")

    def cursor(self, start: int, end: int | None = None) -> QTextCursor:
        cursor = QTextCursor(self.contents)
        cursor.setPosition(self._position(start))
        if end is not None:
            cursor.setPosition(self._position(end), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def offset(self, position: int) -> int:
        wide = self._wide_characters()
        return position - bisect_left(range(len(wide)), position, key=lambda index: wide[index] + index)

    def apply(self, edits: Iterable[Edit]) -> None:
        """Make the edits as one step of the undo stack."""
        spans = [
            (self._position(edit.start), self._position(edit.end), edit.text)
            for edit in in_order(edits)
            if self.text[edit.start : edit.end] != edit.text
        ]
        cursor = self.cursor(self.offset(spans[0][0]) if spans else 0)
        # Qt joins neighbouring insertions into one step, but never across a text that it takes for saved.
        self.contents.setModified(False)
        cursor.beginEditBlock()
        for start, end, text in reversed(spans):
            cursor.setPosition(start)
            cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
            cursor.insertText(for_qt(text))
        cursor.endEditBlock()
        self.contents.setModified(False)

    def set_text(self, text: str) -> None:
        self.apply([difference(self.text, text)])

    def save(self, path: Path) -> None:
        """Raises OSError, and then nothing has changed."""
        stored = replace(self.stored, text=self.text)
        write_file(path, encode_like(stored, self.path))
        self.name, self.path, self.stored, self._stamp = path.name, path, stored, None
        self._set_conflict("", gone=False)

    def check_disk(self) -> bool:
        """Notice a change to the file. True if the text followed it, which it does unless it has changes of its own."""
        if self.path is None:
            return False
        stamp = stamp_of(self.path)
        if stamp is not None and stamp == self._stamp:
            return False
        self._stamp = stamp
        try:
            found = read_decoded(self.path)
        except (OSError, InputError):
            if not self._gone:
                self._set_conflict("gone", gone=True)
            return False
        if found == self.stored and not self._gone:
            return False
        before, untouched = self.text, self.text == self.stored.text
        clash = not untouched and found.text not in (self.text, self.stored.text)
        self.stored = found
        if untouched:
            self.set_text(found.text)
        self._set_conflict("changed" if clash else "", gone=False)
        return self.text != before

    def settle(self, *, take_theirs: bool) -> None:
        """End a conflict. Taking the file's text can be undone."""
        if take_theirs:
            self.set_text(self.stored.text)
        self._set_conflict("", gone=self._gone)

    def _set_conflict(self, conflict: Literal["", "changed", "gone"], *, gone: bool) -> None:
        self.conflict, self._gone = conflict, gone
        self.state_changed.emit()

    def _take_text(self) -> None:
        # toPlainText() would turn no-break spaces into spaces.
        text = self.contents.toRawText().replace("\u2029", "\n")
        for character, stand_in in _STAND_INS:
            text = text.replace(stand_in, character)
        if text != self.text:
            was_modified = self.modified
            self.text, self._wide = text, None
            self.text_changed.emit()
            if self.modified != was_modified:
                self.state_changed.emit()

    def _wide_characters(self) -> list[int]:
        if self._wide is None:
            narrow = self.contents.characterCount() == len(self.text) + 1
            self._wide = [] if narrow else [found.start() for found in _WIDE.finditer(self.text)]
        return self._wide

    def _position(self, offset: int) -> int:
        offset = max(0, min(offset, len(self.text)))
        # Qt reports a moved cursor before it reports the edit, so for a moment `text` may be the longer.
        return min(offset + bisect_left(self._wide_characters(), offset), self.contents.characterCount() - 1)


def for_qt(text: str) -> str:
    for character, stand_in in _STAND_INS:
        text = text.replace(character, stand_in)
    return text
