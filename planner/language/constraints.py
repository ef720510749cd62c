"""Turns any formula under an initial `oneof` or `or` into constraints on literals.

Each compound part gets an atom of its own, with constraints that make it true just when the part is (Tseitin 1968).
The stated atoms fix its value, so the number of initial states stays the same.
"""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import TypeAlias

from planner.errors import Position
from planner.language.model import And, Atom, Constraint, Equal, Exists, Forall, Formula, Not, Or, Variable
from planner.language.names import Names

MOST_PARTS = 100_000

Literal: TypeAlias = tuple[Atom, bool]


class TooManyParts(Exception):
    pass


class Constraints:
    def __init__(self, names: Names) -> None:
        self._names = names
        self._left = MOST_PARTS
        self.found: list[Constraint] = []
        self.atoms: dict[Atom, None] = {}
        """The atoms that the formulas name."""
        self.parts: dict[Atom, None] = {}
        """The atoms that stand for compound parts. Each reads as its part."""

    def add(self, alternatives: Sequence[Formula], exactly_one: bool, position: Position) -> None:
        literals = tuple(dict.fromkeys(self._literal(each, {}, position) for each in alternatives))
        self.found.append(Constraint(literals, exactly_one, position))

    def _literal(self, formula: Formula, binding: dict[str, str], position: Position) -> Literal:
        self._left -= 1
        if self._left < 0:
            raise TooManyParts
        match formula:
            case Atom(predicate, arguments):
                atom = Atom(predicate, tuple(binding.get(term, term) for term in arguments), formula.position)
                self.atoms[atom] = None
                return atom, True
            case Not(part):
                atom, value = self._literal(part, binding, position)
                return atom, not value
            case And(parts) | Or(parts):
                literals = [self._literal(part, binding, position) for part in parts]
            case Forall(variables, body) | Exists(variables, body):
                literals = [self._literal(body, binding | case, position) for case in self._cases(variables)]
            case Equal(left, right):
                return self._part([], True, position)[0], binding.get(left, left) == binding.get(right, right)
            case _:
                raise AssertionError(f"{formula} cannot stand in the initial conditions")
        return self._part(literals, isinstance(formula, And | Forall), position)

    def _cases(self, variables: Sequence[Variable]) -> Iterator[dict[str, str]]:
        names = self._names
        types = {name: set().union(*map(names.ancestors, kinds)) for name, kinds in names.objects.items()}
        ranges = ([name for name in types if not types[name].isdisjoint(each.types)] for each in variables)
        return ({each.name: name for each, name in zip(variables, case, strict=True)} for case in product(*ranges))

    def _part(self, literals: Sequence[Literal], is_and: bool, position: Position) -> Literal:
        if len(literals) == 1:
            return literals[0]
        texts = tuple(str(atom) if value else f"(not {atom})" for atom, value in literals)
        part = Atom(":and" if is_and else ":or", texts, position)
        if part not in self.parts:
            self.parts[part] = None
            # An `or` is false just when all of its parts are, so it is an `and` with every sign turned.
            clauses: list[tuple[Literal, ...]] = [
                ((atom, value == is_and), (part, not is_and)) for atom, value in literals
            ]
            clauses.append((*((atom, value != is_and) for atom, value in literals), (part, is_and)))
            self.found += [Constraint(clause, False, position) for clause in clauses]
        return part, True
