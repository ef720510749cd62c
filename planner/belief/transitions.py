"""What an action does to the hidden atoms, forwards and backwards."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import product

from oxidd.bdd import BDDFunction
from oxidd.util import BooleanOperator

from planner.belief.sets import Sets
from planner.belief.visible import change_by
from planner.language.model import EffectKind, Source
from planner.task.conditions import Outcome, atoms_in, leaves
from planner.task.task import GroundEffect

_AND = BooleanOperator.AND
_LARGEST_WHOLE_RELATION = 4000


class Assignment:
    """Effects that always happen."""

    def __init__(self, sets: Sets, effects: Sequence[GroundEffect]) -> None:
        written, self.made = change_by(effects)
        self._variables = sets.cube(written // 3)
        self._values = sets.cube(self.made)

    def image(self, states: BDDFunction) -> BDDFunction:
        return states.exists(self._variables) & self._values

    def leading_only_to(self, states: BDDFunction) -> BDDFunction:
        return states.apply_exists(_AND, self._values, self._variables)


class Relation:
    """Effects that depend on hidden atoms or on outcomes, as a relation between the states before and after.

    Over all assignments to the atoms, most of which are no states at all, a relation can be huge. Then it is built
    only for the states that the search has met: its `_domain`.
    """

    def __init__(
        self, sets: Sets, effects: Sequence[GroundEffect], sources: Sequence[Source], known: int, whole: bool
    ) -> None:
        self._sets, self._sources, self._known = sets, sources, known
        self._effects: dict[int, list[GroundEffect]] = defaultdict(list)
        self._touched: dict[Outcome, list[int]] = defaultdict(list)
        read = set()
        for effect in effects:
            self._effects[effect.atom].append(effect)
            read.update(atoms_in(effect.condition))
            for leaf in leaves(effect.condition):
                if isinstance(leaf, Outcome):
                    self._touched[leaf].append(effect.atom)
        written = sets.bottom_up(self._effects)
        self._usually = {atom: self._update(atom, {}) for atom in written}
        self._before = sets.variables(written)
        self._after = sets.every(map(sets.after, written))
        self._unread = sets.variables(sets.level.keys() - read - self._effects.keys())
        self._forwards = BDDFunction.make_substitution((sets.level[a], sets.after(a)) for a in written)
        self._backwards = BDDFunction.make_substitution((sets.level[a] + 1, sets.literal(2 * a)) for a in written)
        relation = self._over(sets.true, _LARGEST_WHOLE_RELATION) if whole else sets.false
        self._relation, self._domain = relation, sets.true if relation.satisfiable() else sets.false

    def image(self, states: BDDFunction) -> BDDFunction:
        if not self._sets.within(states, self._domain):
            fresh = states.exists(self._unread) & ~self._domain
            self._relation |= self._over(fresh)
            self._domain |= fresh
        return states.apply_exists(_AND, self._relation, self._before).substitute(self._backwards)

    def leading_only_to(self, states: BDDFunction) -> BDDFunction:
        kept = self._relation.apply_forall(BooleanOperator.IMP, states.substitute(self._forwards), self._after)
        return kept & self._domain

    def _update(self, atom: int, outcomes: Mapping[int, int]) -> BDDFunction:
        sets = self._sets
        added = deleted = sets.false
        for effect in self._effects[atom]:
            if effect.kind is EffectKind.ADD:
                added |= sets.holding(effect.condition, self._known, outcomes)
            else:
                deleted |= sets.holding(effect.condition, self._known, outcomes)
        return sets.after(atom).equiv(added | sets.literal(2 * atom) & ~deleted)

    def _over(self, domain: BDDFunction, largest: int | None = None) -> BDDFunction:
        """The empty relation if it grows past `largest` nodes."""
        sets, relation = self._sets, domain
        for update in self._usually.values():
            relation &= update
            if largest and relation.node_count() > largest:
                return sets.false
        for group in self._entangled():
            cases = product(*(range(len(self._sources[source].outcomes)) for source in group))
            relation = sets.some([self._given(relation, dict(zip(group, case, strict=True))) for case in cases])
            if largest and relation.node_count() > largest:
                return sets.false
        return relation

    def _given(self, relation: BDDFunction, outcomes: dict[int, int]) -> BDDFunction:
        sets = self._sets
        atoms = sets.bottom_up({atom for pair in outcomes.items() for atom in self._touched.get(Outcome(*pair), ())})
        updates = sets.every(self._update(atom, outcomes) for atom in atoms)
        return relation.exists(sets.every(map(sets.after, atoms))) & updates

    def _entangled(self) -> list[tuple[int, ...]]:
        """Groups of sources that share no atom with another group."""
        group_of: dict[int, tuple[int, ...]] = {}
        first: dict[int, int] = {}
        for outcome, atoms in self._touched.items():
            for atom in atoms:
                mine = group_of.setdefault(outcome.source, (outcome.source,))
                other = group_of[first.setdefault(atom, outcome.source)]
                if other is not mine:
                    group_of.update(dict.fromkeys(both := mine + other, both))
        return list(dict.fromkeys(group_of.values()))
