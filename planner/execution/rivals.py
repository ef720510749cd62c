"""Which steps could hide a fault if a given step were moved in front of them."""

from collections import defaultdict
from collections.abc import Iterable

from planner.execution.program import Program
from planner.language.model import EffectKind
from planner.task.conditions import TRUE, Condition, Know, atoms_in, conjuncts, leaves, literal_of


class Rivals:
    """If the agent `infers`, a look may tell it anything. Otherwise it tells only of the atom seen."""

    def __init__(self, program: Program, infers: bool) -> None:
        self._infers = infers
        self._needs: dict[int, set[int]] = defaultdict(set)
        self._makes: dict[int, set[int]] = defaultdict(set)
        self._sees: dict[int, list[int]] = defaultdict(list)
        self._must_know = 0
        for number, rules in program.rules.items():
            self._needs[number] = _either_way(atom for rule in rules for atom in atoms_in(rule))
            self._must_know |= 1 << number
        for number, action in program.actions.items():
            self._needs[number] = _needed(action.precondition)
            self._must_know |= any(isinstance(leaf, Know) for leaf in leaves(action.precondition)) << number
            added = {e.atom for e in action.effects if e.kind is EffectKind.ADD and e.condition is TRUE}
            for effect in action.effects:
                self._needs[number] |= _either_way(atoms_in(effect.condition))
                if effect.kind is EffectKind.OBSERVE:
                    self._sees[number].append(effect.atom)
                elif effect.kind is EffectKind.ADD or effect.atom not in added:
                    self._makes[number].add(literal_of(effect.atom, effect.kind is EffectKind.ADD))
            self._makes[number].difference_update(conjuncts(action.precondition))
        self._goal = _needed(program.task.goal)
        self._askers = _by_literal({n: {need for need in some if need ^ 1 in some} for n, some in self._needs.items()})
        """The steps that depend on an atom whichever value it has, and so on whether it is known."""
        for number, atoms in self._sees.items():
            self._needs[number] |= _either_way(atoms)
        self._needers, self._makers = _by_literal(self._needs), _by_literal(self._makes)

    def of(self, number: int, possible: int) -> int:
        found = 0
        for atom in self._sees[number]:
            found |= self._must_know if self._infers else self._askers[literal_of(atom)]
        for literal in self._needs[number]:
            found |= self._makers[literal ^ 1]
        for literal in self._makes[number]:
            found |= self._needers[literal]
            if literal ^ 1 in self._goal or self._needers[literal ^ 1] & possible:
                found |= self._makers[literal ^ 1]
        return found & possible


def _either_way(atoms: Iterable[int]) -> set[int]:
    return {literal_of(atom, value) for atom in atoms for value in (True, False)}


def _needed(condition: Condition) -> set[int]:
    found = list(leaves(condition))
    known = _either_way(leaf.atom for leaf in found if isinstance(leaf, Know))
    return known | {leaf for leaf in found if isinstance(leaf, int)}


def _by_literal(literals: dict[int, set[int]]) -> dict[int, int]:
    steps: dict[int, int] = defaultdict(int)
    for number, some in literals.items():
        for literal in some:
            steps[literal] |= 1 << number
    return steps
