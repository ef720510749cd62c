"""What a fact that is being typed may mean, with the likeliest meaning first.

What exists comes before what would be new, so that a slip or half a name declares nothing unawares.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, takewhile
from typing import NamedTuple

from planner.authoring.design import vocabulary
from planner.authoring.design.lanes import modes
from planner.authoring.design.model import EQUALS, Lane, Mode, OperatorDesign, Statement
from planner.authoring.edits import Refused
from planner.authoring.names import checked
from planner.language.model import OBJECT, fold
from planner.plurals import counted

MOST_MEANINGS = 60
_PREFIXES: dict[str, Mode] = {"not": "false", "know": "known", "know-if": "known", "unknown": "unknown"}
_SIGNS: dict[str, Mode] = {"=": "true", "!=": "false", "≠": "false"}


class Meaning(NamedTuple):
    statement: Statement
    news: tuple[str, ...] = ()
    """What it would declare, such as `predicate has`."""
    missing: tuple[str, ...] = ()
    """The arguments that are still to be typed."""
    fault: str = ""


def split(typed: str) -> list[str]:
    return re.findall(r"[^\s,()]+", typed)


def spelt(statement: Statement, lane: Lane) -> str:
    """As one would type it."""
    predicate, arguments, mode = statement
    if predicate == EQUALS:
        return (" = " if mode == "true" else " != ").join(arguments)
    prefix = [word for word, meant in _PREFIXES.items() if meant == mode and (mode,) != modes(lane)[:1]]
    return " ".join((*prefix[:1], predicate, *arguments))


def meanings(lane: Lane, typed: str) -> list[Meaning]:
    """Raises Refused if there is none, because of a name that cannot be one."""
    words, mode = split(typed), modes(lane)[0]
    if words and (meant := _PREFIXES.get(fold(words[0]).lstrip(":"))) in modes(lane) and meant:
        words, mode = words[1:], meant
    if len(words) == 3 and words[1] in _SIGNS:
        words, mode = [EQUALS, words[0], words[2]], _SIGNS[words[1]]
    found: dict[Statement, Meaning] = {}
    try:
        for meaning in islice(_Typing(lane, mode).meanings(words), MOST_MEANINGS):
            found.setdefault(meaning.statement, meaning)
    except Refused:
        if not found:
            raise
    return list(found.values())


class _Typing:
    def __init__(self, lane: Lane, mode: Mode) -> None:
        self._lane, self._mode, self._domain = lane, mode, lane.owner.domain
        self._in_operator = isinstance(lane.owner, OperatorDesign)
        self._terms = {fold(name): name for name in vocabulary.terms(lane, (OBJECT,))}

    def meanings(self, words: Sequence[str]) -> Iterator[Meaning]:
        predicates = self._domain.predicates if self._domain else {}
        if words and words[0] == EQUALS:
            yield from self._of_predicate(EQUALS, words[1:])
            return
        for length in range(len(words), 0, -1):
            if known := predicates.get(fold("-".join(words[:length]))):
                yield from self._of_predicate(known.name, words[length:])
        begun = fold("-".join(words))
        for key, predicate in predicates.items():
            if key.startswith(begun) and key != begun:
                yield next(self._continued(predicate.name, ()))
        if words:
            # Several plain words are more often one name in an operator, and a fact about objects in a problem.
            plain = 1 + len(list(takewhile(lambda word: word[0] != "?" and not self._known(word), words[1:])))
            for length in (plain, 1) if self._in_operator or not self._terms else (1, plain):
                if fold(name := "-".join(words[:length])) not in predicates:
                    yield self._meaning(checked(name), [self._term(word) for word in words[length:]])

    def _of_predicate(self, name: str, words: Sequence[str]) -> Iterator[Meaning]:
        signature = vocabulary.signature(self._domain, name) or []
        if len(words) > len(signature):
            yield Meaning(
                Statement(name, tuple(words), self._mode), fault=f"{name} takes {counted(len(signature), 'argument')}."
            )
        elif not words:
            yield from self._continued(name, ())
        else:
            earlier, last = [self._term(word) for word in words[:-1]], words[-1]
            if known := self._known(last):
                yield from self._continued(name, [*earlier, known])
            for term in vocabulary.terms(self._lane, signature[len(earlier)][1]):
                if fold(term).startswith((fold(last), f"?{fold(last)}")):
                    yield next(self._continued(name, [*earlier, term]))
            yield next(self._continued(name, [*earlier, self._term(last)]))

    def _continued(self, name: str, terms: Sequence[str]) -> Iterator[Meaning]:
        """The fact with these first arguments, then with each term that may come next."""
        signature = vocabulary.signature(self._domain, name) or []
        yield self._meaning(name, vocabulary.guess(self._lane, name, terms).arguments if self._in_operator else terms)
        for term in vocabulary.terms(self._lane, signature[len(terms)][1]) if signature[len(terms) :] else ():
            yield self._meaning(name, [*terms, term])

    def _meaning(self, name: str, terms: Sequence[str]) -> Meaning:
        signature = vocabulary.signature(self._domain, name)
        news = [f"predicate {name}"] if signature is None else []
        for term in dict.fromkeys(term for term in terms if fold(term) not in self._terms):
            kinds = (("object", "variable"), ("constant", "parameter"))[self._in_operator]
            news.append(f"{kinds[term[0] == '?']} {term}")
        faults = (
            f"{term} is not of the type {' or '.join(kinds)}."
            for term, (_, kinds) in zip(terms, signature or (), strict=False)
            if self._lane.owner.pddl and fold(term) in self._terms and not vocabulary.fits(self._lane, term, kinds)
        )
        missing = tuple(label if kinds == (OBJECT,) else kinds[0] for label, kinds in (signature or [])[len(terms) :])
        fault = next(faults, "")
        if self._lane.role not in ("condition", "guard", "observation") and vocabulary.is_derived(self._domain, name):
            fault = f"{name} is derived from other facts, so nothing sets it."
        elif signature is None and self._domain is not None and not self._domain.here:
            fault = f"There is no predicate {name}, and the domain is not in this file. Add it there first."
        return Meaning(Statement(name, tuple(terms), self._mode), tuple(news), missing, fault)

    def _known(self, word: str) -> str | None:
        """A parameter may be typed without its question mark."""
        return self._terms.get(fold(word)) or self._terms.get(f"?{fold(word)}")

    def _term(self, word: str) -> str:
        return self._known(word) or checked(word, variable=word.startswith("?"))
