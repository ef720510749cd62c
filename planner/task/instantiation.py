"""Turns lifted formulas and effects into ground ones, evaluating what never changes."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from planner.language.model import (
    OBJECT,
    And,
    Atom,
    Comparison,
    Cost,
    Effect,
    Equal,
    Exists,
    Forall,
    Formula,
    KnowIf,
    Not,
    Operator,
    Or,
    Problem,
    Source,
    Unknown,
    Variable,
)
from planner.task.conditions import FALSE, TRUE, Condition, Know, Outcome, all_of, any_of
from planner.task.joins import Binding, Join, Ranges, Relations, Words, bound, words_of
from planner.task.numbers import Numbers
from planner.task.requirements import performable, required_atoms
from planner.task.task import Action, GroundEffect


def objects_by_type(problem: Problem) -> dict[str, tuple[str, ...]]:
    members: dict[str, list[str]] = {kind: [] for kind in (OBJECT, *problem.domain.types)}
    for name, kinds in problem.objects.items():
        above = list(dict.fromkeys((*kinds, OBJECT)))
        for kind in above:
            above += [parent for parent in problem.domain.types.get(kind, ()) if parent not in above]
            members.setdefault(kind, []).append(name)
    return {kind: tuple(names) for kind, names in members.items()}


class Instantiator:
    def __init__(self, problem: Problem, changing: frozenset[str]) -> None:
        self.changing = changing
        self.objects = objects_by_type(problem)
        self.stated = dict.fromkeys(map(words_of, problem.facts))
        self.numbers: dict[Words, int] = {}
        self.atoms: list[Words] = []
        self.relations = Relations()
        """The atoms that never change. Grounding adds the others as it reaches them."""
        for atom in self.stated:
            if atom[0] not in changing:
                self.relations.add(atom)
        self.values = Numbers(problem)
        self._unit_cost = float(not problem.domain.has_costs)
        self._performable = {id(operator): performable(operator) for operator in problem.domain.operators}
        self._joins: dict[tuple[int, int, bool], Join] = {}
        self._declared: tuple[Source, ...] = ()
        self._sources: dict[Words, tuple[int, Source]] = {}

    def number(self, atom: Words) -> int:
        number = self.numbers.get(atom)
        if number is None:
            number = self.numbers[atom] = len(self.atoms)
            self.atoms.append(atom)
        return number

    def ranges(self, variables: Sequence[Variable]) -> Ranges:
        return {v.name: {name: None for kind in v.types for name in self.objects.get(kind, ())} for v in variables}

    def action(self, operator: Operator, arguments: Words) -> Action | None:
        """None if what never changes already rules it out."""
        binding = {parameter.name: value for parameter, value in zip(operator.parameters, arguments, strict=True)}
        precondition = self.condition(self._performable.get(id(operator), operator.precondition), binding)
        if precondition is FALSE:
            return None
        self._declared, self._sources = operator.sources, {}
        effects = dict.fromkeys(
            GroundEffect(effect.kind, self.number(bound(effect.atom, case)), condition)
            for effect in operator.effects
            for case, condition in self._cases(effect, binding)
        )
        costs: dict[Condition, float] = {TRUE: self._unit_cost}
        for cost in operator.costs:
            for case, condition in self._cases(cost, binding):
                amount = self.values.amount(cost.amount, case, "a cost", operator.position)
                costs[condition] = costs.get(condition, 0) + amount
        sources = tuple(source for _, source in self._sources.values())
        return Action(operator, arguments, precondition, tuple(effects), sources, costs.pop(TRUE), tuple(costs.items()))

    def condition(self, formula: Formula, binding: Binding, value: bool = True) -> Condition:
        """The condition that the formula has this value."""
        if isinstance(formula, Atom):
            atom = bound(formula, binding)
            if formula.predicate in self.changing:
                return 2 * self.number(atom) + (not value)
            return TRUE if (atom in self.stated) == value else FALSE
        if isinstance(formula, And | Or):
            if not formula.parts:
                return TRUE if isinstance(formula, And) == value else FALSE
            join = all_of if isinstance(formula, And) == value else any_of
            return join(self.condition(part, binding, value) for part in formula.parts)
        if isinstance(formula, Not):
            return self.condition(formula.part, binding, not value)
        if isinstance(formula, Equal):
            same = binding.get(formula.left, formula.left) == binding.get(formula.right, formula.right)
            return TRUE if same == value else FALSE
        if isinstance(formula, Forall | Exists):
            witness = isinstance(formula, Exists)
            cases = self._bindings(formula.variables, formula.body, witness, binding)
            return (any_of if witness == value else all_of)(self.condition(formula.body, c, value) for c in cases)
        if isinstance(formula, Comparison):
            return TRUE if self.values.compare(formula, binding) is value else FALSE
        if isinstance(formula, KnowIf):
            return Know(self.number(bound(formula.atom, binding)))
        return self._outcomes(formula, binding, value)

    def _cases(self, effect: Effect | Cost, binding: Binding) -> Iterator[tuple[Binding, Condition]]:
        cases = self._bindings(effect.variables, effect.condition, True, binding) if effect.variables else [binding]
        for case in cases:
            condition = self.condition(effect.condition, case)
            if condition is not FALSE:
                yield case, condition

    def _bindings(self, variables: Sequence[Variable], body: Formula, value: bool, outer: Binding) -> list[Binding]:
        """The bindings of a quantifier under which its body could have this value."""
        key = (id(variables), id(body), value)
        if key not in self._joins:
            fixed = [words_of(atom) for atom in required_atoms(body, value) if atom.predicate not in self.changing]
            self._joins[key] = Join(fixed, self.ranges(variables), self.relations)
        hidden = {variable.name for variable in variables}
        return self._joins[key].extend({name: term for name, term in outer.items() if name not in hidden})

    def _outcomes(self, unknown: Unknown, binding: Binding, value: bool) -> Condition:
        key = (unknown.source, *(binding.get(term, term) for term in unknown.arguments))
        if key not in self._sources:
            declared = next(source for source in self._declared if source.name == unknown.source)
            self._sources[key] = (len(self._sources), replace(declared, name="-".join(key)))
        number, source = self._sources[key]
        return any_of(
            Outcome(number, n) for n, name in enumerate(source.outcomes) if (name == unknown.outcome) == value
        )
