"""Says why a goal or a step is out of reach, even if no effect ever undid another."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple

from planner.engine import Reason
from planner.errors import Position
from planner.language.model import (
    And,
    Atom,
    Comparison,
    EffectKind,
    Equal,
    Exists,
    Forall,
    Formula,
    Not,
    Operator,
    Or,
    Problem,
    Variable,
    expression_text,
    fold,
)
from planner.language.names import type_text
from planner.language.spelling import slip_of
from planner.task.conditions import FALSE, literal_of
from planner.task.grounding import ground
from planner.task.instantiation import Instantiator
from planner.task.joins import Binding, Join, TooManyBindings, Words, words_of
from planner.task.numbers import functions_in
from planner.task.requirements import as_operator, performable, required_atoms
from planner.task.task import Task

# The explanation needs one true chain, not all of them.
_MOST_BINDINGS = 200
_MOST_NEEDS = 300


class _Need(NamedTuple):
    """Something that never holds. If it is a literal, `words` is its atom, in which a variable stands for anything."""

    text: str
    position: Position | None = None
    words: Words = ()
    value: bool = True
    is_value: bool = False
    """Whether it is the value of a function."""


class _Way(NamedTuple):
    """An operator that would provide something, but for `need`."""

    operator: Operator
    binding: Binding
    need: _Need
    is_rule: bool

    @property
    def call(self) -> str:
        if self.is_rule:
            return "its rule"
        return str(Atom(self.operator.name, tuple(self.binding.get(p.name, p.name) for p in self.operator.parameters)))


def why_unreachable(task: Task, holding: Iterable[int] = ()) -> tuple[Reason, ...]:
    """A chain from the goal to something that nothing provides. Empty if the goal is not plainly out of reach.

    With `holding`, it is about the contingencies in which those literals hold at the start.
    """
    if known := set(holding):
        task = ground(_narrowed(task, known))
    if task.goal is not FALSE:
        return ()
    with suppress(TooManyBindings):
        reach = _Reach(task)
        if need := reach.unmet(task.problem.goal, {}):
            return (Reason(f"The goal needs {need.text}.", need.position or task.problem.position), *reach.chain(need))
    return (Reason("No sequence of operators makes the goal true.", task.problem.position),)


def _narrowed(task: Task, holding: set[int]) -> Problem:
    """The problem in which these literals hold at the start, and any other uncertain atom may have either value."""
    problem, parts = task.problem, set(task.problem.parts)
    uncertain = dict.fromkeys([*task.constrained, *(effect.atom for effect in task.start.effects)])
    atoms = {task.atoms[n]: n for n in uncertain if task.atoms[n] not in parts}
    facts = [atom for atom in problem.facts if atom not in atoms]
    facts += [atom for atom, n in atoms.items() if literal_of(n) in holding]
    unknown = tuple(atom for atom, n in atoms.items() if holding.isdisjoint((literal_of(n), literal_of(n, False))))
    return replace(problem, facts=tuple(facts), unknown=unknown, sources=(), effects=(), constraints=(), parts=())


def unmet_precondition(task: Task, call: Sequence[str]) -> str:
    """Why the task has no action with this operator and these arguments."""
    reach = _Reach(task)
    objects = {fold(name): name for name in task.problem.objects}
    for operator in task.problem.domain.operators:
        if fold(operator.name) == fold(call[0]) and len(operator.parameters) == len(call) - 1:
            binding = {}
            for parameter, argument in zip(operator.parameters, call[1:], strict=True):
                if fold(argument) not in objects:
                    return f"the problem has no object named {argument}"
                binding[parameter.name] = objects[fold(argument)]
                if binding[parameter.name] not in reach.maker.ranges([parameter])[parameter.name]:
                    return f"{argument} is not of type {type_text(parameter.types)}, as {parameter.name} must be"
            with suppress(TooManyBindings):
                if need := reach.unmet(performable(operator), binding):
                    if need.is_value:
                        return f"it needs {need.text}, and the initial conditions give none"
                    return f"the precondition {need.text} can never hold"
    return "its precondition can never hold"


class _Reach:
    def __init__(self, task: Task) -> None:
        self.maker = Instantiator(task.problem, task.changing)
        self._problem = task.problem
        made = {kind: set[int]() for kind in EffectKind}
        for action in (task.start, *task.actions):
            for effect in action.effects:
                made[effect.kind].add(effect.atom)
        added = [words_of(task.atoms[n]) for n in sorted(made[EffectKind.ADD].union(task.facts, task.constrained))]
        added += map(words_of, task.derivable)
        for atom in added:
            self.maker.relations.add(atom)
        fixed = {atom for atom in self.maker.stated if atom[0] not in task.changing}
        self._sometimes = fixed.union(added)
        self._always = fixed.union(words_of(task.atoms[n]) for n in task.facts - made[EffectKind.DELETE])

    def chain(self, first: _Need) -> Iterator[Reason]:
        """The shortest chain to a need with no provider, or else one that goes round in a circle."""
        paths: dict[str, tuple[_Way, ...]] = {first.text: ()}
        ways: dict[str, list[_Way]] = {}
        queue, last = deque([first]), first
        while queue and len(ways) < _MOST_NEEDS:
            last = queue.popleft()
            ways[last.text] = list(self._ways(last))
            if not ways[last.text]:
                break
            for way in ways[last.text]:
                if way.need.text not in paths:
                    paths[way.need.text] = (*paths[last.text], way)
                    queue.append(way.need)
        need = first
        for way in (*paths[last.text], *ways[last.text][:1]):
            others = dict.fromkeys(
                other.operator.name for other in ways[need.text] if other.operator is not way.operator
            )
            aside = f" ({', '.join(others)} would provide it too, but cannot either.)" if others else ""
            text = f"{need.text} comes from {way.call}, which needs {way.need.text}.{aside}"
            yield Reason(text, way.need.position or way.operator.position)
            need = way.need
        if not ways[last.text]:
            yield Reason(self._dead_end(need), need.position or self._problem.position)
        else:
            fault = "is no nearer" if queue else "depends on itself, or on another link of this circle"
            yield Reason(f"{need.text} {fault}, and the initial conditions give no place to start.", need.position)

    def _dead_end(self, need: _Need) -> str:
        if need.is_value:
            return f"The initial conditions do not give {need.text}."
        if not need.words:
            return f"Nothing provides {need.text}."
        if not need.value:
            return f"Nothing provides {need.text}: the initial conditions make it false, and no operator changes that."
        near = slip_of(need.words[0], sorted({atom[0] for atom in self._sometimes}))
        hint = f" Did you mean {near}?" if near else ""
        return f"Nothing provides {need.text}: it is not in the initial conditions, and no operator adds it.{hint}"

    def _ways(self, need: _Need) -> Iterator[_Way]:
        kind = EffectKind.ADD if need.value else EffectKind.DELETE
        domain = self._problem.domain
        for operator in (*domain.operators, *map(as_operator, domain.rules)) if need.words else ():
            for effect in operator.effects:
                if effect.kind is kind and effect.atom.predicate == need.words[0]:
                    variables = operator.parameters + effect.variables
                    binding = self._unifier(effect.atom, need.words, variables)
                    if binding is not None:
                        both = And((performable(operator), effect.condition))
                        free = [variable for variable in variables if variable.name not in binding]
                        is_rule = effect.atom.predicate in domain.derived
                        yield from (
                            _Way(operator, *pair, is_rule) for pair in self._attempts(free, both, True, binding)
                        )

    def _unifier(self, atom: Atom, words: Words, variables: Sequence[Variable]) -> Binding | None:
        ranges, binding = self.maker.ranges(variables), Binding()
        for term, value in zip(atom.arguments, words[1:], strict=True):
            if not value.startswith("?") and (
                value not in ranges.get(term, (term,)) or binding.setdefault(term, value) != value
            ):
                return None
        return binding

    def _attempts(
        self, variables: Sequence[Variable], body: Formula, value: bool, outer: Binding
    ) -> list[tuple[Binding, _Need]]:
        """The bindings that come nearest to giving the body this value, each with what it lacks. None if one does."""
        free = dict(self.maker.ranges(variables))
        rows = [{name: term for name, term in outer.items() if name not in free}]
        for variable in variables:
            if not free[variable.name]:
                return [(rows[0], _Need(f"an object of type {type_text(variable.types)}"))]
        for atom in sorted(required_atoms(body, value), key=lambda atom: atom.predicate in self.maker.changing):
            join = Join([words_of(atom)], {t: free.pop(t) for t in atom.arguments if t in free}, self.maker.relations)
            extended = list(islice((more for row in rows for more in join.extend(row)), _MOST_BINDINGS))
            if not extended:
                return [(row, _literal(atom, row, True)) for row in rows]
            rows = extended
        found = []
        cases = (row | dict(zip(free, values, strict=True)) for row in rows for values in product(*free.values()))
        for case in islice(cases, _MOST_BINDINGS):
            if (need := self.unmet(body, case, value)) is None:
                return []
            found.append((case, need))
        return [pair for pair in found if pair[1].words] or found

    def unmet(self, formula: Formula, binding: Binding, value: bool = True) -> _Need | None:
        """A part of the formula that keeps it from ever having this value."""
        if isinstance(formula, Atom):
            need = _literal(formula, binding, value)
            return None if (need.words in self._sometimes if value else need.words not in self._always) else need
        if isinstance(formula, Not):
            return self.unmet(formula.part, binding, not value)
        if isinstance(formula, Equal):
            left, right = (binding.get(term, term) for term in (formula.left, formula.right))
            text = f"(= {left} {right})"
            return None if (left == right) == value else _Need(text if value else f"(not {text})")
        if isinstance(formula, Comparison):
            return self._unmet_comparison(formula, binding, value)
        if isinstance(formula, And | Or):
            needs = [self.unmet(part, binding, value) for part in formula.parts]
            if isinstance(formula, And) == value:
                return next(filter(None, needs), None)
            if None in needs:
                return None
            return max(filter(None, needs), key=self._can_change, default=_Need("(or)"))
        if isinstance(formula, Forall | Exists):
            if isinstance(formula, Exists) == value:
                attempts = self._attempts(formula.variables, formula.body, value, binding)
                return attempts[0][1] if attempts else None
            ranges = self.maker.ranges(formula.variables)
            patterns = [words_of(atom) for atom in required_atoms(formula.body, not value)]
            outer = {name: term for name, term in binding.items() if name not in ranges}
            for case in Join(patterns, ranges, self.maker.relations).extend(outer):
                if lacking := self.unmet(formula.body, case, value):
                    return lacking
        return None

    def _unmet_comparison(self, comparison: Comparison, binding: Binding, value: bool) -> _Need | None:
        numbers, sides = self.maker.values, (comparison.left, comparison.right)
        if numbers.compare(comparison, binding) is value:
            return None
        for part in (*functions_in(comparison.left), *functions_in(comparison.right), *sides):
            if numbers.value(part, binding) is None:
                position = part.position if isinstance(part, Atom) else None
                return _Need(f"a value for {expression_text(part, binding)}", position, is_value=True)
        text = f"({comparison.relation} {' '.join(expression_text(side, binding) for side in sides)})"
        return _Need(text if value else f"(not {text})", comparison.position)

    def _can_change(self, need: _Need) -> tuple[bool, bool]:
        """Of the alternatives in `(imply (block ?x) (clear ?x))`, the second is the one to blame."""
        return bool(need.words) and need.words[0] in self.maker.changing, bool(need.words) and need.value


def _literal(atom: Atom, binding: Binding, value: bool) -> _Need:
    bound = Atom(atom.predicate, tuple(binding.get(term, term) for term in atom.arguments))
    return _Need(str(bound) if value else f"(not {bound})", atom.position, words_of(bound), value)
