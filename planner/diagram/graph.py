"""A plan as a networkx graph of what is to be drawn.

Nodes are Parts, added in an order in which the steps can be performed. A step's node has `step`; any other has `rows`.
Each edge has an `arrow`.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import networkx

from planner.diagram.branches import Branches
from planner.diagram.cards import fold_words
from planner.diagram.drawing import ArrowKind, Branch, Detail, Rows
from planner.diagram.parts import Part, step_part
from planner.diagram.questions import answer_with_share

if TYPE_CHECKING:
    Graph: TypeAlias = networkx.MultiDiGraph[Part]
else:
    Graph = networkx.MultiDiGraph

_FEW_WHILE_GROWING = 45
_FEW_MORE = 8
"""A finished plan shows all its links unasked only if that adds no more arrows than this."""


class Arrow(NamedTuple):
    kind: ArrowKind
    parts: tuple[Part, ...]
    ends: tuple[str, ...]
    rows: Rows = ()
    """What is written on it."""
    spine: bool = True
    """No other path implies it, so it should run straight."""


def arrows(graph: Graph) -> Iterator[tuple[Part, Part, Arrow]]:
    """Each with its tail and its head."""
    return ((tail, head, data["arrow"]) for tail, head, data in graph.edges(data=True))


def fitting_detail(branches: Branches) -> Detail:
    plan = branches.plan
    pairs = {(link.producer, link.consumer) for link in plan.links if branches.steps[link.producer].kind != "start"}
    if plan.status == "incomplete":
        return "links" if len(pairs) <= _FEW_WHILE_GROWING else "order"
    return "links" if len(pairs.difference(branches.order.reduced())) <= _FEW_MORE else "order"


def plan_graph(branches: Branches, detail: Detail, opened: frozenset[Branch]) -> Graph:
    return _Builder(branches, detail, opened).graph


class _Builder:
    def __init__(self, branches: Branches, detail: Detail, opened: frozenset[Branch]) -> None:
        self.graph = Graph()
        self._branches = branches
        self._plan = branches.plan
        self._visible = branches.visible(opened)
        self._folds: dict[str, Part] = {}
        self._joined: set[tuple[Part, Part]] = set()
        shown = [name for name in branches.order.sequence if name in self._visible]
        for name in shown:
            self.graph.add_node(step_part(name), step=branches.steps[name])
            for branch in branches.of.get(name, ()):
                if branch not in opened:
                    self._add_fold(branch)
        for name in shown:
            for branch in branches.of.get(name, ()):
                self._add_branch(branch)
        reduced = dict.fromkeys(branches.order.reduced())
        self._add_unsafe_links()
        self._add_links(detail, reduced)
        self._add_orderings(reduced)
        self._add_open_conditions()
        self._add_ways_back()

    def _join(self, tail: Part, head: Part, arrow: Arrow) -> None:
        self._joined.add((tail, head))
        self.graph.add_edge(tail, head, arrow=arrow)

    def _add_fold(self, branch: Branch) -> None:
        if hidden := self._branches.beyond(branch, self._visible):
            fold = Part("fold", *branch)
            self.graph.add_node(fold, rows=((fold, fold_words([self._branches.steps[name] for name in hidden])),))
            self._folds = dict.fromkeys(hidden, fold) | self._folds

    def _add_branch(self, branch: Branch) -> None:
        part, fold = Part("branch", *branch), Part("fold", *branch)
        firsts = [name for name in self._branches.first_steps(branch) if name in self._visible and name != part.step]
        words = answer_with_share(self._branches.steps[part.step], part.other)
        for head in [fold] if fold in self.graph else map(step_part, firsts):
            self._join(step_part(part.step), head, Arrow("branch", (part,), (part.step, head.step), ((part, words),)))

    def _add_ways_back(self) -> None:
        """One that is folded away leaves from its fold."""
        for step in self._plan.steps:
            tail = step_part(step.id) if step.id in self._visible else self._folds.get(step.id)
            if step.kind == "again" and step.back_to in self._visible and tail is not None:
                head, ends = step_part(step.back_to), (tail.step, step.back_to)
                if (tail, head) not in self._joined and tail != head:
                    self._join(tail, head, Arrow("again", (Part("next", step.id, step.back_to),), ends, spine=False))

    def _add_unsafe_links(self) -> None:
        threats: dict[tuple[int, str], list[Part]] = {}
        for number, unsafe in enumerate(self._plan.unsafe_links):
            threats.setdefault((unsafe.link, unsafe.threat), []).append(Part("unsafe", index=number))
        marks: dict[int, Part] = {}
        for (number, threat), parts in threats.items():
            link = self._plan.links[number]
            ends = (link.producer, link.consumer)
            if not self._visible.issuperset((*ends, threat)):
                continue
            if number not in marks:
                mark = marks[number] = parts[0]
                self.graph.add_node(mark, rows=((mark, link.condition),))
                arrow = Arrow("link", (Part("link", index=number),), ends, spine=False)
                self._join(step_part(link.producer), mark, arrow)
                self._join(mark, step_part(link.consumer), arrow)
                self._joined.add((step_part(link.producer), step_part(link.consumer)))
            self._join(step_part(threat), marks[number], Arrow("threat", tuple(parts), (threat, *ends), spine=False))
        self._unsafe = set(marks)

    def _add_links(self, detail: Detail, reduced: dict[tuple[str, str], None]) -> None:
        bundles: dict[tuple[str, str], list[tuple[Part, str]]] = {}
        for number, link in enumerate(self._plan.links):
            in_sight = link.producer in self._visible and link.consumer in self._visible
            if in_sight and number not in self._unsafe and not link.carried:
                row = (Part("link", index=number), link.condition)
                bundles.setdefault((link.producer, link.consumer), []).append(row)
        for pair, rows in bundles.items():
            initial = self._branches.steps[pair[0]].kind == "start"
            if pair[0] != pair[1] and (pair in reduced or (detail != "order" and not initial)):
                written = tuple(rows) if detail == "conditions" and not initial else ()
                arrow = Arrow("link", tuple(part for part, _ in rows), pair, written, pair in reduced)
                self._join(step_part(pair[0]), step_part(pair[1]), arrow)

    def _add_orderings(self, reduced: dict[tuple[str, str], None]) -> None:
        for before, after in reduced:
            tail = step_part(before) if before in self._visible else self._folds.get(before)
            if after in self._visible and tail is not None and (tail, step_part(after)) not in self._joined:
                self._join(tail, step_part(after), Arrow("order", (Part("order", before, after),), (before, after)))

    def _add_open_conditions(self) -> None:
        stubs: dict[str, list[tuple[Part, str]]] = {}
        for number, flaw in enumerate(self._plan.open_conditions):
            if flaw.step in self._visible:
                stubs.setdefault(flaw.step, []).append((Part("open", index=number), flaw.condition))
        for name, rows in stubs.items():
            parts = tuple(part for part, _ in rows)
            self.graph.add_node(parts[0], rows=tuple(rows))
            self._join(parts[0], step_part(name), Arrow("open", parts, (name,), spine=False))
