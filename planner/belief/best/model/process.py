"""The situations that the agent can be in, and how operations lead from one to the next."""

from collections import Counter
from typing import NamedTuple

from planner.belief.best.effort import Effort
from planner.belief.best.model.factors import Factors, Situation, Unweighable, in_order, joint
from planner.belief.best.model.initial import before_start
from planner.belief.best.model.transitions import Transition, Transitions
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import World
from planner.language.model import EffectKind
from planner.task.conditions import TRUE, Condition, Know, atoms_in, conjuncts
from planner.task.dependencies import given, settled
from planner.task.masks import either_way, literals_in, mask_of, support
from planner.task.task import Action

_MOST_REMEMBERED = 200_000
_MOST_SOURCES = 400
_NOTHING_IS_FREE = 1e-9
"""A free action costs this share of the cheapest other one, so that no plan performs it for nothing."""


class Prospect(NamedTuple):
    cost: float
    branches: list[tuple[float, Situation]]
    """Each with its chance. Decision-rules can tell them all apart."""
    exact: bool


class Footprint(NamedTuple):
    """Atoms of an operation, as both their literals."""

    reads: int
    """All that decide whether it can be performed, what it costs, does and shows."""
    depends: int
    """Those whose values before it bear on its `Transition`."""
    changes: int
    sets: int
    """Those that it always changes."""
    observes: int


class Process:
    def __init__(self, world: World, megabytes: int, effort: Effort) -> None:
        """Raises Unweighable."""
        self.world, self.effort, task = world, effort, world.task
        if len(task.start.sources) > _MOST_SOURCES:
            raise Unweighable
        self.sees_all = task.fully_observable or not task.uncertain
        looks = any(effect.kind is EffectKind.OBSERVE for a in (task.start, *task.actions) for effect in a.effects)
        self.forks = bool(task.uncertain) and (self.sees_all or looks)
        """Whether a plan can have branches."""
        extras = [extra for action in task.actions for extra in action.extra_costs]
        costs_read = any(atoms_in(condition) for condition, _ in extras)
        self.weighted = self.forks or costs_read
        """Whether the chances of the states in a belief matter."""
        # An action that is of no use to the goal can still make another cheaper.
        self.operations = [Operation(action) for action in task.actions] if costs_read else world.operations
        costs = [action.cost for action in task.actions] + [cost for _, cost in extras]
        self.unit = min((cost for cost in costs if cost), default=1.0)
        self.least_cost = self.unit * _NOTHING_IS_FREE
        self.factors = Factors(megabytes, effort, self.weighted)
        self.before_start = before_start(world, self.factors, megabytes)
        self._transitions = Transitions(self.factors, self.sees_all, effort)
        self._remembered: dict[object, Transition] = {}
        self._footprints: dict[Operation, Footprint] = {}
        uses = Counter(literal for operation in self.operations for literal in operation.literals)
        self._filed: dict[int, list[Operation]] = {-1: []}
        for operation in self.operations:
            key = min(operation.literals, key=lambda literal: (world.commonness(literal), uses[literal]), default=-1)
            self._filed.setdefault(key, []).append(operation)
        self._keys = mask_of(key for key in self._filed if key >= 0)

    def applicable(self, situation: Situation) -> list[Operation]:
        known, filed = situation.known, self._filed
        candidates = [operation for key in (-1, *literals_in(known & self._keys)) for operation in filed[key]]
        self.effort.spent += 6 + len(candidates) // 6
        found = [operation for operation in candidates if operation.needs & known == operation.needs]
        return [operation for operation in found if operation.rest is TRUE or self.allows(situation, operation)]

    def allows(self, situation: Situation, operation: Operation) -> bool:
        needs, rest = operation.needs, operation.rest
        return needs & situation.known == needs and (
            rest is TRUE or all(self._ensures(situation, part) for part in conjuncts(rest))
        )

    def is_goal(self, situation: Situation) -> bool:
        return self.allows(situation, self.world.goal)

    def prospect(self, situation: Situation, operation: Operation) -> Prospect:
        """Raises Unweighable."""
        known, factors = situation
        footprint = self.footprint(operation)
        touched = apart = factors
        if factors:
            named = footprint.depends | footprint.changes
            touched = tuple([factor for factor in factors if factor.atoms & named])
            apart = tuple([factor for factor in factors if not factor.atoms & named]) if touched else factors
        key = (operation, known & footprint.depends, touched)
        if (transition := self._remembered.get(key)) is None:
            if len(self._remembered) > _MOST_REMEMBERED:
                self._remembered.clear()
            transition = self._remembered[key] = self._transitions.of(operation.action, Situation(*key[1:]))
        cost, written, results, exact = transition
        known &= ~written
        self.effort.spent += 2 + len(results) * (2 + len(factors))
        branches = [
            (chance, Situation(known | made, in_order(apart + fresh) if fresh else apart))
            for chance, (made, fresh) in results
        ]
        return Prospect(0.0 if operation is self.world.start else cost or self.least_cost, branches, exact)

    def footprint(self, operation: Operation) -> Footprint:
        found = self._footprints.get(operation)
        if found is None:
            found = self._footprints[operation] = _footprint(operation.action)
        return found

    def _ensures(self, situation: Situation, condition: Condition) -> bool:
        def knows(leaf: Condition) -> bool | None:
            if not isinstance(leaf, Know):
                return None
            return (
                self.sees_all or leaf.atom not in self.world.task.uncertain or situation.known >> 2 * leaf.atom & 3 > 0
            )

        self.effort.spent += 3
        if self.sees_all:
            return support(condition, situation.known) is not None
        condition = given(settled(condition, knows), situation.known)
        atoms = either_way(atoms_in(condition))
        worlds = joint(factor for factor in situation.factors if factor.atoms & atoms)
        self.effort.spent += 15 + len(worlds)
        return all(support(condition, world) is not None for world in worlds)


def _footprint(action: Action) -> Footprint:
    changing = [effect for effect in action.effects if effect.kind is not EffectKind.OBSERVE]
    conditions = [effect.condition for effect in action.effects] + [condition for condition, _ in action.extra_costs]
    observes = either_way(effect.atom for effect in action.effects if effect.kind is EffectKind.OBSERVE)
    read = observes | either_way(atom for condition in conditions for atom in atoms_in(condition))
    return Footprint(
        read | either_way(atoms_in(action.precondition)),
        read | either_way(effect.atom for effect in changing if effect.condition is not TRUE),
        either_way(effect.atom for effect in changing),
        either_way(effect.atom for effect in changing if effect.condition is TRUE),
        observes,
    )
