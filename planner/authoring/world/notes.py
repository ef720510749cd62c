"""Keeps where things were dragged to, and the legend's choices, in comment lines inside the problem.

    ; world 1: place hall 0 0 kitchen 120 -40
    ; world 1: draw adj off

The number is the format's version. Lines of another version, and words that make no sense, are left alone.
"""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from planner.authoring.edits import Edit, line_start
from planner.authoring.formatter import WIDTH
from planner.authoring.world.model import MEANINGS, Way
from planner.language.model import fold
from planner.language.nodes import Form

_LINE = re.compile(r"^[^\S\n]*; world 1: (place|draw) (.*)\n", re.MULTILINE)
_PLACE = re.compile(r"(\S+) +(-?[0-9]{1,6}) +(-?[0-9]{1,6})(?!\S)")
FARTHEST = 999_999


class Notes(NamedTuple):
    """By folded name."""

    places: dict[str, complex]
    ways: dict[str, Way]


def read(problem: Form) -> Notes:
    notes = Notes({}, {})
    for line in _lines(problem):
        if line[1] == "place":
            notes.places.update((fold(name), complex(int(x), int(y))) for name, x, y in _PLACE.findall(line[2]))
        else:
            words = line[2].split()
            pairs = zip(words[::2], words[1::2], strict=False)
            notes.ways.update((fold(name), way) for name, word in pairs for way in MEANINGS if way == word)
    return notes


def change(problem: Form, places: Mapping[str, complex | None], ways: Mapping[str, Way | None]) -> list[Edit]:
    """None forgets what was noted for a name."""
    old = read(problem)
    all_places = old.places | {fold(name): at for name, at in places.items()}
    all_ways = old.ways | {fold(name): way for name, way in ways.items()}
    entries = {
        "place": [f"{name} {_whole(at.real)} {_whole(at.imag)}" for name, at in all_places.items() if at is not None],
        "draw": [f"{name} {way}" for name, way in all_ways.items() if way is not None],
    }
    text, olds = problem.source.text, list(_lines(problem))
    starters = (item.start for item in problem.items[2:] if not text[line_start(text, item.start) : item.start].strip())
    first = next(starters, None)
    margin = "  " if first is None else text[line_start(text, first) : first]
    new = "".join(line for key, some in entries.items() for line in _wrapped(f"{margin}; world 1: {key}", some))
    if olds:
        return [Edit(*olds[0].span(), new), *(Edit(*line.span()) for line in olds[1:])]
    at = problem.items[1].end if first is None else line_start(text, first)
    return [Edit(at, at, f"\n{new} " if first is None else new)] if new else []


def without_notes(text: str) -> str:
    """Two texts that differ only in how the world is drawn are the same to the planner."""
    return _LINE.sub("", text)


def _lines(problem: Form) -> Iterator[re.Match[str]]:
    return _LINE.finditer(problem.source.text, problem.start, problem.end)


def _whole(coordinate: float) -> int:
    return max(-FARTHEST, min(FARTHEST, round(coordinate)))


def _wrapped(opening: str, entries: list[str]) -> Iterator[str]:
    line = opening
    for entry in entries:
        if line != opening and len(line) + len(entry) + 2 > WIDTH:
            yield f"{line}\n"
            line = opening
        line += f" {entry}" if line == opening else f"  {entry}"
    if entries:
        yield f"{line}\n"
