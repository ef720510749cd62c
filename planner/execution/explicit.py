"""A plan's steps applied to single states, each held as the bits of its true atoms.

A state keeps only its live atoms: those that some later step reads before any step overwrites them. Runs that differ
only in what they have left behind then meet in one state, so exponentially many runs often need few states.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product
from math import prod

from planner.execution.control import Node, live_sets
from planner.execution.program import Program
from planner.language.model import EffectKind
from planner.plan.order import members
from planner.task.conditions import TRUE, AllOf, AnyOf, Condition, Know, Outcome, atoms_in, conjuncts, leaves
from planner.task.task import Action


class OverBudget(Exception):
    pass


class Budget:
    """Counts work, not time, so that what fits in it is the same on every machine."""

    _TICK_EVERY = 2000

    def __init__(self, units: int, tick: Callable[[], None]) -> None:
        self.left = units
        self._tick = tick
        self._next_tick = units

    def spend(self, units: int) -> None:
        self.left -= units
        if self.left < 0:
            raise OverBudget
        if self.left < self._next_tick:
            self._next_tick = self.left - self._TICK_EVERY
            self._tick()


def bits_of(numbers: Iterable[int]) -> int:
    """Takes linear time, where setting one bit after another in a long integer would not."""
    listed = list(numbers)
    if len(listed) < 2:
        return 1 << listed[0] if listed else 0
    data = bytearray(max(listed) // 8 + 1)
    for number in listed:
        data[number >> 3] |= 1 << (number & 7)
    return int.from_bytes(data, "little")


def holds(condition: Condition, state: int, outcomes: dict[int, int]) -> bool:
    """For an agent that knows the state."""
    if isinstance(condition, int):
        return state >> (condition >> 1) & 1 != condition & 1
    if isinstance(condition, Outcome):
        return outcomes[condition.source] == condition.outcome
    if isinstance(condition, Know):
        return True
    return (all if isinstance(condition, AllOf) else any)(holds(part, state, outcomes) for part in condition.parts)


def sources_in(conditions: Iterable[Condition]) -> set[int]:
    return {leaf.source for condition in conditions for leaf in leaves(condition) if isinstance(leaf, Outcome)}


class Check:
    """A condition, with its plain literals as masks."""

    __slots__ = ("false", "outcomes", "reads", "rest", "true")

    def __init__(self, condition: Condition) -> None:
        parts = conjuncts(condition)
        literals = [part for part in parts if isinstance(part, int)]
        self.true = bits_of(literal >> 1 for literal in literals if not literal & 1)
        self.false = bits_of(literal >> 1 for literal in literals if literal & 1)
        self.outcomes = [part for part in parts if isinstance(part, Outcome)]
        """Those that it needs. `passes` takes them for granted."""
        self.rest = [part for part in parts if isinstance(part, AllOf | AnyOf)]
        self.reads = self.true | self.false | bits_of(atom for part in self.rest for atom in atoms_in(part))

    def passes(self, state: int, outcomes: dict[int, int]) -> bool:
        if state & self.true != self.true or state & self.false:
            return False
        return not self.rest or all(holds(part, state, outcomes) for part in self.rest)


@dataclass(slots=True)
class Change:
    added: int = 0
    deleted: int = 0
    cost: float = 0.0


@dataclass(slots=True)
class Result:
    """What an action does under one combination of outcomes."""

    outcomes: dict[int, int]
    chance: float
    always: Change
    triggers: int = 0
    conditional: dict[int, list[tuple[Check, Change]]] = field(default_factory=dict)
    """By one atom of `triggers` that the check needs, or by -1. Few atoms are true, so few checks are tried."""

    def after(self, state: int) -> tuple[int, float]:
        """The next state, and the cost."""
        added, deleted, cost = self.always.added, self.always.deleted, self.always.cost
        for atom in (-1, *members(state & self.triggers)) if self.conditional else ():
            for check, change in self.conditional.get(atom, ()):
                if check.passes(state, self.outcomes):
                    added, deleted, cost = added | change.added, deleted | change.deleted, cost + change.cost
        return state & ~deleted | added, cost


class Performance:
    """An action's effect on the atoms `wanted`, and its cost if that is `priced`."""

    def __init__(self, action: Action, wanted: int, priced: bool, budget: Budget) -> None:
        changes = _changes(action, wanted, priced)
        checked = [(Check(condition), change) for condition, change in changes.items()]
        sources = sorted(sources_in(changes))
        sizes = [len(source.outcomes) for source in action.sources]
        budget.spend(prod(sizes[source] for source in sources) * (1 + len(checked) // 8))
        self.ways = prod(sizes) // prod(sizes[source] for source in sources)
        """How many combinations of all the action's outcomes each result stands for."""
        self.results: list[Result] = []
        self.reads = self.touches = 0
        for check, change in checked:
            self.reads |= check.reads
            self.touches |= change.added | change.deleted
        self.overwrites = self.touches
        weights = [action.sources[source].weights for source in sources]
        for picks in product(*(range(sizes[source]) for source in sources)):
            chance = prod(weight[pick] for weight, pick in zip(weights, picks, strict=True))
            self.results.append(result := _result(dict(zip(sources, picks, strict=True)), chance, checked))
            self.overwrites &= result.always.added | result.always.deleted


def _changes(action: Action, wanted: int, priced: bool) -> dict[Condition, Change]:
    atoms: dict[Condition, tuple[list[int], list[int]]] = {TRUE: ([], [])}
    kept = set(members(wanted))
    for effect in action.effects:
        if effect.kind is not EffectKind.OBSERVE and effect.atom in kept:
            atoms.setdefault(effect.condition, ([], []))[effect.kind is EffectKind.DELETE].append(effect.atom)
    changes = {condition: Change(bits_of(added), bits_of(deleted)) for condition, (added, deleted) in atoms.items()}
    for condition, cost in ((TRUE, action.cost), *action.extra_costs) if priced else ():
        changes.setdefault(condition, Change()).cost += cost
    return changes


def _result(outcomes: dict[int, int], chance: float, checked: list[tuple[Check, Change]]) -> Result:
    result = Result(outcomes, chance, always := Change())
    for check, change in checked:
        if any(outcomes[needed.source] != needed.outcome for needed in check.outcomes):
            continue
        if check.reads:
            trigger = check.true.bit_length() - 1
            result.triggers |= 1 << trigger if check.true else 0
            result.conditional.setdefault(trigger, []).append((check, change))
        elif check.passes(0, outcomes):
            always.added |= change.added
            always.deleted |= change.deleted
            always.cost += change.cost
    return result


class ExplicitPlan:
    """For a proof, preconditions and the goal are read. For a plan's figures they are not, but costs are."""

    def __init__(self, program: Program, nodes: Sequence[Node], proving: bool, budget: Budget) -> None:
        self._program = program
        self._proving = proving
        self._budget = budget
        self._changed: dict[Action, int] = {}
        self._performances: dict[tuple[Action, int], Performance] = {}
        self.rules = {number: [Check(rule) for rule in rules] for number, rules in program.rules.items()}
        self.goal = Check(program.task.goal if proving else TRUE)
        self.preconditions = {action: Check(action.precondition) for action in program.actions.values() if proving}
        self.live = live_sets(nodes, self._live)

    def performance(self, action: Action, live: int) -> Performance:
        """`live` are the atoms that are live after it."""
        if action not in self._changed:
            self._changed[action] = bits_of(e.atom for e in action.effects if e.kind is not EffectKind.OBSERVE)
        key = (action, live & self._changed[action])
        if key not in self._performances:
            self._performances[key] = Performance(*key, priced=not self._proving, budget=self._budget)
        return self._performances[key]

    def reads(self, node: Node) -> int:
        """The atoms on which a node's effects and rules depend, and those that it may or may not overwrite."""
        atoms = 0
        for number, targets in node.moves.items():
            if action := self._program.actions.get(number):
                performance = self.performance(action, self.live[targets[0]])
                atoms |= performance.reads | performance.touches & ~performance.overwrites
            for rule in self.rules.get(number, ()):
                atoms |= rule.reads
        return atoms

    def _live(self, node: Node, live: dict[Node, int]) -> int:
        atoms = self.goal.reads if node.at_goal else 0
        for number, targets in node.moves.items():
            if action := self._program.actions.get(number):
                performance = self.performance(action, live[targets[0]])
                atoms |= live[targets[0]] & ~performance.overwrites | performance.reads
                atoms |= self.preconditions[action].reads if self._proving else 0
                continue
            for target in targets:
                atoms |= live[target]
            for rule in self.rules.get(number, ()):
                atoms |= rule.reads
        return atoms
