"""Beliefs, the nodes of a plan, and what the search asks of the world that they are in."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from planner.belief.worlds.operations import Operation, idle, useful_operations
from planner.errors import LimitReached
from planner.language.model import EffectKind
from planner.task.conditions import TRUE
from planner.task.dependencies import made_by, relied_on, stated_literals
from planner.task.masks import either_way, literals_in, mask_of
from planner.task.task import Task

if TYPE_CHECKING:
    from oxidd.bdd import BDDFunction

_MANY_BRANCHES = 2048


class Belief(NamedTuple):
    known: int
    """The literals that hold in every state that is still possible."""
    states: "BDDFunction | None" = None
    """Those states, over the hidden atoms, if the task has any."""
    views: "tuple[BDDFunction, ...]" = ()
    """Parts of `states` that the agent can tell apart, but that no decision-rule can. Mostly there are none."""


class Branch(NamedTuple):
    test: int
    """The literals that a decision-rule would test."""
    belief: Belief


class Choice(NamedTuple):
    test: int
    node: "Node"


@dataclass(eq=False, slots=True)
class Node:
    """A solved part of a plan: an operation, then a choice of how to go on.

    It works for any agent that knows `need` and whose belief lies within `states`: its weakest precondition.
    """

    operation: Operation
    choices: tuple[Choice, ...]
    need: int
    states: "BDDFunction | None" = None


class Shortfall(NamedTuple):
    """How far the atoms that can never be observed are from what the goal asks of them."""

    of_goal: float
    """0 if they are as it asks."""
    of_others: float
    """The doubt about those that the goal does not name."""
    witness: int
    """The literals that hold in some states that fail the goal."""


class World(ABC):
    before_start: Belief
    blind = 0
    """The literals of the hidden atoms that no observation bears on, but that steps can force."""
    most_branches = 32
    """How many branches `branches` may stop at."""

    def __init__(self, task: Task, hidden: frozenset[int]) -> None:
        self.task = task
        self.hidden = hidden
        self.unsure = either_way(hidden)
        self.operations = useful_operations(task, hidden)
        self.start = Operation(task.start)
        self.goal = idle("goal", task.goal)
        self.failure = idle("failure")
        self.wait = idle("wait")
        """Does nothing, so that one decision can follow another."""
        self.stated = stated_literals(task)

    @cached_property
    def _by_literal(self) -> tuple[int, dict[int, list[int]]]:
        """Each operation under one literal that it needs, and -1 for none."""
        uses = Counter(literal for operation in self.operations for literal in operation.literals)
        filed: dict[int, list[int]] = {}
        for number, operation in enumerate(self.operations):
            key = min(operation.literals, key=lambda literal: (self.commonness(literal), uses[literal]), default=-1)
            filed.setdefault(key, []).append(number)
        return mask_of(key for key in filed if key >= 0), filed

    def applicable(self, belief: Belief) -> list[Operation]:
        keys, filed = self._by_literal
        numbers = sorted(n for key in (-1, *literals_in(belief.known & keys)) for n in filed.get(key, ()))
        found = [operation for n in numbers if self.allows(belief, operation := self.operations[n])]
        return [*found, self.wait] if belief.views else found

    @cached_property
    def needed(self) -> frozenset[int]:
        """The literals whose loss could matter to some step or to the goal."""
        return frozenset(literal for o in (self.goal, *self.operations) for literal in relied_on(o.action))

    @cached_property
    def made(self) -> frozenset[int]:
        """The literals that some step can make."""
        effects = (effect for operation in self.operations for effect in operation.action.effects)
        return frozenset(made_by(effect) for effect in effects if effect.kind is not EffectKind.OBSERVE)

    def commonness(self, literal: int) -> int:
        """A guess at how often it is known. Positive literals that steps undo are the rarest."""
        return 2 if literal & 1 else 0 if literal ^ 1 in self.made else 1

    def harmless(self, operation: Operation) -> bool:
        return all(
            effect.kind is not EffectKind.OBSERVE
            and effect.condition is TRUE
            and effect.atom not in self.hidden
            and made_by(effect) ^ 1 not in self.needed
            for effect in operation.action.effects
        )

    def unplanned(self) -> Node:
        """A plan that has only its start."""
        return Node(self.start, (Choice(0, Node(self.wait, (), 0)),), 0)

    @abstractmethod
    def allows(self, belief: Belief, operation: Operation) -> bool:
        """Whether the precondition holds in every state."""

    @abstractmethod
    def branches(self, belief: Belief, operation: Operation, choices: Sequence[Choice] = ()) -> Sequence[Branch]:
        """What the agent can believe next, where `choices` do not yet say how to go on. Of very many, only some."""

    def more_branches(self, belief: Belief, operation: Operation) -> list[Branch]:
        """All the branches, unless they run to thousands."""
        found: list[Branch] = []
        choices: list[Choice] = []
        while len(found) < _MANY_BRANCHES and (more := self.branches(belief, operation, choices)):
            found += more
            if len(more) < self.most_branches:
                break
            choices += (Choice(branch.test, self.giving_up(0)) for branch in more)
        return found

    def all_branches(self, belief: Belief, operation: Operation) -> Sequence[Branch]:
        """Raises LimitReached if they run to thousands."""
        found = self.more_branches(belief, operation)
        if len(found) >= _MANY_BRANCHES:
            raise LimitReached(f"{operation.action} has {_MANY_BRANCHES:,} or more results that a plan must tell apart")
        return found

    @abstractmethod
    def widened(self, belief: Belief, operation: Operation, choice: Choice) -> int:
        """The choice's test without the literals that make no difference to its node."""

    @abstractmethod
    def node(self, belief: Belief, operation: Operation, choices: Sequence[Choice]) -> Node:
        """The node that performs the operation and goes on by `choices`, which cover its branches from `belief`."""

    def fits(self, belief: Belief, node: Node) -> bool:
        return node.need & belief.known == node.need

    def may_fit(self, belief: Belief, node: Node) -> bool:
        """Whether it would fit once the agent had come to know the rest of `node.need`."""
        return True

    def covers(self, wide: Belief, narrow: Belief) -> bool:
        """Of two beliefs that differ only in hidden atoms: whether every plan for `wide` is one for `narrow`."""
        return wide == narrow

    def blamed(self, belief: Belief, operation: Operation, after: Belief) -> Belief:
        """The part of the belief from which the operation can lead into `after`."""
        return belief

    def admits(self, belief: Belief, literals: int) -> bool:
        """Whether they all hold in one of its states."""
        return belief.known & literals == literals

    def halves(self, belief: Belief) -> Iterator[Belief]:
        """Smaller beliefs inside this one."""
        return iter(())

    def size(self, belief: Belief) -> int:
        """How many states it has."""
        return 1

    def giving_up(self, need: int) -> Node:
        return Node(self.failure, (), need)

    def shortfall(self, belief: Belief) -> Shortfall:
        return Shortfall(0, 0, 0)

    def related(self, atom: int, other: int) -> bool:
        """Whether seeing one could tell anything about the other."""
        return atom == other
