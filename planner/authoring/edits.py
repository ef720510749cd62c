"""Edits of a text by span."""

import re
from bisect import bisect_left
from collections.abc import Iterable

from planner.records import record


@record
class Edit:
    start: int
    end: int
    text: str = ""


class Refused(Exception):
    """An edit cannot be made. The message tells the author why."""


def in_order(edits: Iterable[Edit]) -> list[Edit]:
    """The edits from first to last. Deletions may overlap, and an edit inside another's span is dropped."""
    ordered: list[Edit] = []
    for edit in sorted(edits, key=lambda edit: (edit.start, edit.end > edit.start, -edit.end)):
        reach = ordered[-1].end if ordered else 0
        if edit.start >= reach:
            ordered.append(edit)
        elif edit.end > reach:
            ordered.append(Edit(reach, edit.end, edit.text))
    return ordered


def apply(text: str, edits: Iterable[Edit]) -> str:
    pieces, done = [], 0
    for edit in in_order(edits):
        pieces += [text[done : edit.start], edit.text]
        done = edit.end
    return "".join(pieces) + text[done:]


def difference(old: str, new: str) -> Edit:
    """The one smallest edit that turns `old` into `new`."""
    start = _shared(old, new)
    tail = _shared(old[start:][::-1], new[start:][::-1])
    return Edit(start, len(old) - tail, new[start : len(new) - tail])


def _shared(one: str, other: str) -> int:
    """The length of the start that two texts have in common."""
    return bisect_left(range(min(len(one), len(other))), True, key=lambda last: not one.startswith(other[: last + 1]))


def spacing_edits(old: str, new: str) -> list[Edit]:
    """The edits between two texts that differ only in white space. Being small, they leave cursors in place."""
    edits: list[Edit] = []
    pattern = re.compile(r"(\s*)([()]|[^\s()]+|\Z)")
    for before, after in zip(pattern.finditer(old), pattern.finditer(new), strict=False):
        if before[2] != after[2]:
            return [*edits, Edit(before.start(), len(old), new[after.start() :])]
        if before[1] != after[1]:
            edits.append(Edit(*before.span(1), after[1]))
    return edits


def line_start(text: str, offset: int) -> int:
    return text.rfind("\n", 0, offset) + 1


def line_end(text: str, offset: int) -> int:
    end = text.find("\n", offset)
    return len(text) if end < 0 else end


def column(text: str, offset: int) -> int:
    return len(text[line_start(text, offset) : offset].expandtabs())
