"""The facts that a gesture on some things may mean, by the types of the things and the habits of the problem."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from planner.authoring.world.model import Fact, World
from planner.language.model import OBJECT, Problem, ancestors

HOLE = "…"
_MOST_GUESTS = 6
"""Things that are offered as being at the selected ones. Others are dragged or typed."""


class Relation(NamedTuple):
    facts: tuple[Fact, ...]
    """One, or the two of a line that holds both ways."""
    replaces: Fact = ()
    """The thing's former place."""


class Choices:
    def __init__(self, world: World, problem: Problem) -> None:
        self._world, self._problem = world, problem
        self._true = set(world.true)
        self._facts: dict[str, list[Fact]] = {name: [] for name in world.arities}
        self._kinds: dict[str, set[str]] = {name: set() for name in world.things}
        for fact in world.facts():
            self._facts[fact[0]].append(fact)
            if world.ways[fact[0]] == "type":
                self._kinds[fact[1]].add(fact[0])

    def fits(self, fact: Fact) -> bool:
        signature = self._problem.domain.predicates[fact[0]]
        return fact[0] not in self._world.derived and all(
            self._is_a(self._problem.objects[name], v.types) for name, v in zip(fact[1:], signature, strict=True)
        )

    def templates(self, things: Sequence[str]) -> list[Fact]:
        """Facts with a HOLE that each of the things can fill."""
        world = self._world
        found: list[Fact] = [(name, HOLE) for name, arity in world.arities.items() if arity == 1]
        found.sort(key=lambda template: world.ways[template[0]] == "type")
        for name in (name for name, way in world.ways.items() if way in ("at", "on", "holds")):
            side = 2 if world.ways[name] == "holds" else 1
            guests = [guest for guest in world.things if guest not in things]
            options = [(name, HOLE, guest) if side == 2 else (name, guest, HOLE) for guest in guests]
            options = [option for option in options if self._is_usual(filled(option, things[0]), side)]
            found += options if len(options) <= _MOST_GUESTS else []
        return [template for template in found if all(self.fits(filled(template, thing)) for thing in things)]

    def about(self, thing: str) -> list[Fact]:
        """The facts with several arguments that name it."""
        return list(dict.fromkeys(fact for fact in self._world.facts() if len(fact) > 2 and thing in fact[1:]))

    def relations(self, dragged: str, target: str, *, as_goal: bool = False) -> list[Relation]:
        """For one thing dropped on another. If some are like facts that the problem has, only those."""
        found = [
            relation
            for name, arity in self._world.arities.items()
            if arity == 2 and (name in self._world.changing or not as_goal)
            for relation in self._of(name, dragged, target)
        ]
        usual = [relation for relation in found if self._is_usual(relation.facts[0], 1, 2)]
        return usual or found

    def joiners(self) -> list[tuple[str, str]]:
        """The predicates that can join places, each with the type of its places."""
        found = []
        domain = self._problem.domain
        for name, signature in domain.predicates.items():
            if len(signature) == 2 and signature[0].types == signature[1].types and self._world.ways[name] == "edge":
                used = [self._world.things[fact[1]] for fact in self._facts[name][:1]]
                kinds = used or [kind for kind in signature[0].types if kind != OBJECT] or [*domain.types, OBJECT]
                found += [(name, kind) for kind in dict.fromkeys(kind for kind in kinds if kind != OBJECT)] or [
                    (name, OBJECT)
                ]
        return found

    def _of(self, name: str, dragged: str, target: str) -> Iterator[Relation]:
        way, fact, back = self._world.ways[name], (name, dragged, target), (name, target, dragged)
        if way in ("at", "on", "holds"):
            fact = back if way == "holds" else fact
            if self.fits(fact) and fact not in self._true:
                yield Relation((fact,), self.place_of(dragged))
        elif self.fits(fact) and fact not in self._true:
            mutual = [(name, second, first) in self._true for _, first, second in self._facts[name]]
            if self.fits(back) and (any(mutual) or not mutual):
                yield Relation((fact, back))
            if not (mutual and all(mutual)):
                yield Relation((fact,))

    def place_of(self, thing: str) -> Fact:
        """The fact that puts it at another thing, if there is one."""
        sides = {"at": 1, "on": 1, "holds": 2}
        placing = (fact for fact in self._world.true if self._world.ways[fact[0]] in sides)
        return next((fact for fact in placing if fact[sides[self._world.ways[fact[0]]]] == thing), ())

    def _is_usual(self, fact: Fact, *sides: int) -> bool:
        """It fits its declaration, and on these sides it has things of the kinds that the predicate has elsewhere."""
        others = self._facts[fact[0]]
        return self.fits(fact) and all(
            any(self._alike(fact[side], other[side]) for other in others) or (not others and len(sides) == 1)
            for side in sides
        )

    def _alike(self, one: str, other: str) -> bool:
        kinds, things = self._kinds, self._world.things
        return things[one] == things[other] and (kinds[one] == kinds[other] or bool(kinds[one] & kinds[other]))

    def _is_a(self, kinds: Sequence[str], wanted: Sequence[str]) -> bool:
        return not set(wanted).isdisjoint(ancestors(self._problem.domain.types, kinds))


def filled(template: Fact, thing: str) -> Fact:
    return tuple(thing if word == HOLE else word for word in template)
