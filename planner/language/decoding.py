"""Bytes to text and back, and places in a text."""

import codecs
import re
from array import array
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from unicodedata import combining, east_asian_width

from planner.errors import InputError, Position
from planner.records import record

MOST_BYTES = 50 * 2**20
TOO_LARGE = f"this file is larger than the limit of {MOST_BYTES // 2**20} MB"

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = {name: "\ufeff".encode(name) for name in ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")}
_LINE_END = re.compile(r"\r\n?|\n")
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1b-\x1f]")
_EXCERPT_WIDTH = 160


@dataclass(frozen=True)
class SourceText:
    file: str
    text: str

    @cached_property
    def _line_starts(self) -> "array[int]":
        return array("I", [0]) + array("I", map(re.Match.end, _LINE_END.finditer(self.text)))

    def position(self, start: int, end: int) -> Position:
        line = bisect_right(self._line_starts, start)
        return Position(self.file, line, start - self._line_starts[line - 1] + 1, start, end)

    def excerpt(self, position: Position) -> str:
        """The line of the position, or the part of it around the position, and under it a marker."""
        before = min(position.column - 1, _EXCERPT_WIDTH * 3 // 4)
        first = position.start - before
        line = _LINE_END.split(self.text[first : first + _EXCERPT_WIDTH], 1)[0]
        line = "".join(c if c.isprintable() else " " for c in line).rstrip()
        if not line:
            return ""
        marked = line[before : before + position.end - position.start]
        return f"  {line}\n  {' ' * _width(line[:before].ljust(before))}{'^' * max(1, _width(marked))}"


def _width(text: str) -> int:
    return sum(0 if combining(c) else 1 + (east_asian_width(c) in "WF") for c in text)


@record
class Decoded:
    """A file's text, with `\\n` for each line end, and what it takes to save it as it was."""

    text: str
    encoding: str
    bom: bool
    newline: str


def read_file(path: Path) -> SourceText:
    """Raises InputError if the file cannot be read, is too large, or is not text."""
    return SourceText(str(path), read_decoded(path).text)


def read_decoded(path: Path) -> Decoded:
    try:
        with path.open("rb") as stream:
            data = stream.read(MOST_BYTES + 1)
    except (OSError, ValueError) as error:
        said = error.strerror if isinstance(error, OSError) else None
        reason = "it is a folder" if isinstance(error, IsADirectoryError) else said or error
        raise InputError.at(Position(str(path)), f"cannot read this file: {reason}") from None
    return decode(data, str(path))


def decode(data: bytes, file: str) -> Decoded:
    if len(data) > MOST_BYTES:
        raise InputError.at(Position(file), TOO_LARGE)
    marked = next((name for name, mark in _MARKS.items() if data.startswith(mark)), None)
    body = data[len(_MARKS[marked]) :] if marked else data
    for encoding in [marked] if marked else _likely_encodings(data):
        try:
            text = codecs.decode(body, encoding).removesuffix("\0")
        except UnicodeDecodeError:
            continue
        if is_binary(text) or (body and not text):
            break
        both = text.count("\r\n")
        counts = {"\n": text.count("\n") - both, "\r\n": both, "\r": text.count("\r") - both}
        text = text.replace("\r\n", "\n").replace("\r", "\n")
        return Decoded(text, encoding, marked is not None, max(counts, key=counts.__getitem__))
    fault = f"starts as {marked.upper()} text but is damaged or cut off" if marked else "is binary, not text"
    raise InputError.at(Position(file), f"this file {fault}; expected a domain or a problem")


def is_binary(text: str) -> bool:
    sample = text[:4096]
    return "\0" in text or len(_CONTROL.findall(sample)) > 2 + len(sample) // 50


def _likely_encodings(data: bytes) -> list[str]:
    """With no mark, UTF-16 shows in the zero half of each bracket and space."""
    even, odd = data[0:4096:2], data[1:4096:2]
    if odd.count(0) > len(odd) // 4 + even.count(0):
        return ["utf-16-le"]
    if even.count(0) > len(even) // 4 + odd.count(0):
        return ["utf-16-be"]
    return ["utf-8", "cp1252", "latin-1"]


def encode(decoded: Decoded) -> bytes:
    """In the file's own encoding, or in UTF-8 if that lacks one of the characters."""
    text = "\ufeff" * decoded.bom + decoded.text.replace("\n", decoded.newline)
    try:
        return text.encode(decoded.encoding)
    except UnicodeEncodeError:
        return text.encode("utf-8", "replace")
