"""Reads an initial state: facts, Cassandra's uncertain conditions, and PDDL's constraints."""

from collections.abc import Sequence
from fractions import Fraction

from planner.language import numbers
from planner.language.effects import Effects
from planner.language.formulas import Formulas
from planner.language.lists import is_empty
from planner.language.model import Atom, Constraint, Cost, EffectKind, number_text
from planner.language.names import Names
from planner.language.nodes import Form, Node, Word
from planner.language.scopes import Scope


class InitialState:
    def __init__(self, items: Sequence[Node], names: Names) -> None:
        self._names = names
        self._report = names.report
        self._formulas = Formulas(Scope(names, names.define, allows_free=False))
        self._effects = Effects(self._formulas, "start")
        self._denied: dict[Atom, Form] = {}
        self.facts: dict[Atom, None] = {}
        self.unknown: dict[Atom, None] = {}
        self.constraints: list[Constraint] = []
        self.values: dict[Atom, Fraction] = {}
        for item in items:
            self._read(item)
        for atom, form in self._denied.items():
            if atom in self.facts:
                self._report.error(form, f"the initial conditions are contradictory: {atom} is both true and false")
            elif atom in self.unknown:
                self.constraints.append(Constraint(((atom, False),), False, form.position))
        self.effects = self._effects.effects
        self.sources = self._effects.sources()
        self.hides_something = bool(self.unknown) or len(self.sources) > self._effects.tossed
        """Whether it is uncertain in any way but by `probabilistic`."""

    def _read(self, node: Node) -> None:
        if is_empty(node):
            return
        if isinstance(node, Word):
            self._report.expected("a fact in brackets", node)
            return
        head, parts = self._formulas.connective(node), node.items[1:]
        if head == "and":
            for part in parts:
                self._read(part)
        elif head in ("oneof", "or"):
            self._constraint(node)
        elif head == "unknown":
            if self._formulas.has_parts(node, 1, "ATOM") and (literal := self._literal(parts[0])):
                self.unknown[literal[0]] = None
        elif head in ("when", "forall", "probabilistic"):
            if any(isinstance(each, Cost) or each.kind is EffectKind.OBSERVE for each in self._effects.read(node)):
                self._report.error(node, "neither know-if nor a cost can stand in the initial conditions")
        elif head == "=":
            self._value(node)
        elif literal := self._literal(node):
            if literal[1]:
                self.facts[literal[0]] = None
            else:
                self._denied.setdefault(literal[0], node)

    def _value(self, form: Form) -> None:
        if not self._formulas.has_parts(form, 2, "FUNCTION NUMBER"):
            return
        function, value = numbers.function(form.items[1], self._formulas.scope), numbers.number(form.items[2])
        if value is None:
            self._report.expected("a number", form.items[2])
        elif function is not None and (earlier := self.values.setdefault(function, value)) != value:
            self._report.error(form, f"{function} already has the value {number_text(earlier)}")

    def _literal(self, node: Node) -> tuple[Atom, bool] | None:
        return self._formulas.literal(node, self._names.provided)

    def _constraint(self, form: Form) -> None:
        if len(form.items) == 1:
            self._report.error(form, f"the initial conditions are contradictory: an empty {form} can never hold")
        elif len(form.items) == 2 and form.head == "oneof":
            self._report.warning(form, "this oneof has only one outcome, so it is certain")
        literals = tuple(dict.fromkeys(filter(None, map(self._literal, form.items[1:]))))
        if literals:
            self.unknown.update((atom, None) for atom, _ in literals)
            self.constraints.append(Constraint(literals, form.head == "oneof", form.position))
