"""A problem as its picture needs it: things, the facts about them, and the way in which each predicate is drawn."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from planner.language.model import OBJECT

UNTYPED = OBJECT

Fact: TypeAlias = tuple[str, ...]
"""A predicate, then its arguments."""

Way: TypeAlias = Literal["edge", "at", "on", "holds", "agent", "floor", "type", "badge", "list", "off"]

WAYS: dict[int, tuple[Way, ...]] = {
    0: ("badge", "off"),
    1: ("badge", "agent", "floor", "type", "off"),
    2: ("edge", "at", "on", "holds", "list", "off"),
    3: ("list", "off"),
}
"""Those that suit a number of arguments. The last row is for three or more."""

MEANINGS: dict[Way, str] = {
    "edge": "a line from the first to the second",
    "at": "the first sits in the second",
    "on": "the first stands on the second",
    "holds": "the first holds the second",
    "agent": "where the agent is",
    "floor": "a place without it is a wall",
    "type": "a kind of object",
    "badge": "a badge",
    "list": "listed at the first object",
    "off": "not drawn",
}


class Alternative(NamedTuple):
    name: str
    facts: tuple[Fact, ...]
    chance: float | None = None


class Doubt(NamedTuple):
    """Exactly one of its alternatives is so at the start."""

    name: str
    alternatives: tuple[Alternative, ...]

    @property
    def facts(self) -> tuple[Fact, ...]:
        return tuple(dict.fromkeys(fact for alternative in self.alternatives for fact in alternative.facts))


class Fork(NamedTuple):
    """An operator's source of uncertainty."""

    operator: str
    outcomes: tuple[tuple[str, float | None], ...]
    """What each does, in words, with its chance."""


class Goal(NamedTuple):
    fact: Fact
    mode: Literal["true", "false", "known"] = "true"


class Route(NamedTuple):
    """A move between two places that an operator names itself, so that no fact joins them."""

    tail: str
    head: str
    operator: str


@dataclass(frozen=True)
class World:
    name: str
    things: dict[str, str]
    """The objects with their declared types."""
    arities: dict[str, int]
    changing: frozenset[str]
    """The predicates that an operator changes, or that are uncertain."""
    true: tuple[Fact, ...]
    unknown: tuple[Fact, ...] = ()
    doubts: tuple[Doubt, ...] = ()
    forks: tuple[Fork, ...] = ()
    goals: tuple[Goal, ...] = ()
    other_goals: tuple[str, ...] = ()
    """The parts of the goal that are not single facts, as text."""
    routes: tuple[Route, ...] = ()
    derived: frozenset[str] = frozenset()
    """The predicates that follow from others, so that no problem states them."""
    ways: dict[str, Way] = field(default_factory=dict)
    places: dict[str, complex] = field(default_factory=dict)
    """Where the user has put things, as x + yj."""

    def is_sound(self, fact: Fact) -> bool:
        """Its predicate and its things exist, and it has the right number of them."""
        return self.arities.get(fact[0]) == len(fact) - 1 and all(name in self.things for name in fact[1:])

    def facts(self) -> Iterator[Fact]:
        """Every fact that the problem speaks of."""
        yield from self.true
        yield from self.unknown
        yield from (goal.fact for goal in self.goals)


def ways_for(arity: int) -> tuple[Way, ...]:
    return WAYS[min(arity, max(WAYS))]


def to_text(fact: Fact) -> str:
    return f"({' '.join(fact)})"


def to_fact(atom: str) -> Fact:
    return tuple(atom[1:-1].split(" "))
