"""Relaxed plans that hope for the best outcomes, but take no step that is known to risk a dead end.

A trap is a set of literals of which a state needs one to reach the goal. If an outcome makes none of them, its action
is safe only where one of them holds and survives it. That is one more precondition, which every strong cyclic plan
meets. So a goal that is out of reach still proves a dead end, and gives the next trap. These are the forbidden
state-action pairs of PRP (Muise, McIlraith and Beck 2012), put as clauses.
"""

from functools import cached_property
from itertools import product

from planner.belief.estimates.exclusions import exclusions
from planner.belief.estimates.relaxation import Relaxation
from planner.belief.estimates.relaxed_task import Derivation
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.visible import change_by
from planner.belief.worlds.world import World
from planner.task.conditions import FALSE, TRUE, Outcome
from planner.task.dependencies import made_by, settled
from planner.task.masks import literals_in, mask_of, opposite

# How many literals the learnt clauses may have together, beyond the size of the task. Each slows every estimate.
_SPARE_ROOM = 5000


class SafeRelaxation(Relaxation):
    def __init__(self, world: World) -> None:
        super().__init__(world, hopeful=True)
        self._numbers: dict[Operation, list[int]] = {}
        for number, rule in enumerate(self._rules):
            if rule.operation:
                self._numbers.setdefault(rule.operation, []).append(number)
        for operation, numbers in self._numbers.items():
            # An outcome that changes something else brings a branch that needs steps of its own.
            for number in numbers if operation.action.sources and numbers[1:] else ():
                self._costs[number] += 1
        self._room = self.size + _SPARE_ROOM
        self._clause_facts: dict[int, int] = {}
        self._clauses: dict[Operation, list[int]] = {}

    def avoid(self, trap: int) -> None:
        """Where the agent must look, only the search itself avoids traps."""
        if self._world.hidden or self._room <= 0:
            return
        for operation, possible, outcomes in self._risks:
            for made, lost in outcomes:
                if lost & trap and not made & trap and not (clause := trap & possible & ~lost) & operation.needs:
                    self._require(operation, clause)

    def _reluctance(self, fact: int) -> float:
        """Being elsewhere makes the best excuse, since it drops out of the clauses of the steps that are done here."""
        return 0.5 / len(self._users[fact]) - 1 if fact in self._exclusions else super()._reluctance(fact)

    def _require(self, operation: Operation, clause: int) -> None:
        clauses = self._clauses.setdefault(operation, [])
        if any(clause & other == other for other in clauses):
            return
        clauses.append(clause)
        if clause not in self._clause_facts:
            fact = self._clause_facts[clause] = self._new_fact()
            for literal in literals_in(clause):
                self._add(Derivation((literal,), (fact,), 0, None), [fact])
            self._room -= clause.bit_count()
        for number in self._numbers.get(operation, ()):
            self._add_need(number, self._clause_facts[clause])
            self._room -= 1

    @cached_property
    def _exclusions(self) -> dict[int, int]:
        return exclusions(self._world)

    @cached_property
    def _risks(self) -> list[tuple[Operation, int, set[tuple[int, int]]]]:
        """For each operation with outcomes: what can hold before it, and what each may make and is sure to undo."""
        risks = []
        for operation in self._world.operations:
            if sources := operation.action.sources:
                impossible = opposite(operation.needs)
                for literal in operation.literals:
                    impossible |= self._exclusions.get(literal, 0)
                outcomes = product(*(range(len(source.outcomes)) for source in sources))
                risks.append((operation, ~impossible, {_made_and_lost(operation, each) for each in outcomes}))
        return risks


def _made_and_lost(operation: Operation, outcomes: tuple[int, ...]) -> tuple[int, int]:
    def answer(leaf: object) -> bool | None:
        return outcomes[leaf.source] == leaf.outcome if isinstance(leaf, Outcome) else None

    effects = [(effect, settled(effect.condition, answer)) for effect in operation.action.effects]
    made = mask_of(made_by(effect) for effect, condition in effects if condition is not FALSE)
    _, sure = change_by([effect for effect, condition in effects if condition is TRUE])
    return made, opposite(sure) & ~made
