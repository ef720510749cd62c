"""Finds the bindings that make a list of atoms true, by hash joins, so that no product of parameters is listed."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from planner.language.model import Atom

Words: TypeAlias = tuple[str, ...]
"""An atom as its predicate, then its arguments."""
Binding: TypeAlias = dict[str, str]
Ranges: TypeAlias = Mapping[str, Mapping[str, None]]
"""The objects that each variable may take, as an ordered set."""
Picker: TypeAlias = Callable[[Words], Words]

SAME = "="
"""The predicate that relates each object to itself."""
MOST_BINDINGS = 2_000_000


class TooManyBindings(Exception):
    pass


def words_of(atom: Atom) -> Words:
    return (atom.predicate, *atom.arguments)


def bound(atom: Atom, binding: Binding) -> Words:
    return (atom.predicate, *map(binding.get, atom.arguments, atom.arguments))


def picker(places: Sequence[int]) -> Picker:
    """Takes these places of a tuple, as a tuple however few they are."""
    if len(places) > 1:
        return itemgetter(*places)
    return itemgetter(slice(places[0], places[0] + 1) if places else slice(0))


class _Shape(NamedTuple):
    """How a join reads a predicate. Places count from 1."""

    given: tuple[int, ...]
    wanted: tuple[int, ...] = ()
    repeated: tuple[tuple[int, int], ...] = ()
    """Pairs of places that one variable fills."""


class _Index:
    """For the values at the given places, those at the wanted places that lie in their variables' ranges."""

    def __init__(self, shape: _Shape, ranges: Sequence[Mapping[str, None]]) -> None:
        self.rows: dict[Words, list[Words]] = {}
        self._key, self._values, self._repeated = picker(shape.given), picker(shape.wanted), shape.repeated
        self._ranges = list(zip(shape.wanted, ranges, strict=True))

    def add(self, atom: Words) -> None:
        for place, allowed in self._ranges:
            if atom[place] not in allowed:
                return
        if not self._repeated or all(atom[one] == atom[other] for one, other in self._repeated):
            self.rows.setdefault(self._key(atom), []).append(self._values(atom))


class Relations:
    """Atoms by predicate, with an index for each way in which some join looks them up."""

    def __init__(self) -> None:
        self._atoms: dict[str, list[Words]] = {}
        self._indexes: dict[str, dict[tuple[_Shape, tuple[int, ...]], _Index]] = {}

    def add(self, atom: Words) -> None:
        self._atoms.setdefault(atom[0], []).append(atom)
        for index in self._indexes.get(atom[0], {}).values():
            index.add(atom)

    def index(self, predicate: str, shape: _Shape, ranges: Sequence[Mapping[str, None]]) -> dict[Words, list[Words]]:
        indexes, key = self._indexes.setdefault(predicate, {}), (shape, tuple(map(id, ranges)))
        if key not in indexes:
            index = indexes[key] = _Index(shape, ranges)
            for atom in self._atoms.get(predicate, ()):
                index.add(atom)
        return indexes[key].rows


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
    """Binds the variables of `ranges`, except those already `bound`.

    Each of `patterns` must then be in the relations, and none of `absent`. Any other term is looked up in the
    binding that is extended, or else stands for itself. A row is a tuple, which each stage makes longer.
    """

    def __init__(
        self,
        patterns: Sequence[Words],
        ranges: Ranges,
        relations: Relations,
        bound: Iterable[str] = (),
        absent: Sequence[Words] = (),
    ) -> None:
        self._ranges, self._relations = ranges, relations
        free = set(ranges).difference(bound)
        terms = (*ranges, *(term for pattern in (*patterns, *absent) for term in pattern[1:]))
        self._given = [term for term in dict.fromkeys(terms) if term not in free]
        self.columns = list(self._given)
        self._stages: list[tuple[Picker, dict[Words, list[Words]], bool]] = []
        todo, tests = list(patterns), list(absent)
        while True:
            for pattern in [pattern for pattern in tests if free.isdisjoint(pattern[1:])]:
                tests.remove(pattern)
                self._look_up(pattern, free, present=False)
            if todo:
                # A pattern that shares nothing with what is bound would multiply the rows, so it goes last.
                pattern = min(todo, key=lambda p: (free.issuperset(p[1:]), len(free.intersection(p))))
                todo.remove(pattern)
                self._look_up(pattern, free, present=True)
            elif free:
                tested = (term for pattern in sorted(tests, key=len) for term in pattern[1:])
                name = next(name for name in (*tested, *ranges) if name in free)
                self._stages.append((picker(()), {(): [(value,) for value in ranges[name]]}, True))
                self.columns.append(name)
            else:
                break
            free.difference_update(self.columns)

    def _look_up(self, pattern: Words, free: set[str], present: bool) -> None:
        places = range(1, len(pattern))
        given = tuple(place for place in places if pattern[place] not in free)
        first = {pattern[place]: pattern.index(pattern[place], 1) for place in places if place not in given}
        repeated = tuple((n, first[pattern[n]]) for n in places if first.get(pattern[n], n) != n)
        shape = _Shape(given, tuple(first.values()), repeated)
        index = self._relations.index(pattern[0], shape, [self._ranges[name] for name in first])
        self._stages.append((self.picker([pattern[place] for place in given]), index, present))
        self.columns += first

    def picker(self, terms: Iterable[str]) -> Picker:
        return picker([self.columns.index(term) for term in terms])

    def rows(self, binding: Binding) -> list[Words]:
        """Each has a value for each of `columns`."""
        rows = [tuple(map(binding.get, self._given, self._given))]
        for key, index, present in self._stages:
            if not present:
                rows = [row for row in rows if key(row) not in index]
                continue
            found = [index.get(key(row), ()) for row in rows]
            if sum(map(len, found)) > MOST_BINDINGS:
                raise TooManyBindings
            rows = [row + more for row, each in zip(rows, found, strict=True) for more in each]
            if not rows:
                break
        return rows

    def extend(self, binding: Binding) -> list[Binding]:
        known = len(self._given)
        return [binding | dict(zip(self.columns[known:], row[known:], strict=True)) for row in self.rows(binding)]
