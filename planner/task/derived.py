"""Settles derived facts before any search: each is replaced by the condition on other facts that it stands for.

A true derived fact has a derivation in which no fact rests on itself. So a rule is unfolded with the facts above it
taken as false, which ends, and gives the least fixed point. Only a derived fact that is observed, or must be known,
stays an atom, and every step that can change it gets effects that keep it up to date.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from planner.errors import InputError
from planner.language.model import Atom, EffectKind, Source
from planner.task.conditions import FALSE, TRUE, AllOf, AnyOf, Condition, Outcome, all_of, any_of, atoms_in, leaves
from planner.task.instantiation import Instantiator
from planner.task.reach import Reach
from planner.task.task import Action, Derived, GroundEffect

# The ways to derive one fact can be as many as the paths in a graph. Past these, searching would be hopeless too.
_MOST_LITERALS, _MOST_IN_ALL, _DEEPEST = 50_000, 2_000_000, 100


def negation(condition: Condition, sources: Sequence[Source] = ()) -> Condition:
    if isinstance(condition, int):
        return condition ^ 1
    if isinstance(condition, Outcome):
        others = range(len(sources[condition.source].outcomes))
        return any_of(Outcome(condition.source, other) for other in others if other != condition.outcome)
    assert isinstance(condition, AllOf | AnyOf)
    return (any_of if isinstance(condition, AllOf) else all_of)(negation(part, sources) for part in condition.parts)


class Stated(NamedTuple):
    """The atoms before the start step: those that are true, and those that constraints leave open."""

    true: frozenset[int]
    open: frozenset[int]


class Derivation:
    def __init__(self, rules: Sequence[Action], maker: Instantiator, reach: Reach) -> None:
        """`rules` are the ground ones, as actions that add their heads."""
        self._maker, self._reach = maker, reach
        self._rules: dict[int, list[Action]] = {}
        for rule in rules:
            self._rules.setdefault(rule.effects[0].atom, []).append(rule)
        self._bodies = {fact: reach.possible(any_of(r.precondition for r in own)) for fact, own in self._rules.items()}
        self._beneath: dict[int, frozenset[int]] = {}
        self._unfolded: dict[tuple[int, frozenset[int]], Condition] = {}
        self._meanings: dict[int, Condition] = {}
        self._sizes: dict[int, int] = {}
        self._written = 0
        self._kept = {
            n: self._meaning(2 * maker.fact(words)) for words, n in maker.numbers.items() if words[0] in maker.defined
        }

    @property
    def derivable(self) -> tuple[Atom, ...]:
        return tuple(map(self._atom, self._rules))

    def asked(self, condition: Condition) -> tuple[Derived, ...]:
        literals = dict.fromkeys(leaf for leaf in leaves(condition) if isinstance(leaf, int) and leaf < 0)
        return tuple(Derived(self._atom(each >> 1), not each & 1, self._meaning(each)) for each in literals)

    def condition(self, condition: Condition) -> Condition:
        if isinstance(condition, AllOf | AnyOf) and condition.parts:
            return (all_of if isinstance(condition, AllOf) else any_of)(map(self.condition, condition.parts))
        return self._meaning(condition) if isinstance(condition, int) and condition < 0 else condition

    def action(self, action: Action, stated: Stated | None = None) -> Action:
        """Its precondition may turn out to be FALSE. `stated` is given for the start step."""
        effects = [replace(effect, condition=self.condition(effect.condition)) for effect in action.effects]
        effects = [effect for effect in effects if effect.condition is not FALSE]
        costs = ((self.condition(condition), amount) for condition, amount in action.extra_costs)
        return replace(
            action,
            precondition=self.condition(action.precondition),
            effects=(*effects, *self._upkeep(effects, action.sources, stated)),
            extra_costs=tuple(cost for cost in costs if cost[0] is not FALSE),
            derived=self.asked(action.precondition),
        )

    def _upkeep(
        self, effects: list[GroundEffect], sources: Sequence[Source], stated: Stated | None
    ) -> Iterator[GroundEffect]:
        def fires(kind: EffectKind, atom: int) -> Condition:
            return any_of(effect.condition for effect in effects if effect.kind is kind and effect.atom == atom)

        def after(condition: Condition) -> Condition:
            if isinstance(condition, AllOf | AnyOf):
                return (all_of if isinstance(condition, AllOf) else any_of)(map(after, condition.parts))
            assert isinstance(condition, int)
            atom = condition >> 1
            before = 2 * atom if stated is None or atom in stated.open else TRUE if atom in stated.true else FALSE
            true = any_of(
                [fires(EffectKind.ADD, atom), all_of([before, negation(fires(EffectKind.DELETE, atom), sources)])]
            )
            return negation(true, sources) if condition & 1 else true

        written = {effect.atom for effect in effects if effect.kind is not EffectKind.OBSERVE}
        for atom, meaning in self._kept.items():
            if stated or not written.isdisjoint(atoms_in(meaning)):
                true = after(meaning)
                changes = (EffectKind.ADD, true), (EffectKind.DELETE, FALSE if stated else negation(true, sources))
                yield from (GroundEffect(kind, atom, when) for kind, when in changes if when is not FALSE)

    def _atom(self, fact: int) -> Atom:
        return Atom(self._maker.atoms[fact][0], self._maker.atoms[fact][1:])

    def _meaning(self, literal: int) -> Condition:
        if literal not in self._meanings:
            true = self._unfold(literal >> 1, frozenset())
            self._meanings[literal] = self._reach.possible(negation(true)) if literal & 1 else true
        return self._meanings[literal]

    def _unfold(self, fact: int, above: frozenset[int]) -> Condition:
        if fact in above or fact not in self._bodies:
            return FALSE
        if (key := (fact, above & self._below(fact))) not in self._unfolded:
            if len(above) > _DEEPEST:
                raise self._too_large(fact)
            found = self._unfolded[key] = self._within(self._bodies[fact], above | {fact})
            self._written += 10 + (size := self._size(found))
            if size > _MOST_LITERALS or self._written > _MOST_IN_ALL:
                raise self._too_large(fact)
        return self._unfolded[key]

    def _size(self, condition: Condition) -> int:
        """Parts are shared, and stay alive in what has been unfolded."""
        if not isinstance(condition, AllOf | AnyOf):
            return 1
        if id(condition) not in self._sizes:
            self._sizes[id(condition)] = sum(map(self._size, condition.parts))
        return self._sizes[id(condition)]

    def _within(self, condition: Condition, above: frozenset[int]) -> Condition:
        if isinstance(condition, AllOf | AnyOf):
            return (all_of if isinstance(condition, AllOf) else any_of)(self._within(p, above) for p in condition.parts)
        assert isinstance(condition, int)
        # A negated fact is of a lower stratum, so nothing above can be beneath it.
        return (
            condition
            if condition >= 0
            else self._meaning(condition)
            if condition & 1
            else self._unfold(condition >> 1, above)
        )

    def _below(self, fact: int) -> frozenset[int]:
        if fact not in self._beneath:
            found, todo = set[int](), [fact]
            while todo:
                fresh = {atom for atom in atoms_in(self._bodies.get(todo.pop(), TRUE)) if atom < 0} - found
                found |= fresh
                todo += fresh
            self._beneath[fact] = frozenset(found)
        return self._beneath[fact]

    def _too_large(self, fact: int) -> InputError:
        advice = "keep such a fact up to date by effects instead"
        fault = f"{self._atom(fact)} can be derived in too many ways, or too deeply, to write out"
        return InputError.at(self._rules[fact][0].operator.position, f"{fault}; {advice}")
