"""A line, a ring or a grid of places, made in one gesture."""

import re
from collections.abc import Iterable
from itertools import count, pairwise, product
from typing import NamedTuple

from planner.authoring.design import declaring, vocabulary
from planner.authoring.edits import Refused
from planner.authoring.names import checked
from planner.authoring.world import editing
from planner.authoring.world.draft import Draft
from planner.authoring.world.part import MOST_THINGS
from planner.language.model import OBJECT, fold

SHAPES = {"line": "5", "ring": "6", "grid": "3 x 3"}
"""With a size to start from."""

_TYPED = re.compile(r"\s*(line|ring|grid)\s+([0-9]{1,6})(?:\s*[x×*]\s*([0-9]{1,6}))?(?:\s+(\S+))?\s*", re.IGNORECASE)


class Pattern(NamedTuple):
    places: list[str]
    pairs: list[tuple[str, str]]


def pattern_in(typed: str, taken: Iterable[str]) -> Pattern | None:
    """`line 5`, `ring 6 room` or `grid 4 x 3`. The last word begins the names. Raises Refused."""
    found = _TYPED.fullmatch(typed)
    if found is None:
        return None
    shape, across = found[1].lower(), int(found[2])
    down = int(found[3] or across) if shape == "grid" else 1
    if not (3 if shape == "ring" else 2) <= across * down <= MOST_THINGS:
        raise Refused(f"A {shape} has from {3 if shape == 'ring' else 2} to {MOST_THINGS} places.")
    cells = list(product(range(1, across + 1), range(1, down + 1)))
    used, stem = set(map(fold, taken)), checked(found[4] or "p")
    for number in count(1):
        begun = stem + "x" * (number - 1)
        names = {(x, y): f"{begun}{x}-{y}" if shape == "grid" else f"{begun}{x}" for x, y in cells}
        if used.isdisjoint(map(fold, names.values())):
            break
    places = list(names.values())
    if shape == "grid":
        return Pattern(
            places, [(names[x, y], names[n]) for x, y in cells for n in ((x + 1, y), (x, y + 1)) if n in names]
        )
    return Pattern(places, list(pairwise([*places, *places[:1] * (shape == "ring")])))


def add_pattern(draft: Draft, pattern: Pattern, kind: str, predicate: str, *, both_ways: bool = True) -> None:
    """The predicate joins neighbours, and is declared if it is new."""
    domain = draft.problem.domain
    if draft.problem.pddl or kind != OBJECT:
        editing.add_things(draft, [(name, kind) for name in pattern.places])
    if vocabulary.signature(domain, predicate) is None:
        domain = declaring.reachable(draft.problem.domain)
        draft.change(declaring.add_predicate(draft.text, domain, predicate, [("?from", kind), ("?to", kind)]))
    pairs = [way for pair in pattern.pairs for way in (pair, pair[::-1])[: 1 + both_ways]]
    editing.state(draft, [(predicate, *pair) for pair in pairs])
