"""Every way through a plan, as a graph without cycles whose paths are the orders and branches to be checked.

Orders that cannot fail unless a kept one does are left out, by the stubborn-set method: a step may go first unless
some step that could precede it is its rival. Where no unordered steps interfere, one order is left.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from planner.execution.program import Program
from planner.execution.rivals import Rivals
from planner.plan.order import members

_Cases = frozenset[tuple[int, frozenset[tuple[int, str]]]]


class Progress(NamedTuple):
    """How far execution has come."""

    due: int
    """The steps still to be performed, as far as the decisions made so far say."""
    waiting: _Cases
    """Cases that name several decisions: the step, and the branches not yet taken."""
    gave_up: bool


class Control:
    def __init__(self, program: Program) -> None:
        self._steps = program.steps
        self._ancestors = program.order.ancestors
        self._leads: dict[tuple[int, str], int] = defaultdict(int)
        self._future = [0] * len(self._steps)
        self.decisions = sum(1 << number for number, step in enumerate(self._steps) if step.kind == "decision")
        due, waiting = 0, []
        for number, step in reversed(list(enumerate(self._steps))):
            for case in step.when if step.kind not in ("start", "goal") else ():
                entries = [(program.order.index[name], branch) for name, branch in case.items()]
                for decision, _ in entries:
                    self._future[decision] |= 1 << number | self._future[number]
                if not entries:
                    due |= 1 << number
                elif len(entries) == 1:
                    self._leads[entries[0]] |= 1 << number
                else:
                    waiting.append((number, frozenset(entries)))
        self.start = Progress(due, frozenset(waiting), False)

    def possible(self, due: int) -> int:
        """The steps that may yet be performed."""
        for decision in members(due & self.decisions):
            due |= self._future[decision]
        return due

    def first(self, number: int, due: int) -> int:
        """A step that can be performed now: this one, or one that it must wait for."""
        return next(members(self._ancestors[number] & due), number)

    def after(self, progress: Progress, number: int, branches: Iterable[str] = ()) -> Progress:
        due, waiting = progress.due ^ 1 << number, progress.waiting
        taken = {(number, branch) for branch in branches}
        for entry in taken:
            due |= self._leads.get(entry, 0)
        if waiting and self._steps[number].kind == "decision":
            rest = [(step, entries - taken) for step, entries in waiting]
            for step, entries in rest:
                due |= (not entries) << step
            # A case that can no longer hold is dropped, or branches that rejoin would look different.
            alive = self.possible(due)
            waiting = frozenset(
                (step, entries)
                for step, entries in rest
                if not due >> step & 1 and all(alive >> decision & 1 for decision, _ in entries)
            )
        return Progress(due, waiting, progress.gave_up or self._steps[number].kind == "failure")


@dataclass(eq=False, slots=True)
class Node:
    progress: Progress
    moves: dict[int, list["Node"]] = field(default_factory=dict)
    """For each step that may come next, where it leads: one node for each rule of a decision that tests."""


def control_graph(program: Program, rivals: Rivals, tick: Callable[[], None]) -> list[Node]:
    """Each node comes before those that it leads to."""
    control, descendants = Control(program), program.order.descendants

    def stubborn(seed: int, due: int, possible: int) -> list[int]:
        chosen, seen = [seed], 1 << seed
        for number in chosen:
            for rival in members(rivals.of(number, possible) & ~descendants[number] & ~seen):
                if (first := control.first(rival, due)) not in chosen:
                    chosen.append(first)
                seen |= 1 << rival
        return chosen

    def next_steps(due: int) -> list[int]:
        possible = control.possible(due)
        fewest: list[int] = []
        # An open branch goes first: if other decisions came before its end, their branches would multiply.
        for number in chain(members(due & ~control.start.due), members(due & control.start.due)):
            chosen = stubborn(control.first(number, due), due, possible)
            if len(chosen) == 1:
                return chosen
            fewest = min(fewest or chosen, chosen, key=len)
        return fewest

    root = Node(control.start)
    nodes, todo = {root.progress: root}, [root]
    entering: dict[Node, int] = defaultdict(int)
    while todo:
        tick()
        node = todo.pop()
        for number in next_steps(node.progress.due):
            branches = [rule.branch for rule in program.steps[number].rules]
            node.moves[number] = []
            for taken in [[branch] for branch in branches] if number in program.rules else [branches]:
                progress = control.after(node.progress, number, taken)
                if progress not in nodes:
                    nodes[progress] = Node(progress)
                    todo.append(nodes[progress])
                node.moves[number].append(nodes[progress])
                entering[nodes[progress]] += 1
    ordered = [root]
    for node in ordered:
        for target in (target for targets in node.moves.values() for target in targets):
            entering[target] -= 1
            if not entering[target]:
                ordered.append(target)
    return ordered
