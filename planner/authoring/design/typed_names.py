"""What a list of names that is being typed may mean: objects, parameters, types, or a predicate with its arguments."""

import re
from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from planner.authoring.design import typed_lists
from planner.authoring.design.typed_facts import split
from planner.authoring.edits import Refused
from planner.authoring.names import checked, fresh
from planner.language.model import OBJECT, fold


class Names(NamedTuple):
    entries: tuple[tuple[str, str], ...]
    """Each name with its type."""
    predicate: str = ""
    """The one whose arguments they are."""

    def __str__(self) -> str:
        return f"{self.predicate} {typed_lists.written(self.entries, True)}".strip()

    def new_types(self, kinds: Sequence[str]) -> list[str]:
        known = set(map(fold, (OBJECT, *kinds)))
        return list(dict.fromkeys(kind for _, kind in self.entries if fold(kind) not in known))


def types_for(typed: str, kinds: Sequence[str]) -> list[str]:
    """The types that begin so come first, and a new one last. Raises Refused."""
    begun = fold("-".join(split(typed)))
    found = sorted((kind for kind in (*kinds, OBJECT) if fold(kind).startswith(begun)), key=lambda k: fold(k) != begun)
    return found if not begun or begun in map(fold, found) else [*found, checked(begun if found else typed)]


def names_in(typed: str, kinds: Sequence[str], *, variables: bool = False, usual: Sequence[str] = ()) -> list[Names]:
    """`a b - type c` or `a, b: type`. Names without a type may be of any of `usual`. Raises Refused."""
    words = split(re.sub(r":|(?<!\S)-", " - ", typed))
    if "-" not in words and len(words) > 1 and _is_type(words, kinds, variables):
        words.insert(-1, "-")
    entries: list[tuple[str, str]] = []
    while "-" in words[:-2]:
        dash = words.index("-")
        entries += [(word, _type_named(words[dash + 1], kinds)) for word in words[:dash]]
        words = words[dash + 2 :]
    dash = words.index("-") if "-" in words else len(words)
    lasts = types_for(" ".join(words[dash + 1 :]), kinds) if "-" in words else [*usual] or [OBJECT]
    names: list[str] = []
    for word in (*(name for name, _ in entries), *words[:dash]):
        names.append(checked(word, names, variable=variables))
    given = [kind for _, kind in entries]
    return [Names(tuple(zip(names, [*given, *[last] * dash], strict=True))) for last in lasts if names]


def parameters_in(typed: str, kinds: Sequence[str]) -> list[Names]:
    """A parameter that begins as a type does is taken for one of that type."""
    first = fold("".join(split(typed)[:1])).removeprefix("?")
    alike = [kind for kind in kinds if fold(kind).startswith(first)]
    return names_in(typed, kinds, variables=True, usual=list(dict.fromkeys([*alike, OBJECT, *kinds])))


def predicates_in(typed: str, kinds: Sequence[str]) -> Iterator[Names]:
    """`has ?d - disease`, or just `has disease`. Several plain words may also be one name."""
    words, known = split(typed), set(map(fold, kinds))
    plain = 1 + len(list(takewhile(lambda word: word[0] not in "?-" and fold(word) not in known, words[1:])))
    for length in dict.fromkeys((1 if words[plain : plain + 1] == ["-"] else plain, 1)) if words else ():
        name = checked("-".join(words[:length]))
        yield from (names._replace(predicate=name) for names in arguments_in(" ".join(words[length:]), kinds))


def arguments_in(typed: str, kinds: Sequence[str]) -> list[Names]:
    """A type's name alone stands for an argument of that type."""
    words, known = split(typed), {fold(kind): kind for kind in kinds}
    spelt: list[str] = []
    for word in words:
        alone = fold(word) in known and not (spelt and spelt[-1][0] in "?-")
        typed_so = fold(word) in known and bool(spelt) and spelt[-1][0] == "?"
        spelt += [fresh(f"?{word}", [*words, *spelt]), "-", word] if alone else ["-", word] if typed_so else [word]
    if spelt and spelt[-1].startswith("?"):
        first = fold(spelt[-1][1:])
        usual = [*(kind for kind in kinds if fold(kind).startswith(first)), OBJECT]
        return names_in(" ".join(spelt), kinds, variables=True, usual=usual)
    return names_in(" ".join(spelt), kinds, variables=True) or [Names(())]


def _is_type(words: Sequence[str], kinds: Sequence[str], variables: bool) -> bool:
    """Whether the last word is a type, though no dash says so."""
    last = fold(words[-1])
    if last.startswith("?") or not variables:
        return last in map(fold, kinds)
    return words[0].startswith("?") or (len(last) > 1 and any(fold(kind).startswith(last) for kind in kinds))


def _type_named(word: str, kinds: Sequence[str]) -> str:
    if word == "-":
        raise Refused("Put one type after each dash.")
    return types_for(word, kinds)[0]
