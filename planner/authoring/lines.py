"""Brackets, indenting and comments near a cursor. These run at each key press, so they scan lines and build no tree."""

import re
from collections.abc import Iterator

from planner.authoring.edits import Edit, column, line_end, line_start

INDENT = 2
REACH = 100_000
"""How many characters a scan may cross."""

_BRACKET = re.compile(r'[()]|;.*|#\|.*?\|#|"[^"\n]*"')
_HEAD = re.compile(r"\(\s*([^\s();]*)([^\S\n]*)([^\s);]?)")
_BLOCKS = frozenset({"define", "operator", "action", "durative-action", "derived", "when", "forall", "exists", "imply"})


def enclosing(text: str, offset: int) -> Iterator[int]:
    """The open brackets around `offset`, innermost first."""
    depth, end = 0, offset
    while end >= 0 and offset - end < REACH:
        start = line_start(text, end)
        if end - start > REACH:
            return
        for found in reversed(list(_BRACKET.finditer(text, start, end))):
            if found[0] == ")":
                depth += 1
            elif found[0] == "(" and depth:
                depth -= 1
            elif found[0] == "(":
                yield found.start()
        end = start - 1


def in_comment(text: str, offset: int) -> bool:
    start = max(line_start(text, offset), offset - REACH)
    return any(found[0][0] == ";" for found in _BRACKET.finditer(text, start, offset))


def partner(text: str, bracket: int) -> int | None:
    """The bracket that matches the one at `bracket`, if there is one within reach."""
    if text[bracket] == ")":
        return next(enclosing(text, bracket), None)
    depth = 0
    for found in _BRACKET.finditer(text, bracket, bracket + REACH):
        depth += (found[0] == "(") - (found[0] == ")")
        if not depth:
            return found.start()
    return None


def head_at(text: str, bracket: int) -> str:
    """The first word of the form that opens at `bracket`, in lower case and without a colon."""
    found = _HEAD.match(text, bracket)
    return found[1].lower().lstrip(":") if found else ""


def body_column(head: str, bracket: int, first_argument: int | None) -> int:
    """Where the later lines of a form start, given the columns of its bracket and of an argument beside its head."""
    if not head:
        return bracket + 1
    if first_argument is None or head.lower().lstrip(":") in _BLOCKS:
        return bracket + INDENT
    return first_argument


def indent_inside(text: str, bracket: int) -> int:
    found = _HEAD.match(text, bracket)
    assert found
    first = column(text, found.start(3)) if found[3] else None
    return body_column(found[1], column(text, bracket), first)


def indent_at(text: str, offset: int) -> int:
    """The indentation of a line that would start at `offset`."""
    bracket = next(enclosing(text, offset), None)
    if bracket is not None:
        return indent_inside(text, bracket)
    return 0 if offset < REACH else _margin(text[line_start(text, offset) : offset])


def toggle_comment(text: str, start: int, end: int) -> list[Edit]:
    """Comment out the lines of a selection, or bring them back if they are all comments."""
    lines = _lines(text, start, end)
    if all(line.lstrip().startswith(";") for line in lines.values()):
        marks = ((at, re.search("; ?", line)) for at, line in lines.items())
        return [Edit(at + mark.start(), at + mark.end()) for at, mark in marks if mark]
    margin = min(map(_margin, lines.values()))
    return [Edit(at + margin, at + margin, "; ") for at in lines]


def shift(text: str, start: int, end: int, *, outwards: bool) -> list[Edit]:
    lines = _lines(text, start, end)
    if outwards:
        return [Edit(at, at + min(INDENT, _margin(line))) for at, line in lines.items()]
    return [Edit(at, at, " " * INDENT) for at in lines]


def _margin(line: str) -> int:
    return len(line) - len(line.lstrip())


def _lines(text: str, start: int, end: int) -> dict[int, str]:
    """The lines of a selection that are not blank, by their offsets."""
    first = line_start(text, start)
    found = re.compile(".+").finditer(text, first, line_end(text, max(start, end - 1)))
    return {line.start(): line[0] for line in found if line[0].strip()}
