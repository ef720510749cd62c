"""What an action does to the hidden atoms, forwards and backwards."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from oxidd.bdd import BDDFunction
from oxidd.util import BooleanOperator

from planner.belief.worlds.state_sets import Sets
from planner.belief.worlds.visible import change_by
from planner.language.model import EffectKind, Source
from planner.task.conditions import Outcome, atoms_in, leaves
from planner.task.task import GroundEffect

_AND = BooleanOperator.AND
_LARGEST_WHOLE_RELATION = 4000

_ByAtom = dict[int, list[GroundEffect]]


def digits_for(source: Source) -> int:
    return (len(source.outcomes) - 1).bit_length()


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
        self._sets = sets
        by_atom: _ByAtom = defaultdict(list)
        for effect in effects:
            by_atom[effect.atom].append(effect)
        written = sets.bottom_up(by_atom)
        self._local = _take_local(sets, by_atom, sources)
        self._updates = _spelt_updates(sets, by_atom, sources, known)
        read = {atom for effect in effects for atom in atoms_in(effect.condition)}
        self._before = sets.variables(written)
        self._after = sets.every(map(sets.after, written))
        self._unread = sets.variables(sets.level.keys() - read - set(written))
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

    def _over(self, relation: BDDFunction, largest: int | None = None) -> BDDFunction:
        """The empty relation if it grows past `largest` nodes."""
        relation &= self._local
        for update, spent in self._updates:
            relation = relation.apply_exists(_AND, update, spent)
            if largest and relation.node_count() > largest:
                return self._sets.false
        return relation


def _outcomes_in(effects: Iterable[GroundEffect]) -> list[Outcome]:
    return [leaf for effect in effects for leaf in leaves(effect.condition) if isinstance(leaf, Outcome)]


def _take_local(sets: Sets, by_atom: _ByAtom, sources: Sequence[Source]) -> BDDFunction:
    """The relation of the sources that alone decide their atoms, which it takes out of `by_atom`.

    Listing such a source's outcomes takes time in the square of their number. Spelling them would take the cube.
    """
    atoms_of: dict[int, dict[int, None]] = defaultdict(dict)
    touched: dict[Outcome, dict[int, None]] = defaultdict(dict)
    mixed: set[int] = set()
    for atom in sets.bottom_up(by_atom):
        outcomes = _outcomes_in(by_atom[atom])
        for outcome in outcomes:
            atoms_of[outcome.source][atom] = touched[outcome][atom] = None
        named = {outcome.source for outcome in outcomes}
        if len(named) > 1 or any(atoms_in(effect.condition) for effect in by_atom[atom]):
            mixed |= named
    relation = sets.true
    for source, atoms in atoms_of.items():
        if source not in mixed:
            untouched = sets.every(_update(sets, by_atom[atom], 0, {}) for atom in atoms)
            cases = []
            for outcome in (Outcome(source, number) for number in range(len(sources[source].outcomes))):
                updates = sets.every(_update(sets, by_atom[a], 0, {outcome: sets.true}) for a in touched[outcome])
                cases.append(untouched.exists(sets.every(map(sets.after, touched[outcome]))) & updates)
            relation &= sets.some(cases)
            for atom in atoms:
                del by_atom[atom]
    return relation


def _spelt_updates(
    sets: Sets, by_atom: _ByAtom, sources: Sequence[Source], known: int
) -> list[tuple[BDDFunction, BDDFunction]]:
    """From the bottom up, each atom's new value, with the digits of the sources that no atom above it reads."""
    atoms = sets.bottom_up(by_atom)
    last_use = {outcome.source: atom for atom in atoms for outcome in _outcomes_in(by_atom[atom])}
    codes: dict[Outcome, BDDFunction] = {}
    spent = dict.fromkeys(atoms, sets.true)
    first = 0
    for source, atom in last_use.items():
        digits = [sets.digit(first + place) for place in range(digits_for(sources[source]))]
        first += len(digits)
        spent[atom] &= sets.every(digits)
        codes.update(_codes(sets, source, len(sources[source].outcomes), digits))
    return [(_update(sets, by_atom[atom], known, codes), spent[atom]) for atom in atoms]


def _codes(sets: Sets, source: int, outcomes: int, digits: list[BDDFunction]) -> dict[Outcome, BDDFunction]:
    """The last outcome takes the codes that are left over, so that every code is possible."""
    codes = [sets.every(d if n >> place & 1 else ~d for place, d in enumerate(digits)) for n in range(outcomes - 1)]
    return {Outcome(source, number): code for number, code in enumerate([*codes, ~sets.some(codes)])}


def _update(sets: Sets, effects: list[GroundEffect], known: int, codes: dict[Outcome, BDDFunction]) -> BDDFunction:
    added = deleted = sets.false
    for effect in effects:
        if effect.kind is EffectKind.ADD:
            added |= sets.holding(effect.condition, known, codes)
        else:
            deleted |= sets.holding(effect.condition, known, codes)
    atom = effects[0].atom
    return sets.after(atom).equiv(added | sets.literal(2 * atom) & ~deleted)
