"""What an operator needs, before any variable is bound."""

from collections.abc import Iterator
from fractions import Fraction

from planner.language.formulas import conjunction, in_some_outcome, leaves_of
from planner.language.model import (
    And,
    Atom,
    Comparison,
    Cost,
    Effect,
    EffectKind,
    Equal,
    Forall,
    Formula,
    KnowIf,
    Not,
    Operator,
    Or,
    Rule,
    Unknown,
)
from planner.task.numbers import functions_in


def as_operator(rule: Rule) -> Operator:
    """For what can be reached, a rule is like an operator that adds its head."""
    return Operator(rule.name, rule.parameters, rule.body, (Effect(EffectKind.ADD, rule.head),), (), rule.position)


def terms_in(part: Formula | Effect | Cost) -> Iterator[str]:
    """The variables and objects that it names."""
    if isinstance(part, Effect | Cost):
        for atom in [part.atom] if isinstance(part, Effect) else functions_in(part.amount):
            yield from atom.arguments
        part = part.condition
    for leaf, _ in leaves_of(part):
        if isinstance(leaf, Atom | Unknown):
            yield from leaf.arguments
        elif isinstance(leaf, KnowIf):
            yield from leaf.atom.arguments
        elif isinstance(leaf, Equal):
            yield from (leaf.left, leaf.right)
        elif isinstance(leaf, Comparison):
            for atom in (*functions_in(leaf.left), *functions_in(leaf.right)):
                yield from atom.arguments


def performable(operator: Operator) -> Formula:
    """Its precondition, and that each cost which it may incur has a value."""
    valued: list[Formula] = []
    for cost in operator.costs:
        if not isinstance(cost.amount, Fraction):
            has_value: Formula = Comparison("=", cost.amount, cost.amount)
            if cost.condition != And():
                has_value = Or((Not(in_some_outcome(cost.condition)), has_value))
            valued.append(Forall(cost.variables, has_value) if cost.variables else has_value)
    return conjunction([operator.precondition, *valued]) if valued else operator.precondition


def required_parts(formula: Formula, value: bool) -> Iterator[tuple[Formula, bool]]:
    """The parts that the formula needs in any case to have this value, each with the value that it must have."""
    if isinstance(formula, Not):
        yield from required_parts(formula.part, not value)
    elif isinstance(formula, And | Or) and isinstance(formula, And) == value:
        for part in formula.parts:
            yield from required_parts(part, value)
    else:
        yield formula, value


def required_atoms(formula: Formula, value: bool = True) -> Iterator[Atom]:
    """Atoms that must be true for the formula to have this value."""
    return (part for part, sign in required_parts(formula, value) if sign and isinstance(part, Atom))
