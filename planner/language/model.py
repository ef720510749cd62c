"""Domains and problems, the same whatever dialect they were written in.

Names ignore case, so the reader gives each name one spelling, the author's first, and later stages compare
strings exactly. A variable starts with `?`. Everything keeps the order of the text: nothing may sort by name.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import field
from enum import Enum
from fractions import Fraction
from typing import Literal, TypeAlias
from unicodedata import normalize

from planner.errors import Position
from planner.records import record

NOWHERE = Position("")
OBJECT = "object"

Observability: TypeAlias = Literal["full", "partial"]
"""Whether the agent sees every outcome, or only what it observes."""


def fold(name: str) -> str:
    """The key under which two spellings are one name."""
    return name.lower() if name.isascii() else normalize("NFC", name.casefold())


class Dialect(Enum):
    CASSANDRA = "cassandra"
    PDDL = "pddl"


def ancestors(types: Mapping[str, Sequence[str]], kinds: Iterable[str]) -> list[str]:
    """These types, and all that are above them. `types` gives each one's parents, and may have a circle."""
    above = list(dict.fromkeys((*kinds, OBJECT)))
    for kind in above:
        above += [parent for parent in types.get(kind, ()) if parent not in above]
    return above


@record
class Variable:
    """Ranges over the objects of any of `types`. UCPOP's `(type ?x)` is read as a plain variable and a condition."""

    name: str
    types: tuple[str, ...] = (OBJECT,)


@record
class Atom:
    predicate: str
    arguments: tuple[str, ...] = ()
    position: Position = field(default=NOWHERE, compare=False, repr=False)

    def __str__(self) -> str:
        return f"({' '.join((self.predicate, *self.arguments))})"


@record
class Arithmetic:
    operation: str
    parts: tuple["Expression", ...]


Expression: TypeAlias = Fraction | Atom | Arithmetic
"""A number. An atom here is a function with its arguments, and nothing changes its value."""


def number_text(value: Fraction) -> str:
    """As a decimal where a short one is exact."""
    return str(value) if 10**12 % value.denominator or value.denominator == 1 else str(float(value))


def expression_text(expression: Expression, binding: Mapping[str, str]) -> str:
    if isinstance(expression, Arithmetic):
        return f"({' '.join([expression.operation, *(expression_text(part, binding) for part in expression.parts)])})"
    if isinstance(expression, Atom):
        return str(Atom(expression.predicate, tuple(binding.get(term, term) for term in expression.arguments)))
    return number_text(expression)


@record
class Comparison:
    relation: str
    left: Expression
    right: Expression
    position: Position = field(default=NOWHERE, compare=False, repr=False)


@record
class Equal:
    left: str
    right: str


@record
class KnowIf:
    """Only in preconditions and goals, and never under a negation."""

    atom: Atom


@record
class Unknown:
    """An unknown precondition (2.1.1). Only in the condition of an effect.

    A `oneof` inside `forall` is a separate source for each binding: `arguments` are those variables.
    """

    source: str
    outcome: str
    arguments: tuple[str, ...] = ()


@record
class Not:
    part: "Formula"


@record
class And:
    parts: tuple["Formula", ...] = ()


@record
class Or:
    parts: tuple["Formula", ...] = ()


@record
class Forall:
    variables: tuple[Variable, ...]
    body: "Formula"


@record
class Exists:
    variables: tuple[Variable, ...]
    body: "Formula"


Formula: TypeAlias = Atom | Equal | Comparison | KnowIf | Unknown | Not | And | Or | Forall | Exists


class EffectKind(Enum):
    ADD = "add"
    DELETE = "delete"
    OBSERVE = "observe"


@record
class Effect:
    """One postcondition, for every binding of `variables` in which the secondary precondition `condition` holds."""

    kind: EffectKind
    atom: Atom
    condition: Formula = And()
    variables: tuple[Variable, ...] = ()


@record
class Cost:
    """What a step costs, for every binding of `variables` in which `condition` holds."""

    amount: Expression
    condition: Formula = And()
    variables: tuple[Variable, ...] = ()


@record
class Source:
    """A source of uncertainty with all its outcomes, also those that change nothing. The name has no `?`."""

    name: str
    outcomes: tuple[str, ...]
    chances: tuple[Fraction, ...] = ()
    """One for each outcome, all above 0 and adding to 1. None at all if the text gives none."""

    @property
    def weights(self) -> tuple[float, ...]:
        """The chances, which are taken to be equal where none are given."""
        return tuple(map(float, self.chances)) or (1 / len(self.outcomes),) * len(self.outcomes)


@record
class Operator:
    name: str
    parameters: tuple[Variable, ...] = ()
    precondition: Formula = And()
    effects: tuple[Effect, ...] = ()
    sources: tuple[Source, ...] = ()
    position: Position = field(default=NOWHERE, compare=False, repr=False)
    costs: tuple[Cost, ...] = ()
    duration: Expression | None = None
    """Of a durative action, whose start and end are already made one. It is among the `costs` too."""


@record
class Rule:
    """A derived fact holds just when some rule for it has a body that does. `name` is the predicate."""

    name: str
    parameters: tuple[Variable, ...]
    body: Formula
    position: Position = field(default=NOWHERE, compare=False, repr=False)

    @property
    def head(self) -> Atom:
        return Atom(self.name, tuple(parameter.name for parameter in self.parameters), self.position)


@record
class Domain:
    name: str
    dialect: Dialect
    types: dict[str, tuple[str, ...]]
    """Each type's direct parents. `object` is above them all, listed or not."""
    constants: dict[str, tuple[str, ...]]
    """Each constant's types, with those that operators only mention."""
    predicates: dict[str, tuple[Variable, ...]]
    """Declared, or inferred from use."""
    operators: tuple[Operator, ...]
    position: Position = field(default=NOWHERE, compare=False, repr=False)
    rules: tuple[Rule, ...] = ()

    @property
    def derived(self) -> frozenset[str]:
        """The predicates that rules define. No effect and no initial condition names one."""
        return frozenset(rule.name for rule in self.rules)

    @property
    def durative(self) -> bool:
        return any(operator.duration is not None for operator in self.operators)

    @property
    def has_costs(self) -> bool:
        """If not, every action costs 1."""
        return any(operator.costs for operator in self.operators)


@record
class Constraint:
    """`(oneof ...)` in an initial state if `exactly_one`, else `(or ...)`. Each literal is an atom and its value."""

    literals: tuple[tuple[Atom, bool], ...]
    exactly_one: bool
    position: Position = field(default=NOWHERE, compare=False, repr=False)


@record
class Problem:
    name: str
    domain: Domain
    objects: dict[str, tuple[str, ...]]
    """Each object's types, with the domain's constants and those that are only mentioned."""
    facts: tuple[Atom, ...]
    """Stated as true. Such an atom is true even if `unknown` has it too."""
    goal: Formula
    """Closed: its free variables are under an `Exists`."""
    sources: tuple[Source, ...] = ()
    effects: tuple[Effect, ...] = ()
    """Cassandra's uncertain initial conditions: effects of the start step, applied to `facts`."""
    unknown: tuple[Atom, ...] = ()
    """Every atom that `unknown`, `oneof` or `or` names in a PDDL initial state."""
    constraints: tuple[Constraint, ...] = ()
    """A stated `(not A)` of an unknown atom is a constraint with one literal."""
    parts: tuple[Atom, ...] = ()
    """The atoms that stand, in `constraints`, for compound parts of a formula. They are no facts of the world."""
    values: dict[Atom, Fraction] = field(default_factory=dict)
    """The value of each function that has one."""
    fully_observable: bool = False
    position: Position = field(default=NOWHERE, compare=False, repr=False)
