"""Conditions as plan-space search holds them.

A literal is an int, as in the task; `(know-if ATOM)` is a negative one, so it is planned for like any other (6.4).
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from planner.records import record


@dataclass(frozen=True, eq=False)
class Pattern:
    """A literal with variables in it: the literal that it is in each instance of its operator."""

    literals: tuple[int, ...]

    @cached_property
    def instances(self) -> dict[int, int]:
        """For each literal, the bit set of the instances in which the pattern is that literal."""
        found: dict[int, int] = {}
        for number, literal in enumerate(self.literals):
            found[literal] = found.get(literal, 0) | 1 << number
        return found

    @cached_property
    def opposite(self) -> "Pattern":
        return Pattern(tuple(literal ^ 1 for literal in self.literals))


@record
class Unknown:
    """An unknown precondition (2.1.1): the step's source number `source` has one of the `outcomes`, out of `size`."""

    source: int
    outcomes: int
    size: int


@record
class Junction:
    """All of the parts, or else any of them."""

    all: bool
    parts: tuple["Need", ...]


Term: TypeAlias = int | Pattern
Need: TypeAlias = Term | Unknown | Junction

MET = Junction(True, ())
UNMEETABLE = Junction(False, ())


def know_if(atom: int) -> int:
    return ~atom


def atom_of(literal: int) -> int:
    return ~literal if literal < 0 else literal >> 1


def is_knowledge(need: Need) -> bool:
    literal = need.literals[0] if isinstance(need, Pattern) else need
    return isinstance(literal, int) and literal < 0


def join(every: bool, needs: Iterable[Need]) -> Need:
    """The flattened conjunction or disjunction, with one part for each source. `MET` and `UNMEETABLE` are unique."""
    neutral, absorbing = (MET, UNMEETABLE) if every else (UNMEETABLE, MET)
    plain: dict[Need, None] = {}
    unknown: dict[int, Unknown] = {}
    for need in needs:
        for part in need.parts if isinstance(need, Junction) and need.all == every else (need,):
            if isinstance(part, Unknown):
                earlier = unknown.get(part.source, part).outcomes
                outcomes = earlier & part.outcomes if every else earlier | part.outcomes
                unknown[part.source] = Unknown(part.source, outcomes, part.size)
            elif part is absorbing or (isinstance(part, int) and part >= 0 and part ^ 1 in plain):
                return absorbing
            else:
                plain[part] = None
    for part in unknown.values():
        if 0 < part.outcomes < (1 << part.size) - 1:
            plain[part] = None
        elif bool(part.outcomes) != every:
            return absorbing
    return Junction(every, tuple(plain)) if len(plain) > 1 else next(iter(plain), neutral)


def negation(need: Need) -> Need:
    """Only for secondary preconditions, which never ask for knowledge."""
    if isinstance(need, int):
        return need ^ 1
    if isinstance(need, Pattern):
        return need.opposite
    if isinstance(need, Unknown):
        return Unknown(need.source, need.outcomes ^ (1 << need.size) - 1, need.size)
    return join(not need.all, map(negation, need.parts))


def conjuncts(need: Need) -> tuple[Need, ...]:
    return need.parts if isinstance(need, Junction) and need.all else (need,)


def generalised(needs: Sequence[Need]) -> Need:
    """One condition with variables for conditions of one shape, each from an instance of the same operator."""
    first = needs[0]
    if needs.count(first) == len(needs):
        return first
    if isinstance(first, Junction):
        columns = zip(*(need.parts for need in needs if isinstance(need, Junction)), strict=True)
        return Junction(first.all, tuple(map(generalised, columns)))
    return Pattern(tuple(need for need in needs if isinstance(need, int)))
