"""Reads the tree of partial plans in the planning process, a few rows at a time."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from cassandra_gui.planning.session import Session
from planner.plan.plan import Plan
from planner.planspace.search.tree import Node, SearchTree, Summary

Filter: TypeAlias = Literal["all", "solution", "visited", "new-steps"]

_MOST_CHILDREN = 60
_MOST_LEVELS = 6
"""Deeper rows would be indented out of sight, so an excerpt starts this far above the node that it is about."""
_MOST_ROWS = 400


@dataclass(frozen=True)
class Rows:
    nodes: tuple[Node, ...]
    left_out: int = 0


@dataclass(frozen=True)
class Excerpt:
    """The rows that lead to one node."""

    top: Rows
    below: dict[int, Rows]
    path: tuple[int, ...]
    """From the root to that node."""
    above: Node | None = None
    """The ancestor next above the top rows, unless they are the root."""
    flat: bool = False


@dataclass(frozen=True)
class Look:
    node: Node
    plan: Plan
    parent: Plan | None
    path: tuple[int, ...]


def _tree(session: Session) -> SearchTree | None:
    engine = session.run.search.plan_space if session.run else None
    return engine.tree if engine else None


def excerpt(session: Session, only: Filter, focus: int | None) -> Excerpt | None:
    """With no focus, it leads to where the search is. None if there was no plan-space search."""
    tree, latest = _tree(session), session.run.node if session.run else None
    if tree is None or latest is None:
        return None
    path = tree.path(latest if focus is None else focus)
    if only == "solution":
        path = tree.path(next((end for end in tree.solutions if path[-1] in tree.path(end)), latest))
        return Excerpt(Rows(tuple(map(tree.node, path[-_MOST_ROWS:]))), {}, path, flat=True)
    line = [node for node in map(tree.node, path) if only != "new-steps" or node.added_step or node.parent is None]
    above = line[-_MOST_LEVELS - 1] if len(line) > _MOST_LEVELS else None
    line = line[-_MOST_LEVELS:]
    below = {node.id: _rows(tree, node.id, only, path) for node in line}
    return Excerpt(Rows((line[0],)), below, path, above)


def children(session: Session, only: Filter, node: int) -> Rows:
    tree = _tree(session)
    return _rows(tree, node, only, ()) if tree else Rows(())


def look(session: Session, number: int) -> Look | None:
    tree = _tree(session)
    if tree is None or number >= len(tree):
        return None
    node = tree.node(number)
    return Look(node, tree.plan(number), None if node.parent is None else tree.plan(node.parent), tree.path(number))


def summary(session: Session) -> Summary | None:
    tree = _tree(session)
    return tree.summary() if tree else None


def _rows(tree: SearchTree, parent: int, only: Filter, path: tuple[int, ...]) -> Rows:
    found = tree.children(parent, only)
    shown = [*found[:_MOST_CHILDREN], *set(found[_MOST_CHILDREN:]).intersection(path)]
    return Rows(tuple(map(tree.node, shown)), len(found) - len(shown))
