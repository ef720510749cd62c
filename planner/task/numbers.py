"""Works out expressions. Nothing changes a function, so each has one value for the whole task, or none."""

import operator
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import reduce

from planner.errors import InputError, Position
from planner.language.model import Arithmetic, Atom, Comparison, Expression, Problem, expression_text, number_text
from planner.task.joins import Binding, bound, words_of

_OPERATIONS: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}
_RELATIONS: dict[str, Callable[[Fraction, Fraction], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}
# Far enough below the largest float that a plan's costs can still be added.
_LARGEST = 10**100


def functions_in(expression: Expression) -> Iterator[Atom]:
    if isinstance(expression, Atom):
        yield expression
    elif isinstance(expression, Arithmetic):
        for part in expression.parts:
            yield from functions_in(part)


class Numbers:
    def __init__(self, problem: Problem) -> None:
        self._stated = {words_of(function): (value, function.position) for function, value in problem.values.items()}

    def value(self, expression: Expression, binding: Binding) -> Fraction | None:
        """None if a function in it has no value, or it divides by zero."""
        if isinstance(expression, Atom):
            stated = self._stated.get(bound(expression, binding))
            return stated[0] if stated else None
        if not isinstance(expression, Arithmetic):
            return expression
        parts = [value for part in expression.parts if (value := self.value(part, binding)) is not None]
        if len(parts) < len(expression.parts) or (expression.operation == "/" and 0 in parts[1:]):
            return None
        return reduce(_OPERATIONS[expression.operation], parts)

    def compare(self, comparison: Comparison, binding: Binding) -> bool | None:
        """None if a side has no value. As in PDDL 2.1, neither the comparison nor its negation then holds."""
        left, right = self.value(comparison.left, binding), self.value(comparison.right, binding)
        return None if left is None or right is None else _RELATIONS[comparison.relation](left, right)

    def amount(self, expression: Expression, binding: Binding, what: str, position: Position) -> float:
        """A cost or a duration, which `what` says, or 0 if it has no value. Raises InputError if it is negative."""
        value = self.value(expression, binding) or Fraction(0)
        if 0 <= value < _LARGEST:
            return float(value)
        if isinstance(expression, Atom):
            position = self._stated[bound(expression, binding)][1]
        text = expression_text(expression, binding)
        if abs(value) >= _LARGEST:
            raise InputError.at(position, f"{what} must be from 0 to 1e100, but {text} is not")
        raise InputError.at(position, f"{what} cannot be negative, but {text} is {number_text(value)}")
