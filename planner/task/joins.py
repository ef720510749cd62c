"""Finds the bindings that make a list of atoms true, by hash joins, so that no product of parameters is listed."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from math import prod
from typing import TypeAlias

from planner.language.model import Atom

Words: TypeAlias = tuple[str, ...]
"""An atom as its predicate, then its arguments."""
Binding: TypeAlias = dict[str, str]
Ranges: TypeAlias = Mapping[str, Mapping[str, None]]
"""The objects that each variable may take, as an ordered set."""
_Index: TypeAlias = dict[Words, list[Words]]

MOST_BINDINGS = 2_000_000


class TooManyBindings(Exception):
    pass


def words_of(atom: Atom) -> Words:
    return (atom.predicate, *atom.arguments)


def bound(atom: Atom, binding: Binding) -> Words:
    return (atom.predicate, *map(binding.get, atom.arguments, atom.arguments))


class Relations:
    """Atoms by predicate, with an index for each set of argument places that some join looks up."""

    def __init__(self) -> None:
        self._atoms: dict[str, list[Words]] = {}
        self._indexes: dict[str, dict[tuple[int, ...], _Index]] = {}

    def add(self, atom: Words) -> None:
        self._atoms.setdefault(atom[0], []).append(atom)
        for places, index in self._indexes.get(atom[0], {}).items():
            index.setdefault(tuple([atom[place] for place in places]), []).append(atom)

    def index(self, predicate: str, places: tuple[int, ...]) -> _Index:
        indexes = self._indexes.setdefault(predicate, {})
        if places not in indexes:
            index = indexes[places] = {}
            for atom in self._atoms.get(predicate, ()):
                index.setdefault(tuple([atom[place] for place in places]), []).append(atom)
        return indexes[places]


def match(pattern: Words, atom: Words, binding: Binding, ranges: Ranges) -> Binding | None:
    """`binding`, extended so that `pattern` is `atom`."""
    extended = binding.copy()
    for term, value in zip(pattern, atom, strict=True):
        if term in ranges:
            if extended.setdefault(term, value) != value or value not in ranges[term]:
                return None
        elif binding.get(term, term) != value:
            return None
    return extended


class Join:
    """Binds the variables of `ranges`, except those already `bound`, so that each pattern is in the relations."""

    def __init__(self, patterns: Sequence[Words], ranges: Ranges, relations: Relations, bound: Iterable[str] = ()):
        self._ranges = ranges
        self._stages: list[tuple[Words, Words, _Index]] = []
        free = set(ranges).difference(bound)
        todo = list(patterns)
        while todo:
            # A pattern that shares nothing with what is bound would multiply the rows, so it goes last.
            pattern = min(todo, key=lambda p: (free.issuperset(p[1:]), len(free.intersection(p))))
            todo.remove(pattern)
            places = tuple(place for place in range(1, len(pattern)) if pattern[place] not in free)
            terms = tuple(pattern[place] for place in places)
            self._stages.append((pattern, terms, relations.index(pattern[0], places)))
            free.difference_update(pattern)
        self._free = [name for name in ranges if name in free]
        self._spread = prod(len(ranges[name]) for name in self._free)

    def extend(self, binding: Binding) -> list[Binding]:
        rows = [binding]
        for pattern, terms, index in self._stages:
            found = [index.get(tuple(map(row.get, terms, terms)), ()) for row in rows]
            if sum(map(len, found)) > MOST_BINDINGS:
                raise TooManyBindings
            rows = [
                extended
                for row, atoms in zip(rows, found, strict=True)
                for atom in atoms
                if (extended := match(pattern, atom, row, self._ranges)) is not None
            ]
        if not self._free:
            return rows
        if len(rows) * self._spread > MOST_BINDINGS:
            raise TooManyBindings
        return [
            row | dict(zip(self._free, values, strict=True))
            for row in rows
            for values in product(*(self._ranges[name] for name in self._free))
        ]
