"""Reads numbers, and expressions over the functions that nothing changes."""

import re
from fractions import Fraction

from planner.language.model import Arithmetic, Atom, Expression
from planner.language.nodes import Form, Node, Word
from planner.language.reporting import Report
from planner.language.scopes import Scope
from planner.language.vocabulary import ARITHMETIC, TALLIES

# The bounds on length keep exact arithmetic quick, whatever the text holds.
_NUMBER = re.compile(
    r"[-+]?(?:\d{1,40}/(?!0+$)\d{1,40}|(?:\d{1,40}(?:\.\d{0,40})?|\.\d{1,40})(?:e[-+]?\d\d?)?)", re.ASCII
)


def number(node: Node) -> Fraction | None:
    """The value of a decimal or a fraction."""
    return Fraction(node.key) if isinstance(node, Word) and _NUMBER.fullmatch(node.key) else None


def chance(node: Node, report: Report) -> Fraction | None:
    value = number(node)
    if value is None or not 0 <= value <= 1:
        report.expected("a chance from 0 to 1, such as 0.25 or 1/4", node)
        return None
    return value


def function_name(node: Node) -> str:
    """A function without arguments may be written without brackets."""
    return node.head if isinstance(node, Form) else node.key


def function(node: Node, scope: Scope) -> Atom | None:
    """A function with its arguments. None after an error."""
    items = node.items if isinstance(node, Form) else [node]
    words = [item for item in items if isinstance(item, Word)]
    if not words or len(words) < len(items) or not words[0].is_name or words[0].text[0] in "+-.0123456789":
        scope.report.expected("a number, or a function such as (length ?from ?to)", node)
        return None
    name = scope.names.use_function(words[0], len(words) - 1)
    return Atom(name, tuple(scope.term(word)[0] for word in words[1:]), node.position)


def expression(node: Node, scope: Scope) -> Expression | None:
    """None after an error."""
    name = function_name(node)
    if (value := number(node)) is not None:
        return value
    if name == "#t":
        scope.report.refuse(node, "continuous effects")
    elif name in TALLIES:
        scope.report.refuse(node, "numeric fluents", "changes, so nothing may read it")
    elif isinstance(node, Form) and name in ARITHMETIC:
        parts = [expression(part, scope) for part in node.items[1:]]
        if name == "-" and len(parts) == 1:
            parts.insert(0, Fraction(0))
        if len(parts) < 2:
            scope.report.error(node, f"expected ({name} NUMBER NUMBER), but a part is missing")
        elif None not in parts:
            return Arithmetic(name, tuple(part for part in parts if part is not None))
    else:
        return function(node, scope)
    return None


def amount(node: Node, scope: Scope, what: str) -> Expression | None:
    """A cost or a duration, which `what` says."""
    found = expression(node, scope)
    if isinstance(found, Fraction) and found < 0:
        scope.report.error(node, f"{what} cannot be negative, but this one is {node}")
        return None
    return found
