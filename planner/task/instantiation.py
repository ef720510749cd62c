"""Turns lifted formulas and effects into ground ones, evaluating what never changes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from planner.language.model import (
    OBJECT,
    And,
    Atom,
    Comparison,
    Cost,
    Effect,
    EffectKind,
    Equal,
    Exists,
    Forall,
    Formula,
    KnowIf,
    Not,
    Or,
    Problem,
    Source,
    Unknown,
    Variable,
    ancestors,
)
from planner.task.alternatives import Splitter
from planner.task.conditions import FALSE, TRUE, Condition, Know, Outcome, all_of, any_of
from planner.task.joins import SAME, Binding, Join, Picker, Ranges, Relations, Words, bound, words_of
from planner.task.numbers import Numbers
from planner.task.task import GroundEffect


def objects_by_type(problem: Problem) -> dict[str, tuple[str, ...]]:
    members: dict[str, list[str]] = {kind: [] for kind in (OBJECT, *problem.domain.types)}
    for name, kinds in problem.objects.items():
        for kind in ancestors(problem.domain.types, kinds):
            members.setdefault(kind, []).append(name)
    return {kind: tuple(names) for kind, names in members.items()}


class Sources:
    """The sources of one ground action, numbered as its conditions come to name them."""

    def __init__(self, declared: Sequence[Source], named: Iterable[Words] = ()) -> None:
        self._declared = {source.name: source for source in declared}
        self._places: dict[str, dict[str, int]] = {}
        self.named = {key: number for number, key in enumerate(named)}
        """Each by its name, and the objects that it is tossed for."""

    def condition(self, unknown: Unknown, binding: Binding, value: bool) -> Condition:
        key = (unknown.source, *map(binding.get, unknown.arguments, unknown.arguments))
        number = self.named.setdefault(key, len(self.named))
        if key[0] not in self._places:
            self._places[key[0]] = {name: n for n, name in enumerate(self._declared[key[0]].outcomes)}
        places = self._places[key[0]]
        if value:
            return Outcome(number, places[unknown.outcome])
        return any_of(Outcome(number, n) for name, n in places.items() if name != unknown.outcome)

    def ground(self) -> tuple[Source, ...]:
        declared = self._declared
        return tuple(replace(declared[k[0]], name="-".join(k)) if k[1:] else declared[k[0]] for k in self.named)


class Instantiator:
    """Derived facts get numbers below 0. They are settled before the task is made, and so leave no gaps in it."""

    def __init__(self, problem: Problem, changing: frozenset[str]) -> None:
        self.changing = changing
        self.objects = objects_by_type(problem)
        self.stated = dict.fromkeys(map(words_of, problem.facts))
        self.numbers: dict[Words, int] = {}
        self._derived: dict[Words, int] = {}
        self.atoms: dict[int, Words] = {}
        self.relations = Relations()
        """The atoms that never change. Grounding adds the others as it reaches them."""
        for atom in (*self.stated, *((SAME, name, name) for name in problem.objects)):
            if atom[0] not in changing:
                self.relations.add(atom)
        self.values = Numbers(problem)
        self.unit_cost = float(not any(each.costs[each.duration is not None :] for each in problem.domain.operators))
        """Of an action that names no cost. Durations alone leave it at 1."""
        self.sources = Sources(())
        """Those of the action that is being made ground."""
        self.defined = problem.domain.derived
        self._ranges: dict[tuple[str, ...], dict[str, None]] = {}
        self._joins: dict[tuple[int, int, bool], list[tuple[Join, Picker]]] = {}
        self._effects: dict[tuple[int, int, Condition], GroundEffect] = {}

    def number(self, atom: Words) -> int:
        """As an atom of the task. A derived fact is one only if it is observed, or must be known."""
        number = self.numbers.get(atom)
        if number is None:
            number = self.numbers[atom] = len(self.numbers)
            self.atoms[number] = atom
        return number

    def fact(self, atom: Words) -> int:
        if atom[0] not in self.defined:
            return self.number(atom)
        number = self._derived.setdefault(atom, -1 - len(self._derived))
        self.atoms[number] = atom
        return number

    def ranges(self, variables: Sequence[Variable]) -> Ranges:
        for types in (variable.types for variable in variables):
            if types not in self._ranges:
                self._ranges[types] = {name: None for kind in types for name in self.objects.get(kind, ())}
        return {variable.name: self._ranges[variable.types] for variable in variables}

    def effect(self, effect: Effect, binding: Binding, condition: Condition) -> GroundEffect:
        """Equal effects are one object, so that work on one need not be repeated for each action."""
        kind, atom = effect.kind, bound(effect.atom, binding)
        number = self.number(atom) if kind is EffectKind.OBSERVE else self.fact(atom)
        key = (id(kind), number, condition)
        return self._effects.get(key) or self._effects.setdefault(key, GroundEffect(kind, number, condition))

    def condition(self, formula: Formula, binding: Binding, value: bool = True) -> Condition:
        """The condition that the formula has this value."""
        if isinstance(formula, Atom):
            atom = bound(formula, binding)
            if formula.predicate in self.changing:
                return 2 * self.fact(atom) + (not value)
            return TRUE if (atom in self.stated) == value else FALSE
        if isinstance(formula, Not):
            return self.condition(formula.part, binding, not value)
        if isinstance(formula, (And, Or)):
            if not formula.parts:
                return TRUE if isinstance(formula, And) == value else FALSE
            join = all_of if isinstance(formula, And) == value else any_of
            return join(self.condition(part, binding, value) for part in formula.parts)
        if isinstance(formula, Unknown):
            return self.sources.condition(formula, binding, value)
        if isinstance(formula, Equal):
            same = binding.get(formula.left, formula.left) == binding.get(formula.right, formula.right)
            return TRUE if same == value else FALSE
        if isinstance(formula, Comparison):
            return TRUE if self.values.compare(formula, binding) is value else FALSE
        if isinstance(formula, KnowIf):
            return Know(self.number(bound(formula.atom, binding)))
        assert isinstance(formula, Forall | Exists)
        witness = isinstance(formula, Exists)
        cases = self._bindings(formula.variables, formula.body, witness, binding)
        return (any_of if witness == value else all_of)(self.condition(formula.body, c, value) for c in cases)

    def cases(self, effect: Effect | Cost, binding: Binding) -> Iterator[tuple[Binding, Condition]]:
        """The bindings of its own variables under which it may happen, each with its condition."""
        cases = self._bindings(effect.variables, effect.condition, True, binding) if effect.variables else [binding]
        for case in cases:
            condition = self.condition(effect.condition, case)
            if condition is not FALSE:
                yield case, condition

    def _bindings(self, variables: Sequence[Variable], body: Formula, value: bool, outer: Binding) -> list[Binding]:
        """The bindings of a quantifier under which its body could have this value."""
        key, names = (id(variables), id(body), value), [variable.name for variable in variables]
        if key not in self._joins:
            joins = (
                Join(each.present, self.ranges([*variables, *each.witnesses]), self.relations, absent=each.absent)
                for each in Splitter(names, self.changing, reached=False).alternatives(body, value)
            )
            self._joins[key] = [(join, join.picker(names)) for join in joins]
        rows = dict.fromkeys(pick(row) for join, pick in self._joins[key] for row in join.rows(outer))
        return [outer | dict(zip(names, row, strict=True)) for row in rows]
