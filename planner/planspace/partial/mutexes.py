"""Finds pairs of literals that never hold together (the h2 test), so that threats show long before their effects do.

A step that needs or makes a literal cannot come inside a link whose condition never holds with that literal.
"""

from collections.abc import Sequence
from typing import NamedTuple

from planner.plan.order import members
from planner.planspace.partial.conditions import Need
from planner.planspace.partial.schemas import Effect, Schema

# Past these, finding the pairs takes longer than most searches.
_MOST_LITERALS = 1000
_MOST_RULES = 20_000


class _Rule(NamedTuple):
    """An action, or one of its context-dependent effects, with the literals that matter as bit sets."""

    needs: tuple[int, ...]
    needed: int
    makes: tuple[int, ...]
    alongside: int
    """All that the action may make."""
    unmakes: int


class Mutexes:
    def __init__(self, start: Schema, operators: Sequence[Schema], goal: Schema) -> None:
        conditions = (need for schema in (goal, *operators) for need in _all_conditions(schema))
        self._literals = list(dict.fromkeys(_plain(tuple(conditions))))
        groups = sum(len({effect.conditions for effect in schema.effects}) for schema in operators)
        if len(self._literals) > _MOST_LITERALS or groups > _MOST_RULES:
            self._literals = []
        self._place = {literal: place for place, literal in enumerate(self._literals)}
        initial = self._bits(list(start.establishes))
        self._with = [initial & ~self._bits([lit ^ 1]) if lit in start.establishes else 0 for lit in self._literals]
        """For each literal, those that may hold with it."""
        self._reached = initial
        if self._literals:
            self._saturate([rule for schema in operators for rule in self._rules(schema)])
        self._marked: set[Schema] = set()

    def allow(self, needs: Sequence[Need]) -> bool:
        """Whether the conditions may all hold at once."""
        wanted = self._bits(_plain(needs))
        return all(self._with[place] & wanted == wanted for place in members(wanted))

    def mark(self, schema: Schema) -> None:
        """Makes the schema clobber what it cannot coexist with."""
        if schema not in self._marked:
            self._marked.add(schema)
            made = [effect.literal for effect in schema.effects if not effect.conditions]
            excluded = 0
            for place in members(self._bits(_plain((*schema.preconditions, *made)))):
                excluded |= self._reached & ~self._with[place]
            for place in members(excluded):
                literal = self._literals[place]
                if literal not in schema.destroys:
                    schema.destroys.add(literal)
                    schema.clobbers[literal] = (Effect(literal),)

    def _bits(self, literals: Sequence[int]) -> int:
        return sum({1 << self._place[literal] for literal in literals if literal in self._place})

    def _rules(self, schema: Schema) -> list[_Rule]:
        groups: dict[tuple[Need, ...], list[Need]] = {}
        for effect in schema.effects:
            groups.setdefault(effect.conditions, []).append(effect.literal)
        alongside = self._bits(list(schema.establishes))
        rules = []
        for conditions, made in groups.items():
            needed = self._bits(_plain(schema.preconditions + conditions))
            lost = self._bits(_plain([e.literal for e in schema.clobberings if e.conditions in ((), conditions)]))
            makes = tuple(members(self._bits(_plain(made))))
            rules.append(_Rule(tuple(members(needed)), needed, makes, alongside & ~lost, lost))
        return rules

    def _saturate(self, rules: list[_Rule]) -> None:
        together, growing = self._with, True
        while growing:
            growing = False
            for needs, needed, makes, alongside, unmakes in rules:
                before = self._reached
                for place in needs:
                    before &= together[place]
                if before & needed != needed:
                    continue
                afterwards = before & ~unmakes | alongside
                for place in makes:
                    if fresh := afterwards & ~together[place]:
                        growing = True
                        together[place] |= fresh
                        self._reached |= 1 << place
                        for other in members(fresh):
                            together[other] |= 1 << place


def _all_conditions(schema: Schema) -> list[Need]:
    return [*schema.preconditions, *(need for effect in schema.effects for need in effect.conditions)]


def _plain(needs: Sequence[Need]) -> list[int]:
    return [need for need in needs if isinstance(need, int) and need >= 0]
