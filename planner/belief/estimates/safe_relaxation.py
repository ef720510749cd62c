"""Relaxed plans that hope for the best outcomes, but take no step that is known to risk a dead end.

A trap is a set of literals of which a state needs one to reach the goal. If an outcome makes none of them, its action
is safe only where one of them holds and survives it. That is one more precondition, which every strong cyclic plan
meets. So a goal that is out of reach still proves a dead end, and gives the next trap. These are the forbidden
state-action pairs of PRP (Muise, McIlraith and Beck 2012), put as clauses.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

from planner.belief.estimates.exclusions import exclusions
from planner.belief.estimates.relaxation import Estimate, Relaxation
from planner.belief.estimates.relaxed_task import Derivation
from planner.belief.estimates.results import Result, results_of
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import World
from planner.task.masks import literals_in, opposite

# How many literals the learnt clauses may have together, beyond the size of the task. Each slows every estimate.
_SPARE_ROOM = 5000
# How many steps a path may add to avoid one that needs precautions. Relaxed plans underrate those, since in them one
# spare tyre serves for ever.
_RISK = 20


class SafeRelaxation(Relaxation):
    def __init__(self, world: World) -> None:
        super().__init__(world, hopeful=True)
        self._numbers: dict[Operation, list[int]] = {}
        for number, rule in enumerate(self._rules):
            if rule.operation:
                self._numbers.setdefault(rule.operation, []).append(number)
        for operation, numbers in self._numbers.items():
            # An outcome that changes something else brings a branch that needs steps of its own.
            if operation.action.sources and len({effect.condition for effect in operation.action.effects}) > 1:
                for number in numbers:
                    self._costs[number] += 1
        self._room = self.size + _SPARE_ROOM
        self._clause_facts: dict[int, int] = {}
        self._clauses: dict[Operation, list[int]] = {}

    def avoid(self, trap: int) -> None:
        """Where the agent must look, only the search itself avoids traps."""
        if self._world.hidden or self._room <= 0:
            return
        for operation, possible, outcomes in self._risks:
            for outcome in outcomes:
                if outcome.at_risk & trap and (excuses := outcome.excuses(trap)) is not None:
                    clause = excuses & possible
                    if not clause & operation.needs:
                        self._require(operation, clause)

    def ways_to(self, literals: int) -> Iterator[Operation]:
        """The operations that may make the first of the literals."""
        for number in self._makers_of(literals.bit_length() - 1):
            if operation := self._rules[number].operation:
                yield operation

    def _relaxed_plan(self, target: Sequence[int]) -> Estimate:
        """The nearest subgoal comes first, so that following the plan makes a short tour."""
        return super()._relaxed_plan(sorted(target, key=self._cost.__getitem__))

    def _reluctance(self, fact: int) -> float:
        """Being elsewhere makes the best excuse, since it drops out of the clauses of the steps that are done here."""
        return 0.5 / len(self._users[fact]) - 1 if fact in self._exclusions else super()._reluctance(fact)

    def _require(self, operation: Operation, clause: int) -> None:
        clauses = self._clauses.setdefault(operation, [])
        if any(clause & other == other for other in clauses):
            return
        for number in () if clauses else self._numbers.get(operation, ()):
            self._costs[number] += _RISK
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
    def _risks(self) -> list[tuple[Operation, int, set[Result]]]:
        """For each operation with outcomes: what can hold before it, and what each outcome does."""
        risks = []
        for operation in self._world.operations:
            if operation.action.sources:
                impossible = opposite(operation.needs)
                for literal in operation.literals:
                    impossible |= self._exclusions.get(literal, 0)
                risks.append((operation, ~impossible, results_of(operation.action)))
        return risks
