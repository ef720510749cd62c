"""The world of an agent that sees everything: a belief is one state."""

from collections.abc import Sequence
from itertools import product

from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Belief, Branch, Choice, Node, World
from planner.language.model import EffectKind
from planner.task.conditions import TRUE
from planner.task.masks import literals_in, support
from planner.task.task import GroundEffect, Task

Change = tuple[int, int]
"""The literals of the atoms that are written, and those of them that hold afterwards."""


def change_by(effects: Sequence[GroundEffect]) -> Change:
    added = deleted = 0
    for effect in effects:
        if effect.kind is EffectKind.ADD:
            added |= 1 << 2 * effect.atom
        elif effect.kind is EffectKind.DELETE:
            deleted |= 1 << 2 * effect.atom
    return 3 * (added | deleted), added | (deleted & ~added) << 1


class VisibleWorld(World):
    def __init__(self, task: Task) -> None:
        super().__init__(task, frozenset())
        self.before_start = Belief(self.stated)
        self._changes: dict[tuple[Operation, int], list[Change]] = {}

    def allows(self, belief: Belief, operation: Operation) -> bool:
        needs = operation.needs
        return needs & belief.known == needs and (
            operation.rest is TRUE or support(operation.rest, belief.known) is not None
        )

    def branches(self, belief: Belief, operation: Operation, choices: Sequence[Choice] = ()) -> Sequence[Branch]:
        states = self._states(belief, operation)
        if len(states) == 1 and not choices:
            return [Branch(0, Belief(states[0]))]
        differing = 0
        for state in states:
            differing |= state ^ states[0]
        return [
            Branch(state & differing, Belief(state))
            for state in states
            if not (choices and any(test & state == test for test, _ in choices))
        ]

    def all_branches(self, belief: Belief, operation: Operation) -> Sequence[Branch]:
        return self.branches(belief, operation)

    def widened(self, belief: Belief, operation: Operation, choice: Choice) -> int:
        test, need = choice.test, choice.node.need
        unfit = [state for state in self._states(belief, operation) if need & state != need]
        for literal in sorted(literals_in(test), key=lambda literal: (need >> literal & 1, ~literal & 1)):
            wider = test ^ 1 << literal
            if not any(wider & state == wider for state in unfit):
                test = wider
        return test

    def node(self, belief: Belief, operation: Operation, choices: Sequence[Choice]) -> Node:
        need = operation.needs | (support(operation.rest, belief.known) or 0) | belief.known & operation.reads
        for written, made in self.outcomes(belief, operation):
            state = belief.known & ~written | made
            for test, node in choices:
                if test & state == test:
                    need |= (test | node.need) & ~written
                else:
                    # The rule must go on failing: one of the literals that it tests stays false.
                    false = test & ~state
                    if not false & written:
                        need |= 1 << (false.bit_length() - 1 ^ 1)
        return Node(operation, tuple(choices), need)

    def outcomes(self, belief: Belief, operation: Operation) -> list[Change]:
        """What each combination of outcomes changes."""
        key = (operation, belief.known & operation.reads)
        changes = self._changes.get(key)
        if changes is None:
            action = operation.action
            changes = self._changes[key] = [
                change_by([e for e in action.effects if support(e.condition, belief.known, outcomes) is not None])
                for outcomes in product(*(range(len(source.outcomes)) for source in action.sources))
            ]
        return changes

    def _states(self, belief: Belief, operation: Operation) -> list[int]:
        known = belief.known
        return list(dict.fromkeys([known & ~written | made for written, made in self.outcomes(belief, operation)]))
