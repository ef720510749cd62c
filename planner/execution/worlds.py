"""One world, and the belief of an agent in it: what the simulator moves from step to step."""

from collections.abc import Mapping
from functools import partial
from random import Random
from typing import NamedTuple

from oxidd.bdd import BDDFunction

from planner.execution.explicit import bits_of, holds
from planner.execution.knowledge import holds_in, settled
from planner.execution.states import States, value_bits
from planner.execution.transitions import Effects
from planner.language.model import EffectKind
from planner.task.conditions import Condition, conjuncts
from planner.task.task import Action, Task


class World(NamedTuple):
    true: frozenset[int]
    belief: BDDFunction
    unknown: frozenset[int] = frozenset()
    seen: tuple[int, ...] = ()
    """The atoms that the last action showed."""
    cost: float = 0.0
    """Of the actions so far."""


class Worlds:
    def __init__(self, task: Task) -> None:
        self._task = task
        self._states = States(task)
        self._values = value_bits(range(len(task.atoms)))
        self._before = self._states.before_start(self._values)

    def before_start(self, constrained: frozenset[int] = frozenset()) -> World:
        return World(self._task.facts | constrained, self._before)

    def model(self, wanted: Mapping[str, str], random: Random) -> frozenset[int]:
        """Every model of the constraints that has the values wanted is as likely as any other. Earlier wishes win."""
        states, possible, true = self._states, self._before, set()
        names = {atom: str(self._task.atoms[atom]) for atom in self._task.constrained}
        rank = {name: place for place, name in enumerate(wanted)}
        for atom in sorted(names, key=lambda atom: rank.get(names[atom], len(rank))):
            halves = {"true": possible & states.bit(2 * atom), "false": possible & ~states.bit(2 * atom)}
            value = wanted.get(names[atom], "")
            if not halves.get(value, states.false).satisfiable():
                drawn = random.randrange(states.count(possible, self._values))
                value = "true" if drawn < states.count(halves["true"], self._values) else "false"
            possible = halves[value]
            if value == "true":
                true.add(atom)
        return frozenset(true)

    def knows(self, world: World, condition: Condition) -> bool:
        return settled(world.belief, self._states.holds(condition))

    def unmet(self, world: World, condition: Condition) -> Condition | None:
        state = self._cube(world.true)
        parts = conjuncts(condition)
        return next((p for p in parts if not (state & holds_in(self._states, p, world.belief)).satisfiable()), None)

    def after(self, world: World, action: Action, outcomes: tuple[int, ...]) -> World:
        states, effects = self._states, Effects(self._states, action, marks_known=False)
        holds_now = partial(holds, state=bits_of(world.true), outcomes=dict(enumerate(outcomes)))
        fired = [effect for effect in action.effects if holds_now(effect.condition)]
        added, deleted, seen = ({e.atom for e in fired if e.kind is kind} for kind in EffectKind)
        true = world.true - deleted | added
        if self._task.fully_observable:
            belief, seen = self._cube(true), set(effects.revealed())
            seen.update(self._task.constrained if action is self._task.start else ())
        else:
            sight = {2 * atom + 1: atom in seen for atom in effects.observed} | {2 * a: a in true for a in seen}
            belief = effects.transition(effects.writes).image(world.belief) & states.cube(sight)
            belief = states.forget(belief, value_bits(effects.observed) << 1)
        unknown = frozenset(atom for atom in states.hidden if not settled(belief, states.bit(2 * atom)))
        cost = action.cost + sum(extra for test, extra in action.extra_costs if holds_now(test))
        return World(true, belief, unknown, tuple(sorted(seen)), world.cost + cost)

    def _cube(self, true: frozenset[int]) -> BDDFunction:
        return self._states.cube({2 * atom: atom in true for atom in range(len(self._task.atoms))})
