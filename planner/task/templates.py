"""Makes the ground actions of one operator, without repeating the work that they have in common.

Most conditions and effects name only some of the parameters. Neighbours that name the same ones form a run, and a run
is made ground once for each binding of those. An action is then little more than a look-up for each run.
"""

from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple, TypeVar

from planner.language.formulas import conjuncts_of
from planner.language.model import Cost, Effect, Expression, Formula, Operator
from planner.task.conditions import FALSE, TRUE, AllOf, Condition, all_of, conjuncts
from planner.task.instantiation import Instantiator, Sources
from planner.task.joins import Binding, Words, picker
from planner.task.requirements import performable, terms_in
from planner.task.task import Action, GroundEffect

_Part = TypeVar("_Part", bound=Formula | Effect | Cost)
_Made = TypeVar("_Made")


class _Changes(NamedTuple):
    effects: dict[int, GroundEffect]
    """By their ids."""
    costs: list[tuple[Condition, float]]
    sources: tuple[Words, ...]
    """Those that the action has named so far."""


class _Run(Generic[_Part, _Made]):
    def __init__(self, parts: list[_Part], places: set[int], arity: int) -> None:
        self.parts = parts
        self.pick = picker(sorted(places))
        self.shared = len(places) < arity
        self.made: dict[object, _Made] = {}


def _runs(parts: Sequence[_Part], names: Sequence[str]) -> Iterator[tuple[list[_Part], set[int], int]]:
    run: list[_Part] = []
    named: set[int] = set()
    for part in parts:
        terms = set(terms_in(part)) if names else ()
        own = {place for place, name in enumerate(names) if name in terms}
        # What joins a run that names every parameter would be worked out again for each action.
        if run and own != named and not ((own < named or named < own) and len(own | named) < len(names)):
            yield run, named, len(names)
            run, named = [], set()
        run.append(part)
        named |= own
    if run:
        yield run, named, len(names)


class Template:
    def __init__(self, operator: Operator, maker: Instantiator) -> None:
        self.operator, self._maker = operator, maker
        self._names = names = [parameter.name for parameter in operator.parameters]
        self.precondition = performable(operator)
        needs = conjuncts_of(self.precondition)
        changes: list[Effect | Cost] = [*operator.effects, *operator.costs]
        self._needs = [_Run[Formula, dict[Condition, None]](*run) for run in _runs(needs, names)]
        self._changes = [_Run[Effect | Cost, _Changes](*run) for run in _runs(changes, names)]
        self._sources = {tuple[Words, ...](): Sources(()).ground()}

    def binding(self, arguments: Words) -> Binding:
        return dict(zip(self._names, arguments, strict=True))

    def action(self, arguments: Words) -> Action | None:
        """None if what never changes already rules it out."""
        needs: dict[Condition, None] = {}
        for need in self._needs:
            parts = need.made.get(key := need.pick(arguments))
            if parts is None:
                parts = self._make_needs(need.parts, self.binding(arguments))
                if need.shared:
                    need.made[key] = parts
            if parts is _NEVER:
                return None
            needs.update(parts)
        duration = None if self.operator.duration is None else self._duration(self.operator.duration, arguments)
        effects: dict[int, GroundEffect] = {}
        costs: list[tuple[Condition, float]] = []
        named: tuple[Words, ...] = ()
        for run in self._changes:
            made = run.made.get(state := (run.pick(arguments), named))
            if made is None:
                made = self._make_changes(run.parts, self.binding(arguments), named)
                if run.shared:
                    run.made[state] = made
            effects.update(made[0])
            costs += made[1]
            named = made[2]
        if named not in self._sources:
            self._sources[named] = Sources(self.operator.sources, named).ground()
        precondition = AllOf(tuple(needs)) if len(needs) > 1 else next(iter(needs), TRUE)
        cost, extra = added_up(costs) if costs else (self._maker.unit_cost, ())
        return Action(
            self.operator, arguments, precondition, tuple(effects.values()), self._sources[named], cost, extra, duration
        )

    def _duration(self, amount: Expression, arguments: Words) -> float:
        return self._maker.values.amount(amount, self.binding(arguments), "a duration", self.operator.position)

    def _make_needs(self, parts: Sequence[Formula], binding: Binding) -> dict[Condition, None]:
        condition = all_of(self._maker.condition(part, binding) for part in parts)
        return _NEVER if condition is FALSE else dict.fromkeys(conjuncts(condition))

    def _make_changes(self, parts: Sequence[Effect | Cost], binding: Binding, named: tuple[Words, ...]) -> _Changes:
        maker, effects, costs = self._maker, {}, []
        sources = maker.sources = Sources(self.operator.sources, named)
        for part in parts:
            for case, condition in maker.cases(part, binding):
                if isinstance(part, Effect):
                    effect = maker.effect(part, case, condition)
                    effects[id(effect)] = effect
                else:
                    costs.append((condition, maker.values.amount(part.amount, case, "a cost", self.operator.position)))
        return _Changes(effects, costs, tuple(sources.named))


_NEVER: dict[Condition, None] = {FALSE: None}


def added_up(costs: Sequence[tuple[Condition, float]]) -> tuple[float, tuple[tuple[Condition, float], ...]]:
    """What is always charged, and what is charged under each condition."""
    sums: dict[Condition, float] = {TRUE: 0.0}
    for condition, amount in costs:
        if amount and condition is not FALSE:
            sums[condition] = sums.get(condition, 0) + amount
    return sums.pop(TRUE), tuple(sums.items())
