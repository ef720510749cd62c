"""Makes the world of a problem that has been read, without grounding it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice, product, zip_longest

from planner.authoring.world import notes
from planner.authoring.world.model import Alternative, Doubt, Fact, Fork, Goal, World, ways_for
from planner.authoring.world.ways import literals_of, routes_of, usual_ways
from planner.language.formulas import conjuncts_of
from planner.language.model import (
    OBJECT,
    And,
    Atom,
    Effect,
    EffectKind,
    Equal,
    Formula,
    KnowIf,
    Not,
    Operator,
    Problem,
    Source,
    Unknown,
    ancestors,
    fold,
)
from planner.language.nodes import Form, Node, Word
from planner.language.reading import ProblemEntry
from planner.task.joins import Binding, bound, words_of

_MOST_BINDINGS = 20_000
"""Of one quantified initial condition. A world with more is too large to draw in any case."""


def world_of(entry: ProblemEntry) -> World:
    problem = entry.problem
    true, unknown, doubts = _start(problem)
    written = {
        e.atom.predicate for op in problem.domain.operators for e in op.effects if e.kind is not EffectKind.OBSERVE
    }
    world = World(
        name=problem.name,
        things={name: kinds[0] if kinds else OBJECT for name, kinds in problem.objects.items()},
        arities={name: len(arguments) for name, arguments in problem.domain.predicates.items() if name[0] != ":"},
        changing=frozenset(written | {fact[0] for fact in unknown}),
        derived=problem.domain.derived,
        true=true,
        unknown=unknown,
        doubts=doubts,
        forks=tuple(_fork(op, source) for op in problem.domain.operators for source in op.sources),
        goals=tuple(dict.fromkeys(filter(None, map(_goal, conjuncts_of(problem.goal))))),
        other_goals=tuple(_other_goals(entry)),
    )
    world = _without_faults(world)
    ways = usual_ways(world, problem.domain, written)
    noted = notes.read(entry.form)
    for name, arity in world.arities.items():
        if (way := noted.ways.get(fold(name))) in ways_for(arity) and way is not None:
            ways[name] = way
    places = {name: noted.places[fold(name)] for name in world.things if fold(name) in noted.places}
    return replace(world, ways=ways, places=places, routes=routes_of(world, problem.domain))


def _without_faults(world: World) -> World:
    """A text with errors is drawn as far as it makes sense."""
    return replace(
        world,
        true=tuple(filter(world.is_sound, world.true)),
        unknown=tuple(filter(world.is_sound, world.unknown)),
        doubts=tuple(doubt for doubt in world.doubts if all(map(world.is_sound, doubt.facts))),
        goals=tuple(goal for goal in world.goals if world.is_sound(goal.fact)),
    )


def _start(problem: Problem) -> tuple[tuple[Fact, ...], tuple[Fact, ...], tuple[Doubt, ...]]:
    """The facts that are surely true, those that may be, and the groups of which exactly one is."""
    stated = dict.fromkeys(map(words_of, problem.facts))
    true = dict(stated)
    denied = {c.literals[0][0] for c in problem.constraints if len(c.literals) == 1 and not c.literals[0][1]}
    unknown = {fact: None for atom in problem.unknown if atom not in denied and (fact := words_of(atom)) not in true}
    added: dict[tuple[str, str], list[Fact]] = {}
    for effect in problem.effects:
        adds = effect.kind is EffectKind.ADD
        outcomes = [part for part in conjuncts_of(effect.condition) if isinstance(part, Unknown)]
        for binding in _bindings(effect, problem):
            fact, holds = bound(effect.atom, binding), _truth(effect.condition, binding, stated)
            if holds and adds:
                true[fact] = None
            elif holds:
                true.pop(fact, None)
            elif holds is None and adds != (fact in stated):
                unknown[fact] = None
                true.pop(fact, None)
                for outcome in outcomes if adds else ():
                    added.setdefault((outcome.source, outcome.outcome), []).append(fact)
    doubts = []
    for source in problem.sources:
        pairs = zip_longest(source.outcomes, map(float, source.chances))
        alternatives = (Alternative(name, tuple(added.get((source.name, name), ())), p) for name, p in pairs)
        doubts.append(Doubt(source.name, tuple(alternatives)))
    for constraint in problem.constraints:
        if constraint.exactly_one and constraint.literals and all(value for _, value in constraint.literals):
            doubts.append(Doubt("", tuple(Alternative("", (words_of(atom),)) for atom, _ in constraint.literals)))
    return tuple(true), tuple(fact for fact in unknown if fact not in true), tuple(doubts)


def _fork(operator: Operator, source: Source) -> Fork:
    changes: dict[str, dict[str, None]] = {outcome: {} for outcome in source.outcomes}
    for effect in (effect for effect in operator.effects if effect.kind is not EffectKind.OBSERVE):
        for part in conjuncts_of(effect.condition):
            if isinstance(part, Unknown) and part.source == source.name and part.outcome in changes:
                changes[part.outcome]["not " * (effect.kind is EffectKind.DELETE) + effect.atom.predicate] = None
    words = (", ".join(changed) or "nothing more" for changed in changes.values())
    return Fork(operator.name, tuple(zip_longest(words, map(float, source.chances))))


def _bindings(effect: Effect, problem: Problem) -> Iterator[dict[str, str]]:
    types = problem.domain.types
    ranges = [
        [name for name, kinds in problem.objects.items() if not set(variable.types).isdisjoint(ancestors(types, kinds))]
        for variable in effect.variables
    ]
    for names in islice(product(*ranges), _MOST_BINDINGS):
        yield {variable.name: name for variable, name in zip(effect.variables, names, strict=True)}


def _truth(formula: Formula, binding: Binding, facts: Mapping[Fact, None]) -> bool | None:
    """None if it depends on an outcome, or is too intricate to matter to a picture."""
    if isinstance(formula, Atom):
        return bound(formula, binding) in facts
    if isinstance(formula, Equal):
        return binding.get(formula.left, formula.left) == binding.get(formula.right, formula.right)
    if isinstance(formula, Not):
        inner = _truth(formula.part, binding, facts)
        return None if inner is None else not inner
    if isinstance(formula, And):
        parts = {_truth(part, binding, facts) for part in formula.parts}
        return False if False in parts else None if None in parts else True
    return None


def _goal(formula: Formula) -> Goal | None:
    if isinstance(formula, KnowIf):
        return Goal(words_of(formula.atom), "known")
    return next((Goal(fact, "true" if value else "false") for fact, value in literals_of(formula)), None)


def _other_goals(entry: ProblemEntry) -> Iterator[str]:
    """In the author's words, since the reader rewrites implications and free variables."""
    if all(map(_goal, conjuncts_of(entry.problem.goal))):
        return
    items = entry.form.items
    for index, item in enumerate(items):
        if isinstance(item, Form) and item.head == "goal":
            yield from _compound(item.items[1:])
        elif isinstance(item, Word) and item.key == ":goal":
            yield from _compound(items[index + 1 : index + 2])


def _compound(nodes: list[Node]) -> Iterator[str]:
    for node in (node for node in nodes if isinstance(node, Form)):
        inner = node.items[-1] if node.head in ("not", "know-if") else node
        if node.head == "and":
            yield from _compound(node.items[1:])
        elif isinstance(inner, Form) and any(isinstance(item, Form) or item.is_variable for item in inner.items):
            yield _spelt(node)


def _spelt(node: Node) -> str:
    return node.text.removeprefix(":") if isinstance(node, Word) else f"({' '.join(map(_spelt, node.items))})"
