"""Finds in the user's text what a search has been busy with."""

from planner.errors import Position
from planner.language.formulas import leaves_of
from planner.language.model import Atom, KnowIf
from planner.task.task import Task


def operator_position(task: Task, name: str) -> Position | None:
    return next((operator.position for operator in task.problem.domain.operators if operator.name == name), None)


def goal_position(task: Task, atom: Atom) -> Position:
    """Of the atom in the goal, or else of one there with the same predicate."""
    leaves = (leaf.atom if isinstance(leaf, KnowIf) else leaf for leaf, _ in leaves_of(task.problem.goal))
    written = [other for other in leaves if isinstance(other, Atom) and other.predicate == atom.predicate]
    return min(written, key=lambda other: other != atom).position if written else task.problem.position
