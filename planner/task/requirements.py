"""What an operator needs, before any variable is bound."""

from collections.abc import Iterator
from fractions import Fraction

from planner.language.model import And, Atom, Comparison, Exists, Forall, Formula, Not, Operator, Or, Unknown


def performable(operator: Operator) -> Formula:
    """Its precondition, and that each cost which it may incur has a value."""
    valued: list[Formula] = []
    for cost in operator.costs:
        if not isinstance(cost.amount, Fraction):
            has_value: Formula = Comparison("=", cost.amount, cost.amount)
            if cost.condition != And():
                has_value = Or((Not(_in_some_outcome(cost.condition)), has_value))
            valued.append(Forall(cost.variables, has_value) if cost.variables else has_value)
    return And((operator.precondition, *valued)) if valued else operator.precondition


def _in_some_outcome(formula: Formula, value: bool = True) -> Formula:
    """The formula, with each unknown precondition turning out as would give it this value."""
    match formula:
        case Unknown():
            return And() if value else Or()
        case Not(part):
            return Not(_in_some_outcome(part, not value))
        case And(parts) | Or(parts):
            return type(formula)(tuple(_in_some_outcome(part, value) for part in parts))
        case Forall(variables, body) | Exists(variables, body):
            return type(formula)(variables, _in_some_outcome(body, value))
    return formula


def required_atoms(formula: Formula, value: bool = True) -> Iterator[Atom]:
    """Atoms that must be true for the formula to have this value."""
    if isinstance(formula, Atom):
        if value:
            yield formula
    elif isinstance(formula, Not):
        yield from required_atoms(formula.part, not value)
    elif isinstance(formula, And | Or) and isinstance(formula, And) == value:
        for part in formula.parts:
            yield from required_atoms(part, value)
