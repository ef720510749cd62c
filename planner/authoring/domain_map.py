"""Which operators provide, need, undo and observe each predicate, and where that leaves a gap."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from planner.errors import Position
from planner.language.formulas import leaves_of
from planner.language.model import (
    Atom,
    Effect,
    EffectKind,
    Formula,
    KnowIf,
    Problem,
    Unknown,
)
from planner.language.reading import DomainEntry, ProblemEntry

NEEDS, PROVIDES, UNDOES, OBSERVES, UNCERTAIN = USES = ("needs", "provides", "undoes", "observes", "makes uncertain")
UNPROVIDED, UNOBSERVED = "nothing provides it", "uncertain, and nothing observes it"

_EFFECTS = {EffectKind.ADD: PROVIDES, EffectKind.DELETE: UNDOES, EffectKind.OBSERVE: OBSERVES}
_MOST_NAMED = 6


class Column(NamedTuple):
    name: str
    position: Position


@dataclass
class MapRow:
    name: str
    position: Position
    uses: dict[int, dict[str, Position]] = field(default_factory=dict)
    """For each column, its uses of this predicate and where the first of each is written."""
    gap: str = ""


@dataclass
class DomainMap:
    columns: list[Column] = field(default_factory=list)
    rows: list[MapRow] = field(default_factory=list)

    def summary(self) -> Iterator[str]:
        for gap, title in ((UNPROVIDED, "Nothing provides"), (UNOBSERVED, "Uncertain and never observed")):
            if names := [row.name for row in self.rows if row.gap == gap]:
                yield f"{title}: {', '.join(names[:_MOST_NAMED])}{', …' * (len(names) > _MOST_NAMED)}"


def domain_map(home: DomainEntry, entry: ProblemEntry | None) -> DomainMap:
    """With a problem, its start is the first column and its goal the last."""
    problem = entry.problem if entry else None
    columns = [
        (Column(operator.name, operator.position), [*_needs(operator.precondition), *_changes(operator.effects)])
        for operator in home.domain.operators
    ]
    columns += (
        (Column(f"(rule for {rule.name})", rule.position), [*_needs(rule.body), (PROVIDES, rule.head)])
        for rule in home.domain.rules
    )
    if entry is not None:
        columns.insert(0, (Column("(start)", entry.position), list(_start(entry.problem))))
        columns.append((Column("(goal)", entry.position), list(_needs(entry.problem.goal))))
    declared = {m.name: m.words[0].position for m in home.names.meanings if m.kind == "predicate"}
    rows = {name: MapRow(name, declared.get(name, home.position)) for name in home.domain.predicates}
    for number, (_, uses) in enumerate(columns):
        for use, atom in sorted(uses, key=lambda pair: USES.index(pair[0])):
            row = rows.setdefault(atom.predicate, MapRow(atom.predicate, atom.position))
            row.uses.setdefault(number, {}).setdefault(use, atom.position)
    wanted = {atom.predicate for formula in _conditions(home, problem) for atom, true in _atoms(formula) if true}
    senses = any(OBSERVES in uses for row in rows.values() for uses in row.uses.values())
    sees_all = problem.fully_observable if problem else home.names.chooses and not senses
    for row in rows.values():
        found = {use for uses in row.uses.values() for use in uses}
        if row.name in wanted and not found & {PROVIDES, UNCERTAIN}:
            row.gap = UNPROVIDED
        elif UNCERTAIN in found and OBSERVES not in found and not sees_all:
            row.gap = UNOBSERVED
    return DomainMap([column for column, _ in columns], list(rows.values()))


def _conditions(home: DomainEntry, problem: Problem | None) -> Iterator[Formula]:
    for operator in home.domain.operators:
        yield operator.precondition
        yield from (effect.condition for effect in operator.effects)
    yield from (rule.body for rule in home.domain.rules)
    if problem is not None:
        yield problem.goal


def _atoms(formula: Formula) -> Iterator[tuple[Atom, bool]]:
    """Each atom, and whether the formula wants it to be true."""
    for leaf, true in leaves_of(formula):
        if isinstance(leaf, Atom | KnowIf):
            yield (leaf, true) if isinstance(leaf, Atom) else (leaf.atom, False)


def _needs(formula: Formula) -> Iterator[tuple[str, Atom]]:
    return ((NEEDS, atom) for atom, _ in _atoms(formula))


def _changes(effects: tuple[Effect, ...]) -> Iterator[tuple[str, Atom]]:
    for effect in effects:
        yield from _needs(effect.condition)
        yield _EFFECTS[effect.kind], effect.atom
        if effect.kind is not EffectKind.OBSERVE and any(
            isinstance(f, Unknown) for f, _ in leaves_of(effect.condition)
        ):
            yield UNCERTAIN, effect.atom


def _start(problem: Problem) -> Iterator[tuple[str, Atom]]:
    yield from ((PROVIDES, atom) for atom in problem.facts)
    yield from ((UNCERTAIN, atom) for atom in problem.unknown)
    yield from _changes(problem.effects)
