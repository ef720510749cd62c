"""A weighted belief as a product of independent distributions, each small enough to list.

Weights are whole numbers without a common divisor, so equal distributions are equal exactly, and are one object.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import gcd, prod
from typing import NamedTuple, TypeAlias

from planner.belief.best.effort import Effort
from planner.task.masks import opposite

MOST_WORLDS = 10_000
"""In one factor. Each step on it takes time in proportion."""
_WORLDS_A_MEGABYTE = 1500
# Retrying can shift the weights of the same states for ever. They are followed until both of these are passed.
_MOST_WEIGHTINGS, _MOST_EXTRA_BITS = 24, 32

Worlds: TypeAlias = Mapping[int, int]
"""States, as masks of literals, with their weights."""


class Unweighable(Exception):
    """The chances or the cost of a step cannot be worked out within bounds."""


@dataclass(eq=False, slots=True)
class Factor:
    atoms: int
    """Both literals of each of its atoms. None of them is known."""
    worlds: Worlds


class Situation(NamedTuple):
    """What the agent believes. An atom that is neither known nor in a factor is forgotten, and may be anything."""

    known: int
    factors: tuple[Factor, ...] = ()

    @property
    def hidden(self) -> int:
        return sum([factor.atoms for factor in self.factors])

    def implies(self, other: "Situation") -> bool:
        """Whether the other is this one with something forgotten."""
        return self.known & other.known == other.known and all(factor in self.factors for factor in other.factors)


def both_ways(literals: int) -> int:
    return literals | opposite(literals)


def in_order(factors: Iterable[Factor]) -> tuple[Factor, ...]:
    return tuple(sorted(factors, key=lambda factor: factor.atoms))


def joint(factors: Iterable[Factor], known: int = 0) -> Worlds:
    factors = list(factors)
    if prod(len(factor.worlds) for factor in factors) > MOST_WORLDS:
        raise Unweighable
    worlds = {known: 1}
    for factor in factors:
        worlds = {a | b: first * second for a, first in worlds.items() for b, second in factor.worlds.items()}
    return worlds


def marginal(worlds: Worlds, atoms: int) -> Worlds:
    result: dict[int, int] = {}
    for world, weight in worlds.items():
        world &= atoms
        result[world] = result.get(world, 0) + weight
    return result


def common(worlds: Iterable[int]) -> int:
    literals = -1
    for world in worlds:
        literals &= world
    return literals


class Factors:
    def __init__(self, megabytes: int, effort: Effort, weighted: bool) -> None:
        """Unless `weighted`, only which states are possible is kept."""
        self._room, self._effort, self._weighted = megabytes * _WORLDS_A_MEGABYTE, effort, weighted
        self._by_states: dict[tuple[int, ...], dict[tuple[int, ...], Factor]] = {}
        self._marginals: dict[tuple[Factor, int], Factor] = {}

    def situation(self, worlds: Worlds) -> Situation:
        """The worlds must all give values to the same atoms."""
        known = common(worlds)
        if len(worlds) == 1:
            return Situation(known)
        return Situation(known, (self._factor({world ^ known: weight for world, weight in worlds.items()}),))

    def projected(self, situation: Situation, atoms: int) -> Situation:
        """With all other atoms forgotten."""
        if not situation.factors:
            return Situation(situation.known & atoms)
        kept = [self._part(factor, factor.atoms & atoms) for factor in situation.factors if factor.atoms & atoms]
        return Situation(situation.known & atoms, in_order(kept))

    def _part(self, factor: Factor, atoms: int) -> Factor:
        if atoms == factor.atoms:
            return factor
        if (factor, atoms) not in self._marginals:
            self._effort.spent += len(factor.worlds) // 3
            self._room -= 2
            self._marginals[factor, atoms] = self._factor(marginal(factor.worlds, atoms))
        return self._marginals[factor, atoms]

    def _factor(self, worlds: Worlds) -> Factor:
        self._effort.spent += 5 + len(worlds) // 2
        states = tuple(sorted(worlds))
        divisor = gcd(*worlds.values())
        weights = tuple([worlds[state] // divisor for state in states]) if self._weighted else (1,) * len(states)
        weightings = self._by_states.setdefault(states, {})
        if weights not in weightings:
            self._room -= 4 + len(states)
            drifted = len(weightings) > _MOST_WEIGHTINGS and sum(weights) >> _MOST_EXTRA_BITS > sum(
                next(iter(weightings))
            )
            if drifted or self._room < 0:
                raise Unweighable
            weightings[weights] = Factor(both_ways(states[0]), dict(zip(states, weights, strict=True)))
        return weightings[weights]
