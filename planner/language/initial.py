"""Reads an initial state: facts, Cassandra's uncertain conditions, and PDDL's constraints."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property

from planner.language import numbers
from planner.language.constraints import MOST_PARTS, Constraints, TooManyParts
from planner.language.effects import Effects
from planner.language.formulas import Formulas, Place
from planner.language.lists import is_empty
from planner.language.model import Atom, Constraint, Cost, EffectKind, Formula, number_text
from planner.language.names import Names
from planner.language.nodes import Form, Node, Word
from planner.language.scopes import Scope


def _spelt_atoms(form: Form) -> Iterator[tuple[str, ...]]:
    inner = [item for item in form.items if isinstance(item, Form)]
    if not inner and form.head not in ("", "and"):
        yield tuple(item.key for item in form.items if isinstance(item, Word))
    for item in inner:
        yield from _spelt_atoms(item)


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
        self._compound: list[tuple[Form, list[Formula]]] = []
        self._items = list(self._flattened(items))
        for item in self._items:
            self._read(item)
        self.parts = self._add_compound()
        for atom, form in self._denied.items():
            if atom in self.facts:
                self._report.error(form, f"the initial conditions are contradictory: {atom} is both true and false")
            elif atom in self.unknown:
                self.constraints.append(Constraint(((atom, False),), False, form.position))
        self.effects = self._effects.effects
        self.sources = self._effects.sources()
        self.hides_something = bool(self.unknown) or len(self.sources) > self._effects.tossed
        """Whether it is uncertain in any way but by `probabilistic`."""

    def _flattened(self, items: Sequence[Node]) -> Iterator[Node]:
        for item in items:
            if isinstance(item, Form) and item.head == "and" and self._formulas.connective(item):
                yield from self._flattened(item.items[1:])
            else:
                yield item

    def _read(self, node: Node) -> None:
        if is_empty(node):
            return
        if isinstance(node, Word):
            self._report.expected("a fact in brackets", node)
            return
        head, parts = self._formulas.connective(node), node.items[1:]
        if head in ("oneof", "or"):
            if all(map(self._is_literal, parts)):
                self._constraint(node)
            elif head == "oneof" and self._lists_states(node):
                self._effects.read(node)
            else:
                self._compound.append((node, [self._formulas.condition(part, Place.INITIAL) for part in parts]))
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

    def _is_literal(self, node: Node) -> bool:
        head = self._formulas.connective(node) if isinstance(node, Form) else ""
        return all(map(self._is_literal, node.items[1:])) if isinstance(node, Form) and head == "not" else not head

    def _lists_states(self, form: Form) -> bool:
        """Whether it only joins literals, of atoms that are uncertain nowhere else.

        As in the 2008 conformant track, the atoms that an alternative leaves out are then false in it.
        """
        return self._only_joins(form) and all(self._mentions[atom] == 1 for atom in _spelt_atoms(form))

    def _only_joins(self, node: Node) -> bool:
        if isinstance(node, Form) and self._formulas.connective(node) in ("and", "oneof"):
            return all(map(self._only_joins, node.items[1:]))
        return self._is_literal(node)

    @cached_property
    def _mentions(self) -> Counter[tuple[str, ...]]:
        uncertain = (item for item in self._items if isinstance(item, Form) and item.head in ("unknown", "oneof", "or"))
        return Counter(atom for form in uncertain for atom in set(_spelt_atoms(form)))

    def _add_compound(self) -> tuple[Atom, ...]:
        """Comes last, when every object that a quantifier ranges over has been named."""
        constraints = Constraints(self._names)
        for form, alternatives in self._compound:
            try:
                constraints.add(alternatives, form.head == "oneof", form.position)
            except TooManyParts:
                self._report.error(form, f"the initial formulas go past the limit of {MOST_PARTS:,} parts here")
                return ()
        self.constraints += constraints.found
        self.unknown.update(constraints.atoms)
        self._names.provided.update(atom.predicate for atom in constraints.atoms)
        return tuple(constraints.parts)

    def _constraint(self, form: Form) -> None:
        if len(form.items) == 1:
            self._report.error(form, f"the initial conditions are contradictory: an empty {form} can never hold")
        elif len(form.items) == 2 and form.head == "oneof":
            self._report.warning(form, "this oneof has only one outcome, so it is certain")
        literals = tuple(dict.fromkeys(filter(None, map(self._literal, form.items[1:]))))
        if literals:
            self.unknown.update((atom, None) for atom, _ in literals)
            self.constraints.append(Constraint(literals, form.head == "oneof", form.position))
