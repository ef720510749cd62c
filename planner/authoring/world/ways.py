"""Chooses how to draw each predicate, from what the operators do with it and from the shape of its facts.

No name is ever looked at. A unary fact that operators carry from one object to another marks the agent. One that
every such move needs of its destination is the floor. A binary fact that changes puts one object at another, if each
has at most one place; other binary facts are edges.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from planner.authoring.world.model import Fact, Route, Way, World
from planner.language.model import OBJECT, And, Atom, Domain, EffectKind, Formula, Not
from planner.task.joins import words_of

_DENSE = 4
"""Pairs of a relation for each object in it. Above this its lines hide the objects, as those of an order do."""


class _Move(NamedTuple):
    """An operator needs a unary fact of one object, and adds a unary fact to another."""

    operator: str
    predicate: str
    tail: str
    head: str
    needs: frozenset[Fact]
    carries: bool
    """The tail loses the fact, and it is the same fact that the head gets, or else the operator names both."""


def literals_of(formula: Formula) -> Iterator[tuple[Fact, bool]]:
    """The literals that a condition needs in any case."""
    if isinstance(formula, And):
        for part in formula.parts:
            yield from literals_of(part)
    elif isinstance(formula, Atom):
        yield words_of(formula), True
    elif isinstance(formula, Not) and isinstance(formula.part, Atom):
        yield words_of(formula.part), False


def usual_ways(world: World, domain: Domain, written: set[str]) -> dict[str, Way]:
    """`written` are the predicates that some operator changes."""
    facts: dict[str, list[Fact]] = {name: [] for name in world.arities}
    for fact in dict.fromkeys(world.facts()):
        facts[fact[0]].append(fact)
    counts, moves = Counter(fact[0] for fact in world.true), [move for move in _moves(domain) if move.carries]
    started = {fact[0] for fact in (*world.true, *world.unknown)}
    agents = {move.predicate for move in moves if counts[move.predicate] <= 1}
    agents -= {move.predicate for move in moves if not move.tail.startswith("?") and move.predicate not in started}
    floors = _floors([move for move in moves if move.predicate in agents]) - agents
    ways: dict[str, Way] = {}
    for name, arity in world.arities.items():
        untyped = all(world.things[fact[-1]] == OBJECT for fact in facts[name] if arity == 1)
        if arity == 2:
            ways[name] = _binary(world, name, facts[name], name in written)
        elif arity != 1:
            ways[name] = "list" if arity else "badge"
        elif name in agents:
            ways[name] = "agent"
        elif name in floors and (name in world.changing or not untyped):
            ways[name] = "floor"
        else:
            ways[name] = "type" if untyped and facts[name] and name not in world.changing else "badge"
    return ways | dict(_better_than_edges(ways, facts, written))


def _better_than_edges(
    ways: Mapping[str, Way], facts: Mapping[str, Sequence[Fact]], written: set[str]
) -> Iterator[tuple[str, Way]]:
    """Lines to things that are carried about, or from fixtures to the places of a map, would cross the picture."""
    carried = (name for name in written if ways.get(name) in ("at", "on", "holds"))
    moving = {fact[1 + (ways[name] == "holds")] for name in carried for fact in facts[name]}
    ends = {name: _ends(facts[name]) for name, way in ways.items() if way == "edge"}
    on_a_map = {place for firsts, seconds in ends.values() if firsts & seconds for place in firsts | seconds}
    fixed = {
        name: firsts
        for name, (firsts, seconds) in ends.items()
        if seconds <= on_a_map and not firsts & (on_a_map | moving) and 0 < len(firsts) == len(facts[name])
    }
    inside = moving.union(*fixed.values())
    for name, (firsts, seconds) in ends.items():
        if name in fixed or inside & (firsts | seconds):
            yield name, "at" if name in fixed else "list"


def _ends(facts: Sequence[Fact]) -> tuple[set[str], set[str]]:
    return {fact[1] for fact in facts}, {fact[2] for fact in facts}


def routes_of(world: World, domain: Domain) -> tuple[Route, ...]:
    named = (move for move in _moves(domain) if move.tail in world.things and move.head in world.things)
    return tuple(dict.fromkeys(Route(m.tail, m.head, m.operator) for m in named if m.predicate in world.changing))


def _moves(domain: Domain) -> Iterator[_Move]:
    for operator in domain.operators:
        needed = [fact for fact, value in literals_of(operator.precondition) if value]
        unary = [effect for effect in operator.effects if len(effect.atom.arguments) == 1]
        deleted = {words_of(effect.atom) for effect in unary if effect.kind is EffectKind.DELETE}
        for effect in (effect for effect in unary if effect.kind is EffectKind.ADD):
            added, head = words_of(effect.atom)
            needs = [*needed, *(fact for fact, value in literals_of(effect.condition) if value)]
            for predicate, tail in (fact for fact in needs if len(fact) == 2 and fact[1] != head):
                named = not tail.startswith("?") and not head.startswith("?")
                carries = (predicate, tail) in deleted and (predicate == added or named)
                yield _Move(operator.name, predicate, tail, head, frozenset(needs), carries)


def _floors(moves: Sequence[_Move]) -> set[str]:
    """The predicates that every move needs of the place that it goes to."""
    needs = [{fact[0] for fact in move.needs if fact[1:] == (move.head,)} for move in moves]
    return set.intersection(*needs) if needs else set()


def _binary(world: World, name: str, facts: Sequence[Fact], written: bool) -> Way:
    firsts, seconds = _ends(facts)
    alike = bool(firsts & seconds)
    if written or (name in world.changing and not alike):
        true = [fact for fact in world.true if fact[0] == name]
        groups = [[fact for fact in doubt.facts if fact[0] == name] for doubt in world.doubts]
        has_one_place = [len({fact[side] for fact in true}) == len(true) for side in (1, 2)]
        sought = [any(len(group) > 1 and len({f[side] for f in group}) == 1 for group in groups) for side in (1, 2)]
        if has_one_place[0] and (sought[0] or not sought[1]):
            return "on" if alike else "at"
        if not alike:
            return "holds" if has_one_place[1] else "list"
    pairs = {frozenset(fact[1:]) for fact in facts}
    return "list" if len(pairs) > _DENSE * len(firsts | seconds) else "edge"
