"""Reads the plain plans that other planners write: one action a line."""

import re
from collections.abc import Iterator
from difflib import get_close_matches
from typing import NamedTuple

from planner.errors import Diagnostic, InputError
from planner.language.decoding import SourceText
from planner.language.model import fold
from planner.plurals import counted
from planner.task.task import Task

_NUMBER = r"\d+(?:\.\d*)?(?:[eE][-+]?\d+)?"
_LINE = re.compile(r"[^\r\n]+")
_STEP = re.compile(
    rf"""
    (?:step\s+(?=\d))? (?: (?P<time>{_NUMBER}) \s* (?:[:)]|(?=\()|(?<=\s)) )? \s*
    (?: \( (?P<bracketed>[^()]*) \) | (?P<called>[^\s()\[\]]+ \s* \([^()]*\)) | (?P<bare>[^()\[\]]+?) )
    (?: \s* \[[^\[\]]*\] )?
    """,
    re.VERBOSE | re.IGNORECASE,
)
_WORD = re.compile(r"[^\s(),]+")
_MOST_ERRORS = 20


class _Line(NamedTuple):
    time: float | None
    words: list[tuple[str, int]]
    """Each with where it starts in the text."""


def read_calls(source: SourceText, task: Task) -> list[tuple[str, ...]]:
    """The actions in the order of their times or numbers, or else of their lines. Raises InputError."""
    errors: list[Diagnostic] = []
    lines = []
    for start, text in _texts(source):
        found = _STEP.fullmatch(text) if len(text) < 10_000 else None
        part = found and next(name for name in ("bracketed", "called", "bare") if found[name] is not None)
        words = [(w[0], start + w.start()) for w in _WORD.finditer(text, *found.span(part))] if found and part else []
        if not found or not words:
            fault = ("expected one action, such as (move a b)", start, start + len(text))
        else:
            lines.append(_Line(float(found["time"]) if found["time"] else None, words))
            fault = _misnamed(words, task)
        if fault[0]:
            position = source.position(*fault[1:])
            errors.append(Diagnostic("error", fault[0], position, source.excerpt(position)))
        if len(errors) == _MOST_ERRORS:
            break
    if errors:
        raise InputError(errors)
    if all(line.time is not None for line in lines):
        lines.sort(key=lambda line: line.time or 0)
    return [tuple(word for word, _ in line.words) for line in lines]


def _texts(source: SourceText) -> Iterator[tuple[int, str]]:
    for line in _LINE.finditer(source.text):
        text = re.split(r";|(?<!\S)#", line[0], maxsplit=1)[0]
        if text.strip():
            yield line.start() + len(text) - len(text.lstrip()), text.strip()


def _misnamed(words: list[tuple[str, int]], task: Task) -> tuple[str, int, int]:
    """What is wrong, if anything, and the span that it is about."""
    (name, start), *arguments = words
    if task.action([word for word, _ in words]):
        return "", 0, 0
    operators = {fold(operator.name): operator for operator in task.problem.domain.operators}
    if (operator := operators.get(fold(name))) is None:
        return f"the domain has no operator {name}{_hint(name, list(operators))}", start, start + len(name)
    if len(arguments) != len(operator.parameters):
        takes = counted(len(operator.parameters), "argument")
        return f"{operator.name} takes {takes}, but has {len(arguments)} here", start, words[-1][1] + len(words[-1][0])
    objects = list(map(fold, task.problem.objects))
    for word, place in arguments:
        if fold(word) not in objects:
            return f"the problem has no object {word}{_hint(word, objects)}", place, place + len(word)
    return "", 0, 0


def _hint(word: str, names: list[str]) -> str:
    return "".join(f"; did you mean {name}?" for name in get_close_matches(fold(word), names, 1))
