"""Which steps are still to be performed, as the decisions are made."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from planner.plan.order import Order, members
from planner.plan.plan import Step

_Cases = frozenset[tuple[int, frozenset[tuple[int, str]]]]


class Progress(NamedTuple):
    """How far execution has come."""

    due: int
    """The steps still to be performed, as far as the decisions made so far say."""
    waiting: _Cases
    """Cases that name several decisions: the step, and the branches not yet taken."""
    gave_up: bool


class Control:
    def __init__(self, steps: Sequence[Step], order: Order, goals: bool = False) -> None:
        """`steps` are in the order's sequence. Goal steps fall due only if `goals`."""
        self._steps = steps
        self._ancestors = order.ancestors
        self._leads: dict[tuple[int, str], int] = defaultdict(int)
        self._future = [0] * len(self._steps)
        self.decisions = sum(1 << number for number, step in enumerate(self._steps) if step.kind == "decision")
        due, waiting = 0, []
        for number, step in reversed(list(enumerate(self._steps))):
            for case in step.when if step.kind != "start" and (goals or step.kind != "goal") else ():
                entries = [(order.index[name], branch) for name, branch in case.items()]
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
