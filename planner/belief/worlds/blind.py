"""Measures progress on the atoms that can never be observed, which a plan must force to the goal in every state.

A relaxed plan cannot see such progress, since it is content once the goal holds in one state.
"""

from math import log2
from typing import NamedTuple

from oxidd.bdd import BDDFunction

from planner.belief.worlds.moves import Moves
from planner.belief.worlds.world import Shortfall
from planner.language.model import EffectKind
from planner.task.conditions import TRUE, Know, atoms_in, conjuncts, leaves
from planner.task.masks import mask_of
from planner.task.task import Task

_NONE = Shortfall(0, 0, 0)
_MOST_REMEMBERED = 100_000


class _Group(NamedTuple):
    parts: tuple[int, ...]
    atoms: int
    mask: int
    goals: list[BDDFunction]


class BlindParts:
    def __init__(self, task: Task, moves: Moves) -> None:
        self._moves = moves
        part_of = moves.part_of
        seen = {
            part_of.get(atom)
            for action in task.actions
            for effect in action.effects
            if effect.kind is EffectKind.OBSERVE
            for atom in (effect.atom, *atoms_in(effect.condition))
        }
        blind = [] if task.fully_observable else [part for part in range(len(moves.parts)) if part not in seen]
        joined: dict[int, tuple[int, ...]] = {part: (part,) for part in blind}
        goals = []
        for goal in conjuncts(task.goal):
            parts = [part_of.get(atom, -1) for atom in atoms_in(goal)]
            if parts and all(part in joined for part in parts) and not any(isinstance(x, Know) for x in leaves(goal)):
                together = tuple(sorted({other for part in parts for other in joined[part]}))
                joined.update(dict.fromkeys(together, together))
                goals.append((parts[0], moves.sets.holding(goal, 0, {})))
        changed = {
            part_of.get(effect.atom)
            for action in (task.actions if blind else ())
            for effect in action.effects
            if effect.condition is not TRUE
        }.union(part for part, _ in goals)
        groups = {}
        for parts_joined in (parts for parts in joined.values() if not changed.isdisjoint(parts)):
            atoms = [atom for part in parts_joined for atom in moves.parts[part]]
            groups[parts_joined] = _Group(parts_joined, len(atoms), mask_of(2 * atom for atom in atoms), [])
        for part, holds in goals:
            groups[joined[part]].goals.append(holds)
        self._groups = list(groups.values())
        self.mask = sum(3 * group.mask for group in self._groups)
        self._scores: dict[tuple[int, int | BDDFunction], Shortfall] = {}

    def shortfall(self, known: int, states: BDDFunction) -> Shortfall:
        if len(self._scores) > _MOST_REMEMBERED:
            self._scores.clear()
        of_goal = of_others = 0.0
        witness, settled = 0, known | known >> 1
        for number, group in enumerate(self._groups):
            # Where at most one atom is in doubt, the literals say it all, and the projection can be saved.
            simple = (group.mask & ~settled).bit_count() < 2
            key = (number, known & 3 * group.mask if simple else self._moves.projected(states, group.parts))
            if (score := self._scores.get(key)) is None:
                score = self._scores[key] = self._score(group, self._moves.projected(states, group.parts))
            of_goal += score.of_goal
            of_others += score.of_others
            witness |= score.witness
        return Shortfall(round(of_goal, 9), round(of_others, 9), witness)

    def _score(self, group: _Group, states: BDDFunction) -> Shortfall:
        """Both fewer states and a smaller share of failing ones count as progress."""
        sets = self._moves.sets
        size = sets.count(states, group.atoms)
        if not group.goals:
            return Shortfall(0, log2(size), 0)
        failing = [bad for goal in group.goals if (bad := states & ~goal).satisfiable()]
        if not failing:
            return _NONE
        share = sum(sets.count(bad, group.atoms) for bad in failing) / size
        return Shortfall(share + log2(size), 0, sets.known(failing[0]))
