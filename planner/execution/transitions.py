"""What an action does to a set of states."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from oxidd.bdd import BDDFunction, BDDSubstitution

from planner.execution.states import States, value_bits
from planner.language.model import EffectKind
from planner.plan.order import members
from planner.records import record
from planner.task.conditions import FALSE, Condition, Outcome, any_of, atoms_in, leaves
from planner.task.task import Action

# Relations are joined up to this size: fewer and larger ones are faster, until one explodes.
_MOST_NODES = 1000


@record
class Update:
    """One state bit after the action, as a function of the bits before it and of its outcomes."""

    function: BDDFunction
    reads: int
    sources: frozenset[int]


@dataclass(slots=True)
class Group:
    """Bits that share sources of uncertainty with each other, and with no other bit."""

    sources: set[int]
    bits: list[int] = field(default_factory=list)


class Effects:
    """An action's updates. With `marks_known` a mark means that the agent knows the atom; otherwise, that it saw it."""

    def __init__(self, states: States, action: Action, marks_known: bool) -> None:
        self.states = states
        self.action = action
        self._marks_known = marks_known
        self._conditions: dict[tuple[int, EffectKind], list[Condition]] = {}
        for effect in action.effects:
            self._conditions.setdefault((effect.atom, effect.kind), []).append(effect.condition)
        changed = [atom for atom, kind in self._conditions if kind is not EffectKind.OBSERVE]
        self.observed = [atom for atom, kind in self._conditions if kind is EffectKind.OBSERVE]
        marks = states.marks(changed + self.observed) if marks_known else value_bits(self.observed) << 1
        self.writes = value_bits(changed) | marks
        self._updates: dict[int, Update] = {}
        self._transitions: dict[int, Transition] = {}

    def transition(self, wanted: int) -> "Transition":
        """The action's effect on the bits `wanted`. The other bits that it writes are forgotten."""
        wanted &= self.writes
        if wanted not in self._transitions:
            for bit in members(wanted):
                if bit not in self._updates:
                    self._updates[bit] = self._update(bit)
            self._transitions[wanted] = Transition(self, {bit: self._updates[bit] for bit in members(wanted)})
        return self._transitions[wanted]

    def revealed(self) -> list[int]:
        """The atoms that the agent may learn: those that it observes, and those that an outcome in sight decides."""
        if not self.states.task.fully_observable:
            return sorted(self.observed)
        uncertain = (e for e in self.action.effects if any(isinstance(leaf, Outcome) for leaf in leaves(e.condition)))
        return list(dict.fromkeys([*self.observed, *(effect.atom for effect in uncertain)]))

    def _update(self, bit: int) -> Update:
        states, sources, atom = self.states, self.action.sources, bit >> 1
        add, delete, see = (any_of(self._conditions.get((atom, kind), [FALSE])) for kind in EffectKind)
        was, surely = 2 * atom, states.surely
        if not bit & 1:
            function = states.holds(add, sources) | states.holds(was) & ~states.holds(delete, sources)
            used = [add, delete, was]
        elif self._marks_known:
            true = surely(add, True) | surely(was, True) & surely(delete, False)
            false = surely(add, False) & (surely(was, False) | surely(delete, True))
            function, used = states.holds(see, sources) | true | false, [add, delete, was, see]
        else:
            function, used = states.holds(see, sources), [see]
        if function in (states.true, states.false):
            return Update(function, 0, frozenset())
        atoms = [atom for condition in used for atom in atoms_in(condition)]
        reads = value_bits(atoms) | (states.marks(atoms) if bit & 1 and self._marks_known else 0)
        outcomes = (leaf for condition in used for leaf in leaves(condition) if isinstance(leaf, Outcome))
        return Update(function, reads, frozenset(outcome.source for outcome in outcomes))


class Transition:
    def __init__(self, effects: Effects, updates: dict[int, Update]) -> None:
        states = self._states = effects.states
        self.action = effects.action
        self.writes = effects.writes
        self.updates = updates
        self.reads = 0
        fixed = {}
        self.groups: list[Group] = []
        for bit in states.bottom_up(updates):
            update = updates[bit]
            self.reads |= update.reads
            if not (update.reads or update.sources):
                fixed[bit] = update.function == states.true
                continue
            group = Group(set(update.sources), [bit])
            for other in [other for other in self.groups if other.sources & update.sources] if update.sources else []:
                self.groups.remove(other)
                group = Group(group.sources | other.sources, other.bits + group.bits)
            self.groups.append(group)
        self._fixed = states.cube(fixed)
        self._renaming = BDDFunction.make_substitution(
            (states.variable(bit, after=True), states.bit(bit)) for bit in updates if bit not in fixed
        )

    def relation(self, group: Group) -> BDDFunction:
        states = self._states
        return states.every(states.bit(bit, after=True).equiv(self.updates[bit].function) for bit in group.bits)

    @cached_property
    def _relations(self) -> list[BDDFunction]:
        joined: list[BDDFunction] = []
        for group in self.groups:
            relation = self.relation(group).exists(self._states.outcome_variables)
            if joined and (both := joined[-1] & relation).node_count() <= _MOST_NODES:
                joined[-1] = both
            else:
                joined.append(relation)
        return joined

    def image(self, before: BDDFunction, dropped: int = 0) -> BDDFunction:
        """The states that can follow, with the bits `dropped` forgotten."""
        for relation in self._relations:
            before &= relation
        after = self._states.forget(before, self.writes | dropped)
        return (after.substitute(self._renaming) if self.groups else after) & self._fixed

    def surely_into(self, after: BDDFunction) -> BDDFunction:
        """The states from which every outcome leads into `after`."""
        if not after.satisfiable():
            return after
        return after.substitute(self._regression).forall(self._states.outcome_variables)

    @cached_property
    def _regression(self) -> BDDSubstitution:
        return BDDFunction.make_substitution((self._states.variable(b), u.function) for b, u in self.updates.items())

    def successor(self, state: BDDFunction, outcomes: Sequence[int]) -> BDDFunction:
        """The state that follows a single one under these outcomes."""
        states = self._states
        cause = state & states.every(states.outcome(self.action.sources, *chosen) for chosen in enumerate(outcomes))
        values = {bit: (cause & update.function).satisfiable() for bit, update in self.updates.items()}
        return states.forget(state, self.writes) & states.cube(values)
