"""Finds in the user's text what a search has been busy with."""

from collections.abc import Iterator

from planner.errors import Position
from planner.language.model import And, Atom, Exists, Forall, Formula, KnowIf, Not, Or
from planner.task.task import Task


def operator_position(task: Task, name: str) -> Position | None:
    return next((operator.position for operator in task.problem.domain.operators if operator.name == name), None)


def goal_position(task: Task, atom: Atom) -> Position:
    """Of the atom in the goal, or else of one there with the same predicate."""
    written = [other for other in _atoms(task.problem.goal) if other.predicate == atom.predicate]
    return min(written, key=lambda other: other != atom).position if written else task.problem.position


def _atoms(formula: Formula) -> Iterator[Atom]:
    if isinstance(formula, Atom):
        yield formula
    elif isinstance(formula, KnowIf):
        yield formula.atom
    elif isinstance(formula, Not):
        yield from _atoms(formula.part)
    elif isinstance(formula, Forall | Exists):
        yield from _atoms(formula.body)
    elif isinstance(formula, And | Or):
        for part in formula.parts:
            yield from _atoms(part)
