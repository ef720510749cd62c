"""The uncertain initial conditions, drawn only when a step asks for them.

Listing the initial states would multiply independent sources out. Instead an atom stays pending until it is read, and
then only as much is settled as was asked. Invariant: the pending atoms of different `Unknowns` are independent of each
other and of all else in the run so far.
"""

from itertools import product
from math import prod
from typing import NamedTuple, Protocol

from planner.execution.explicit import Budget, bits_of, holds, sources_in
from planner.language.model import EffectKind
from planner.task.conditions import Outcome, conjuncts
from planner.task.task import GroundEffect, Task


class Draw(NamedTuple):
    chance: float
    true: int
    """The true ones among the pending atoms that it settles."""
    rest: "Unknowns"


class Unknowns(Protocol):
    """Atoms whose values depend on each other, with their joint chances."""

    atoms: int

    def draws(self, asked: int, pending: int) -> list[Draw]:
        """Each settles at least the atoms asked. Only those `pending` can still be read."""


class Listed:
    """Unknowns whose cases are listed, each as its true atoms with its weight."""

    def __init__(self, cases: dict[int, float], made: "dict[frozenset[tuple[int, float]], Listed]", budget: Budget):
        self._cases = cases
        self._made = made
        self._budget = budget
        self._draws: dict[int, list[Draw]] = {}
        self.atoms, self.always = 0, -1
        for true in cases:
            self.atoms |= true
            self.always &= true
        self.atoms &= ~self.always

    def draws(self, asked: int, pending: int) -> list[Draw]:
        if asked not in self._draws:
            self._budget.spend(len(self._cases) // 8)
            parts: dict[int, dict[int, float]] = {}
            for true, weight in self._cases.items():
                parts.setdefault(true & asked, {})[true] = weight
            total = sum(self._cases.values())
            rests = [(sum(part.values()) / total, self._with(part)) for part in parts.values()]
            self._draws[asked] = [Draw(chance, rest.always, rest) for chance, rest in rests]
        return self._draws[asked]

    def _with(self, cases: dict[int, float]) -> "Listed":
        key = frozenset(cases.items())
        if key not in self._made:
            self._made[key] = Listed(cases, self._made, self._budget)
        return self._made[key]


class Beginning:
    """The state after the start step: what is true for sure, and the unknowns that hold the other atoms."""

    def __init__(self, task: Task, budget: Budget) -> None:
        self._task = task
        self._budget = budget
        self._facts = bits_of(task.facts)
        self._effects: dict[int, list[GroundEffect]] = {}
        self._set_by: dict[int, list[int]] = {}
        for effect in task.start.effects:
            if effect.kind is not EffectKind.OBSERVE:
                self._effects.setdefault(effect.atom, []).append(effect)
                for source in sources_in([effect.condition]):
                    self._set_by.setdefault(source, []).append(effect.atom)
        self._unknowns: dict[int, Listed] = {}
        self.pending = bits_of(self._effects)
        self.true = self._facts & ~self.pending

    def unknowns_of(self, atom: int) -> Listed:
        """Those that share a source with this pending atom."""
        if atom not in self._unknowns:
            atoms, seen, sources = [atom], {atom}, set[int]()
            for member in atoms:
                for source in sources_in(effect.condition for effect in self._effects[member]) - sources:
                    sources.add(source)
                    atoms += (fresh := set(self._set_by[source]) - seen)
                    seen |= fresh
            listed = Listed(self._cases(atoms, sorted(sources)), {}, self._budget)
            listed.atoms = bits_of(atoms)
            self._unknowns |= dict.fromkeys(atoms, listed)
        return self._unknowns[atom]

    def _cases(self, atoms: list[int], sources: list[int]) -> dict[int, float]:
        weights = [self._task.start.sources[source].weights for source in sources]
        self._budget.spend(prod(map(len, weights)))
        by_outcome: dict[Outcome | None, list[GroundEffect]] = {}
        for effect in (effect for atom in atoms for effect in self._effects[atom]):
            needed = next((part for part in conjuncts(effect.condition) if isinstance(part, Outcome)), None)
            by_outcome.setdefault(needed, []).append(effect)
        stated, cases = self._facts & bits_of(atoms), dict[int, float]()
        for picks in product(*(range(len(weight)) for weight in weights)):
            outcomes = dict(zip(sources, picks, strict=True))
            likely = (e for key in (None, *map(Outcome, sources, picks)) for e in by_outcome.get(key, ()))
            fired = [effect for effect in likely if holds(effect.condition, self._facts, outcomes)]
            added, deleted, _ = (bits_of(e.atom for e in fired if e.kind is kind) for kind in EffectKind)
            true = stated & ~deleted | added
            cases[true] = cases.get(true, 0.0) + prod(w[pick] for w, pick in zip(weights, picks, strict=True))
        return cases
