"""The record of a search. It keeps a few numbers a node, and rebuilds a node's plan and words when they are wanted."""

from array import array
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from math import inf
from typing import Literal

from planner.engine import Reason
from planner.plan.plan import Plan
from planner.planspace.partial.elements import Open, Threat
from planner.planspace.partial.plan import DeadEnd, PartialPlan
from planner.planspace.publishing import finished_ids, published
from planner.planspace.refinements.establish import NewStep
from planner.planspace.refinements.refining import Flaw, Refinement, Route, flaws, refined, refinements
from planner.planspace.search.citations import cite_flaw, cite_refinement
from planner.planspace.wording import Names, describe_flaw, describe_refinement, flaw_topic
from planner.plurals import counted
from planner.records import record

_NONE = -1
_VISITED, _ADDED_STEP, _ON_SOLUTION_PATH = 1, 2, 4


@record
class Node:
    id: int
    parent: int | None
    children: tuple[int, ...]
    depth: int
    flaw: str
    """The flaw of its parent that it repairs."""
    refinement: str
    rank: float
    visited: bool
    on_solution_path: bool
    added_step: bool
    dead_end: str
    """Why the search goes no further from here, if it does not."""


@record
class Spending:
    name: str
    plans: int


@record
class Summary:
    flaws: tuple[Spending, ...]
    operators: tuple[Spending, ...]


class SearchTree:
    """Node 0 is the root. Each strategy that the search runs gives it children of its own."""

    def __init__(self, root: PartialPlan, rank: float) -> None:
        self.solutions: list[int] = []
        self._root = root
        self._parent = array("i", [_NONE])
        self._flaw = array("i", [0])
        self._choice = array("i", [0])
        self._next_flaw = array("i", [_NONE])
        self._first_child = array("i", [_NONE])
        self._sibling = array("i", [_NONE])
        self._rank = array("f", [rank])
        self._marks = bytearray(1)
        self._dead_ends: dict[int, str] = {}
        self._by_flaw: Counter[str] = Counter()
        self._by_operator: Counter[str] = Counter()
        self._finished_ids: dict[int, dict[int, str]] = {}
        self._rebuilt = lru_cache(maxsize=2048)(self._rebuild)

    def __len__(self) -> int:
        return len(self._parent)

    def node(self, node: int, names: Names = str) -> Node:
        path, marks = self.path(node), self._marks[node]
        flaw_text = refinement_text = ""
        if node:
            before, flaw, refinement = self._move(node, self._partial(path[-2]))
            flaw_text = describe_flaw(before, flaw, names)
            refinement_text = describe_refinement(before, refinement, self._rebuilt(node), names)
        return Node(
            id=node,
            parent=path[-2] if node else None,
            children=self.children(node),
            depth=len(path) - 1,
            flaw=flaw_text,
            refinement=refinement_text,
            rank=self._rank[node],
            visited=bool(marks & _VISITED),
            on_solution_path=bool(marks & _ON_SOLUTION_PATH),
            added_step=bool(marks & _ADDED_STEP),
            dead_end=self._dead_ends.get(node, ""),
        )

    def account(self, node: int, names: Names = str) -> tuple[Reason, ...]:
        """How the search came to the node and what it did with it, with the lines of Figures 13 to 15 that applied."""
        plan, lines = self._partial(node), []
        if node:
            before, flaw, refinement = self._move(node, self._partial(self._parent[node]))
            operator = refinement.schema.actions[0].operator if isinstance(refinement, NewStep) else None
            text = f"{cite_refinement(refinement)}. It repairs: {describe_flaw(before, flaw, names)}."
            lines.append(Reason(text, operator.position if operator else None))
        if self._next_flaw[node] != _NONE:
            flaw = flaws(plan)[self._next_flaw[node]]
            ways = counted(len(refinements(plan, flaw)), "refinement")
            lines.append(Reason(f"{cite_flaw(flaw)}. Next flaw, with {ways}: {describe_flaw(plan, flaw, names)}."))
        elif node in self.solutions:
            lines.append(Reason("Figure 13, step 2. It has no flaw, so it is complete."))
        return tuple(lines)

    def solution_near(self, node: int) -> tuple[int, int] | None:
        """The place among `solutions` of the one whose path the node's leaves last, and the node where it does."""
        path = self.path(node)
        shared = [len(set(path).intersection(self.path(end))) for end in self.solutions]
        return (shared.index(max(shared)), path[max(shared) - 1]) if shared else None

    def names(self, node: int, renamings: Sequence[Mapping[str, str]]) -> Names:
        """Steps go by their ids in the finished plan, once there is one. Those that it never had come after them.

        `renamings` has, for each solution, what simplifying made of its ids.
        """
        if (near := self.solution_near(node)) is None:
            return str
        place, fork = near
        if place not in self._finished_ids:
            self._finished_ids[place] = finished_ids(self._partial(self.solutions[place]))
        ids, shared = self._finished_ids[place], len(self._partial(fork).steps)
        renaming = renamings[place] if place < len(renamings) else {}
        kept = {step: renaming.get(name, name) for step, name in ids.items() if step < shared}
        return lambda step: kept.get(step) or str(len(ids) + step - sum(other < step for other in kept))

    def obstacle(self, node: int) -> tuple[str, int | None] | None:
        """The flaw that the search took up there, and a literal of the goal for whose sake it must be repaired."""
        if self._next_flaw[node] == _NONE:
            return None
        plan = self._partial(node)
        flaw = flaws(plan)[self._next_flaw[node]]
        need = flaw if isinstance(flaw, Open) else flaw.link.need if isinstance(flaw, Threat) else None
        while need is not None and not plan.goals >> need.step & 1:
            supplied = need.serves or next((link for link in plan.links if link.producer == need.step), None)
            need = supplied.need if supplied else None
        goal = need.condition if need is not None and isinstance(need.condition, int) and need.condition >= 0 else None
        return describe_flaw(plan, flaw), goal

    def added_step(self, node: int) -> bool:
        return bool(self._marks[node] & _ADDED_STEP)

    def path(self, node: int) -> tuple[int, ...]:
        path = [node]
        while path[-1]:
            path.append(self._parent[path[-1]])
        return tuple(reversed(path))

    def children(self, node: int, only: Literal["all", "solution", "visited", "new-steps"] = "all") -> tuple[int, ...]:
        """With "new-steps", the nearest descendants that added a step."""
        wanted = {"all": 0, "solution": _ON_SOLUTION_PATH, "visited": _VISITED, "new-steps": _ADDED_STEP}[only]
        found, parents = [], [node]
        while parents:
            child = self._first_child[parents.pop()]
            while child != _NONE:
                if self._marks[child] & wanted == wanted:
                    found.append(child)
                elif wanted == _ADDED_STEP:
                    parents.append(child)
                child = self._sibling[child]
        return tuple(sorted(found))

    def plan(self, node: int, names: Names = str) -> Plan:
        """For a refinement that was inconsistent, the plan that it was tried on."""
        return published(self._partial(node), names)

    def route(self, node: int) -> Route:
        path = self.path(node)
        moves = tuple((self._flaw[other], self._choice[other]) for other in path[1:])
        return moves if self._partial(node) is self._rebuilt(node) else moves[:-1]

    def summary(self, most: int = 10) -> Summary:
        """The flaws and operators for which the most partial plans were generated."""
        spent = (
            [Spending(*pair) for pair in counts.most_common(most)] for counts in (self._by_flaw, self._by_operator)
        )
        return Summary(*map(tuple, spent))

    def add(self, parent: int, flaw: int, choice: int, refinement: Refinement, rank: float, added_step: bool) -> int:
        node = len(self._parent)
        self._parent.append(parent)
        self._flaw.append(flaw)
        self._choice.append(choice)
        self._next_flaw.append(_NONE)
        self._first_child.append(_NONE)
        self._sibling.append(self._first_child[parent])
        self._first_child[parent] = node
        self._rank.append(rank)
        self._marks.append(_ADDED_STEP if added_step else 0)
        if isinstance(refinement, NewStep):
            self._by_operator[refinement.schema.actions[0].operator.name] += 1
        return node

    def visit(self, node: int, plan: PartialPlan, flaw: int | None, children: int) -> None:
        """`flaw` is a place among the plan's flaws."""
        self._marks[node] |= _VISITED
        if flaw is not None:
            self._next_flaw[node] = flaw
            self._by_flaw[flaw_topic(plan, flaws(plan)[flaw])] += children

    def abandon(self, node: int, reason: str) -> None:
        self._dead_ends[node] = reason
        if not self._marks[node] & _VISITED:
            self._rank[node] = inf

    def solve(self, node: int) -> None:
        self.solutions.append(node)
        for other in self.path(node):
            self._marks[other] |= _ON_SOLUTION_PATH

    def _partial(self, node: int) -> PartialPlan:
        """From the root down, so that the recursion stays shallow."""
        plan = self._root
        for other in self.path(node):
            plan = self._rebuilt(other) or plan
        return plan

    def _rebuild(self, node: int) -> PartialPlan | None:
        if not node:
            return self._root
        parent = self._rebuilt(self._parent[node])
        assert parent
        try:
            return refined(parent, self._move(node, parent)[2])
        except DeadEnd:
            return None

    def _move(self, node: int, parent: PartialPlan) -> tuple[PartialPlan, Flaw, Refinement]:
        flaw = flaws(parent)[self._flaw[node]]
        return parent, flaw, refinements(parent, flaw)[self._choice[node]]
