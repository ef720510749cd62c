"""Reads an initial state: facts, Cassandra's uncertain conditions, and PDDL's constraints."""

from collections.abc import Sequence

from planner.language.effects import COSTS_IGNORED, Effects
from planner.language.formulas import Formulas
from planner.language.lists import is_empty, is_number
from planner.language.model import Atom, Constraint, EffectKind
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
        for item in items:
            self._read(item)
        for atom, form in self._denied.items():
            if atom in self.facts:
                self._report.error(form, f"the initial conditions are contradictory: {atom} is both true and false")
            elif atom in self.unknown:
                self.constraints.append(Constraint(((atom, False),), False, form.position))
        self.effects = tuple(self._effects.effects)
        self.sources = self._effects.sources()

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
        elif head in ("when", "forall"):
            before = len(self._effects.effects)
            self._effects.read(node)
            if any(effect.kind is EffectKind.OBSERVE for effect in self._effects.effects[before:]):
                self._report.error(node, "know-if cannot stand in the initial conditions")
        elif head == "=" and len(parts) == 2 and is_number(parts[1]):
            # Any use of a number but as a cost is refused where it is used.
            self._report.once("note", node, COSTS_IGNORED)
        elif literal := self._literal(node):
            if literal[1]:
                self.facts[literal[0]] = None
            else:
                self._denied.setdefault(literal[0], node)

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
