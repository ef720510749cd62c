"""Checks, invents and changes names."""

import re
from collections.abc import Iterable, Sequence
from itertools import count

from planner.authoring.edits import Edit, Refused
from planner.language.model import OBJECT, fold
from planner.language.reading import Reading
from planner.language.symbols import Symbol
from planner.language.vocabulary import ASSIGNMENTS, CONNECTIVES, UNCERTAINTY

RESERVED = CONNECTIVES | UNCERTAINTY | ASSIGNMENTS | {"define", "either", "nil"}
_NAME = re.compile(r"[^\W_][^\s()\[\]{};:?'\"#|`,\\=<>\x00-\x1f\x7f]*")


def checked(typed: str, taken: Iterable[str] = (), *, variable: bool = False) -> str:
    """The name for what the author typed: spaces become hyphens, and a variable gets its question mark."""
    bare = "-".join(typed.strip().removeprefix("?").split())
    if not bare:
        raise Refused("Type a name.")
    if not _NAME.fullmatch(bare):
        raise Refused("A name starts with a letter, and goes on with letters, digits and hyphens.")
    if not variable and fold(bare) in RESERVED:
        raise Refused(f"“{bare}” is a word of the language. Choose another name.")
    name = f"?{bare}" if variable else bare
    if fold(name) in map(fold, taken):
        raise Refused(f"“{name}” is already in use.")
    return name


def fresh(stem: str, taken: Iterable[str]) -> str:
    used = set(map(fold, taken))
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(name for name in names if fold(name) not in used)


def rename(readings: Sequence[Reading], place: Symbol, typed: str) -> dict[str, list[Edit]]:
    """For each file, the edits that rename a symbol in every reading that has it."""
    if place.kind == "type" and fold(place.name) == OBJECT:
        raise Refused("“object” is the type of everything, and keeps its name.")
    edits: dict[str, dict[Edit, None]] = {}
    for reading in readings:
        symbol = reading.symbol_at(place.position.file, place.position.start)
        if symbol is None:
            continue
        rivals = (other.name for other in reading.definitions if _clashes(symbol, other))
        name = checked(typed, rivals, variable=symbol.kind == "variable").removeprefix("?")
        texts = {tree.source.file: tree.source.text for tree in reading.trees}
        for use in reading.occurrences(symbol):
            at = use.position
            start = at.start + texts[at.file].startswith("?", at.start)
            edits.setdefault(at.file, {})[Edit(start, at.end, name)] = None
    return {file: list(found) for file, found in edits.items()}


def _clashes(symbol: Symbol, other: Symbol) -> bool:
    if other.kind != symbol.kind or other.identity == symbol.identity:
        return False
    ours, theirs = symbol.scope, other.scope
    overlap = ours.file == theirs.file and ours.start < theirs.end and theirs.start < ours.end
    return overlap or symbol.kind in ("object", "predicate", "type")
