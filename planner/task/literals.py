"""Reads literals as plans write them: `(p a)` or `(not (p a))`."""

import re

from planner.language.model import fold
from planner.task.conditions import FALSE, TRUE, Condition, literal_of
from planner.task.task import Task

_LITERAL = re.compile(r"\s*(\(\s*:?not\s*)?\(([^()]+)\)(?(1)\s*\))\s*", re.IGNORECASE)


def parse_literal(text: str) -> tuple[str, bool]:
    """The atom, as `(p a)`, and the value that the literal gives it. Raises ValueError."""
    found = _LITERAL.fullmatch(text)
    if not found or not found[2].split():
        raise ValueError(f"{text} is not a literal such as (p a) or (not (p a))")
    return f"({' '.join(found[2].split())})", not found[1]


def read_literal(text: str, task: Task) -> Condition | None:
    """None if the text is no literal."""
    try:
        name, value = parse_literal(text)
    except ValueError:
        return None
    words = name[1:-1].split()
    if (atom := task.atom_number(words)) is not None:
        return literal_of(atom, value)
    key = list(map(fold, words))
    stated = any([fold(word) for word in (fact.predicate, *fact.arguments)] == key for fact in task.problem.facts)
    return TRUE if stated == value else FALSE
