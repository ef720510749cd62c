"""What an action does to a situation: each thing that the agent can come to believe, its chance, and the mean cost.

Effects that share no atom, factor or source are independent, so each group of them is worked out alone. An effect that
reads a forgotten atom makes its own atom forgotten. So what is worked out holds whatever the forgotten atoms are.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import lcm, prod
from typing import NamedTuple

from planner.belief.best.effort import Effort
from planner.belief.best.model.factors import Factor, Factors, Situation, Unweighable, Worlds, both_ways, common, joint
from planner.belief.best.model.rules import separating
from planner.belief.worlds.visible import change_by
from planner.language.model import EffectKind, Source
from planner.task.conditions import FALSE, TRUE, Condition, Outcome, atoms_in, leaves
from planner.task.dependencies import given
from planner.task.masks import either_way, support
from planner.task.task import Action, GroundEffect

_MOST_BRANCHES = 4096
_MOST_WORK = 400_000
"""Worlds times outcomes times effects, for one group. It cannot pause."""


class Transition(NamedTuple):
    cost: float
    written: int
    """The literals that each result replaces."""
    results: list[tuple[float, Situation]]
    exact: bool
    """False if the agent can tell apart results that no rule can, which are therefore one."""


@dataclass(slots=True)
class _Group:
    atoms: int
    sources: set[int]
    effects: list[GroundEffect]


class Transitions:
    def __init__(self, factors: Factors, sees_all: bool, effort: Effort) -> None:
        self._factors, self._sees_all, self._effort = factors, sees_all, effort

    def of(self, action: Action, before: Situation) -> Transition:
        """`before` need have only the atoms that the action names. Raises Unweighable."""
        self._effort.spent += 30 + 8 * len(action.effects)
        plain, others, lost = self._sorted_out(action, before)
        written, made = change_by(plain)
        results, exact = [(1.0, Situation(made))], True
        untouched = before.factors
        for group in _groups(others, before.factors):
            written |= group.atoms
            untouched = tuple(factor for factor in untouched if not factor.atoms & group.atoms)
            parts, told_apart = self._results(action, group, before, lost)
            if len(results) * len(parts) > _MOST_BRANCHES:
                raise Unweighable
            exact &= told_apart
            results = [
                (p * q, Situation(a.known | b.known, a.factors + b.factors)) for p, a in results for q, b in parts
            ]
        untouched = self._factors.projected(Situation(0, untouched), ~lost).factors
        results = [(p, Situation(after.known & ~lost, after.factors + untouched)) for p, after in results]
        cost = action.cost + sum(extra * _chance_of(when, action, before) for when, extra in action.extra_costs)
        return Transition(cost, written | lost, results, exact)

    def _sorted_out(self, action: Action, before: Situation) -> tuple[list[GroundEffect], list[GroundEffect], int]:
        """The effects that simply set an atom, the others, and the atoms that become forgotten."""
        effects, lost, hidden = [], 0, before.hidden
        for effect in action.effects:
            if effect.kind is EffectKind.OBSERVE and self._sees_all:
                continue
            condition = given(effect.condition, before.known)
            if either_way(atoms_in(condition)) & ~hidden:
                lost |= (effect.kind is not EffectKind.OBSERVE) * 3 << 2 * effect.atom
            elif condition is not FALSE:
                effects.append(GroundEffect(effect.kind, effect.atom, condition))
        involved = hidden | either_way(e.atom for e in effects if e.condition is not TRUE)
        plain = [effect for effect in effects if not involved >> 2 * effect.atom & 1]
        return plain, [effect for effect in effects if involved >> 2 * effect.atom & 1], lost

    def _results(
        self, action: Action, group: _Group, before: Situation, lost: int
    ) -> tuple[list[tuple[float, Situation]], bool]:
        worlds = joint((factor for factor in before.factors if factor.atoms & group.atoms), before.known & group.atoms)
        work = len(worlds) * len(group.effects) * prod(len(action.sources[n].outcomes) for n in group.sources)
        if work > _MOST_WORK:
            raise Unweighable
        self._effort.spent += 20 + work
        ends = list(_ends(action, group, worlds))
        kept = (
            common(both_ways(end) for end in {end for end, _, _ in ends}) & ~lost
            if lost or _gaps(worlds, group)
            else -1
        )
        views: dict[tuple[int, int], dict[int, int]] = {}
        for end, seen, weight in ends:
            end &= kept
            view = views.setdefault((0, end) if self._sees_all else (seen & kept, seen & end), {})
            view[end] = view.get(end, 0) + weight
        branches = _separable(list(views.values()))
        total = sum(weight for _, _, weight in ends)
        results = [(sum(branch.values()) / total, self._factors.situation(branch)) for branch in branches]
        return results, len(branches) == len(views)


def _gaps(worlds: Worlds, group: _Group) -> bool:
    """Whether some of the group's atoms were forgotten."""
    return both_ways(next(iter(worlds))) != group.atoms


def _groups(effects: Sequence[GroundEffect], factors: Sequence[Factor]) -> list[_Group]:
    groups: list[_Group] = []
    for effect in effects:
        atoms = either_way([effect.atom, *atoms_in(effect.condition)])
        atoms |= sum(factor.atoms for factor in factors if factor.atoms & atoms)
        joined, apart = _Group(atoms, _sources_in(effect.condition), [effect]), []
        for group in groups:
            if group.atoms & joined.atoms or not group.sources.isdisjoint(joined.sources):
                joined = _Group(
                    group.atoms | joined.atoms, group.sources | joined.sources, group.effects + joined.effects
                )
            else:
                apart.append(group)
        groups = [*apart, joined]
    return groups


def _ends(action: Action, group: _Group, worlds: Worlds) -> Iterator[tuple[int, int, int]]:
    """For each world and outcome: the state afterwards, the atoms observed, and the weight."""
    on_state = any(atoms_in(effect.condition) for effect in group.effects)
    for outcomes, share in _outcomes(action.sources, group.sources):
        change = None
        for world, weight in worlds.items():
            if change is None or on_state:
                fired = [effect for effect in group.effects if support(effect.condition, world, outcomes) is not None]
                change = (*change_by(fired), either_way(e.atom for e in fired if e.kind is EffectKind.OBSERVE))
            yield world & ~change[0] | change[1], change[2], weight * share


def _separable(views: list[dict[int, int]]) -> list[dict[int, int]]:
    """Joins the views that no rule tells apart. Only an observation that is made in some states leaves any."""
    joined: dict[int, dict[int, int]] = {}
    for test, view in zip(separating([common(view) for view in views]), views, strict=True):
        if (branch := joined.setdefault(test, view)) is not view:
            for world, weight in view.items():
                branch[world] = branch.get(world, 0) + weight
    return list(joined.values())


def _chance_of(condition: Condition, action: Action, before: Situation) -> float:
    condition = given(condition, before.known)
    atoms = either_way(atoms_in(condition))
    if atoms & ~before.hidden:
        raise Unweighable
    worlds = joint(factor for factor in before.factors if factor.atoms & atoms)
    sources = _sources_in(condition)
    if len(worlds) * prod(len(action.sources[number].outcomes) for number in sources) > _MOST_WORK:
        raise Unweighable
    holding = total = 0
    for outcomes, share in _outcomes(action.sources, sources):
        for world, weight in worlds.items():
            total += weight * share
            holding += weight * share * (support(condition, world, outcomes) is not None)
    return holding / total


def _sources_in(condition: Condition) -> set[int]:
    return {leaf.source for leaf in leaves(condition) if isinstance(leaf, Outcome)}


def _outcomes(sources: Sequence[Source], chosen: set[int]) -> Iterator[tuple[tuple[int, ...], int]]:
    """Each way for the chosen sources to turn out, with a whole number in proportion to its chance."""
    weights = [_whole_weights(source) if number in chosen else [1] for number, source in enumerate(sources)]
    for outcomes in product(*(range(len(each)) for each in weights)):
        yield outcomes, prod(each[outcome] for each, outcome in zip(weights, outcomes, strict=True))


def _whole_weights(source: Source) -> list[int]:
    scale = lcm(*(chance.denominator for chance in source.chances))
    return [int(chance * scale) for chance in source.chances] or [1] * len(source.outcomes)
