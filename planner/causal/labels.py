"""Which outcomes of which sources lead to each step and each decision-rule (5.1.4).

Each tested atom is traced from the source that it depends on. An atom that depends on several, or on overlapping
constraints, stands as a source of its own, with the outcomes true and false.
"""

from planner.causal.flow import Place
from planner.causal.links import Cause
from planner.causal.outcome_sets import ALWAYS, NEVER, UNTRACED, Tie, both, either, negated
from planner.language.model import EffectKind
from planner.plan.order import members
from planner.plan.plan import Labels
from planner.task.conditions import AllOf, AnyOf, Condition, Outcome, atoms_in
from planner.task.masks import literals_in
from planner.task.task import Action, GroundEffect, Task

Outcomes = dict[str, int]
"""By source, the outcomes that are possible, as bits. A source that is left out can have any."""


def meet(first: Outcomes, second: Outcomes) -> Outcomes:
    if not (first and second) or first is second:
        return first or second
    met = first | second
    for source in first.keys() & second.keys():
        met[source] &= first[source]
    return met


def source_names(place: Place) -> tuple[str, ...]:
    return tuple(s.name if place.kind == "start" else f"{s.name}@{place.id}" for s in place.action.sources)


def stand_in(task: Task, atom: int, decision: str) -> str:
    """The name of an atom that stands as a source of its own."""
    return f"{'-'.join((task.atoms[atom].predicate, *task.atoms[atom].arguments))}@{decision}"


class Labelling:
    def __init__(self, places: list[Place], links: list[Cause], task: Task) -> None:
        self._task, self._places = task, places
        self.sources: Labels = {}
        self.of_step: list[Outcomes] = []
        self.of_rule: dict[Place, list[Outcomes]] = {}
        self._ways: dict[tuple[Place, Place], Outcomes] = {}
        self._supplies: dict[tuple[int, int], Outcomes] = {}
        self._spared: dict[tuple[Place, int], Outcomes] = {}
        self._names: dict[tuple[str, int], tuple[str, ...]] = {}
        self._writes: dict[Action, dict[int, list[GroundEffect]]] = {}
        self._initial = dict.fromkeys(task.constrained, UNTRACED)
        self._live = self._traced(places, links)
        self._before: list[dict[int, Tie]] = []
        self._label()

    def _label(self) -> None:
        self.of_step, self.of_rule, self._ways, self._before = [], {}, {}, []
        after: list[dict[int, Tie]] = []
        for place in self._places:
            self.sources.update(zip(source_names(place), (s.outcomes for s in place.action.sources), strict=True))
            self.of_step.append(self._leading_to(place))
            self._before.append(ties := self._joined(place, after))
            if place.kind == "decision":
                self.of_rule[place] = [self._selected(place, test, ties) for test, _ in place.exits]
            after.append(self._performed(place, ties))

    def _leading_to(self, place: Place) -> Outcomes:
        return self._merged([self._along(decision, target) for decision, target in place.cases])

    def named(self, outcomes: Outcomes, excluded: bool = False) -> Labels:
        return {source: self._named(source, ~bits if excluded else bits) for source, bits in outcomes.items()}

    def of_link(self, cause: Cause) -> Outcomes:
        """Where both its ends are performed, its effect happens, and no other step takes over on the way."""
        first, last, condition, span = cause
        outcomes = self.of_step[first]
        if span:
            reached = {first: outcomes}
            for number in members(span >> first + 1 << first + 1):
                place = self._places[number]
                ways = [meet(reached[e.number], self._along(e, place)) for e in place.entries if e.number in reached]
                if ways:
                    spared = self._sparing(place, condition) if number < last else {}
                    reached[number] = meet(self._merged(ways), spared)
            outcomes = reached[last]
        if isinstance(condition, int) and condition >> 1 in self._task.uncertain:
            if (first, condition) not in self._supplies:
                source, true, _ = self._made(self._places[first], condition)
                self._supplies[first, condition] = self._narrowed(source, true)
            outcomes = meet(outcomes, self._supplies[first, condition])
        return meet(outcomes, self.of_step[last])

    def _sparing(self, place: Place, condition: Condition) -> Outcomes:
        """The step's own outcomes in which it may leave the literal standing."""
        assert isinstance(condition, int)
        effects = self._written(place.action).get(condition >> 1) if place.action.sources else None
        if effects and (place, condition) not in self._spared and not any(atoms_in(e.condition) for e in effects):
            tie = self._after(place, effects, NEVER if condition & 1 else ALWAYS, {})
            self._spared[place, condition] = self._narrowed(tie.source, tie.false if condition & 1 else tie.true)
        return self._spared.get((place, condition), {})

    def _narrowed(self, source: str, bits: int) -> Outcomes:
        return {source: bits & self._all(source)} if source and ~bits & self._all(source) else {}

    def _made(self, place: Place, literal: int) -> Tie:
        """In which outcomes the step supplies the literal."""
        atom, ties = literal >> 1, self._before[place.number]
        if not (effects := self._written(place.action).get(atom)):
            return UNTRACED
        otherwise = self._value(atom, ties) if place.kind == "start" else ALWAYS if literal & 1 else NEVER
        tie = self._after(place, effects, otherwise, ties)
        return negated(tie) if literal & 1 else tie

    def _named(self, source: str, bits: int) -> tuple[str, ...]:
        if (source, bits) not in self._names:
            self._names[source, bits] = tuple(name for n, name in enumerate(self.sources[source]) if bits >> n & 1)
        return self._names[source, bits]

    def _all(self, source: str) -> int:
        return (1 << len(self.sources[source])) - 1

    def _merged(self, alternatives: list[Outcomes]) -> Outcomes:
        first = alternatives[0] if alternatives else {}
        for other in alternatives[1:]:
            first = {
                source: union
                for source, bits in first.items()
                if source in other and (union := bits | other[source]) != self._all(source)
            }
        return first

    def _along(self, place: Place, target: Place) -> Outcomes:
        outcomes = self.of_step[place.number]
        if place.kind != "decision":
            return outcomes
        if (place, target) not in self._ways:
            rules = zip(place.exits, self.of_rule[place], strict=True)
            self._ways[place, target] = self._merged([outcomes | chosen for (_, to), chosen in rules if to is target])
        return self._ways[place, target]

    def _written(self, action: Action) -> dict[int, list[GroundEffect]]:
        if action not in self._writes:
            writes = self._writes[action] = {}
            for effect in action.effects:
                if effect.kind is not EffectKind.OBSERVE and effect.atom in self._task.uncertain:
                    writes.setdefault(effect.atom, []).append(effect)
        return self._writes[action]

    def _traced(self, places: list[Place], links: list[Cause]) -> list[frozenset[int]]:
        """After each place, the atoms on which a later test or link can depend."""
        supplied: dict[int, set[int]] = {}
        for producer, _, condition, _ in links:
            if producer and isinstance(condition, int) and condition >> 1 in self._task.uncertain:
                supplied.setdefault(producer, set()).add(condition >> 1)
        before: dict[Place, frozenset[int]] = {}
        after: list[frozenset[int]] = []
        reads: dict[tuple[Action, frozenset[int]], frozenset[int]] = {}
        for place in reversed(places):
            first, *others = [before[target] for _, target in place.exits] or [frozenset[int]()]
            live = first.union(*others) if others else first
            after.append(live)
            if place.kind == "decision":
                live = live.union(literal >> 1 for test, _ in place.exits for literal in literals_in(test))
            elif writes := self._written(place.action):
                live = live.union(supplied[place.number]) if place.number in supplied else live
                if (place.action, live) not in reads:
                    effects = (effect for atom in live.intersection(writes) for effect in writes[atom])
                    reads[place.action, live] = live.union(*(atoms_in(effect.condition) for effect in effects))
                live = reads[place.action, live]
            before[place] = live
        return after[::-1]

    def _joined(self, place: Place, after: list[dict[int, Tie]]) -> dict[int, Tie]:
        if not place.entries:
            return self._initial
        first, *others = arriving = [after[entry.number] for entry in place.entries]
        differing = {atom for other in others if other is not first for atom, _ in other.items() ^ first.items()}
        if not differing:
            return first
        joined, ways = dict(first), [self._along(entry, place) for entry in place.entries]
        for atom in differing:
            ties = [self._value(atom, some) for some in arriving]
            source = next((tie.source for tie in ties if tie.source), "")
            true = false = 0
            for tie, way in zip(ties, ways, strict=True):
                same = tie if tie.source in (source, "") else UNTRACED
                true |= same.true & way.get(source, -1)
                false |= same.false & way.get(source, -1)
            joined[atom] = Tie(source, true, false)
        return joined

    def _value(self, atom: int, ties: dict[int, Tie]) -> Tie:
        task = self._task
        return ties.get(atom) or (UNTRACED if atom not in task.uncertain else ALWAYS if atom in task.facts else NEVER)

    def _tie(self, condition: Condition, place: Place, ties: dict[int, Tie]) -> Tie:
        if isinstance(condition, int):
            if place.known >> (condition & ~1) & 3:
                return ALWAYS if place.known >> condition & 1 else NEVER
            tie = self._value(condition >> 1, ties)
            return negated(tie) if condition & 1 else tie
        if isinstance(condition, Outcome):
            return Tie(source_names(place)[condition.source], 1 << condition.outcome, ~(1 << condition.outcome))
        assert isinstance(condition, AllOf | AnyOf)
        join, tie = (both, ALWAYS) if isinstance(condition, AllOf) else (either, NEVER)
        for part in condition.parts:
            tie = join(tie, self._tie(part, place, ties))
        return tie

    def _performed(self, place: Place, ties: dict[int, Tie]) -> dict[int, Tie]:
        writes = self._written(place.action)
        changed = {
            atom: self._after(place, writes[atom], self._tie(2 * atom, place, ties), ties)
            for atom in self._live[place.number].intersection(writes)
        }
        return ties | changed if changed else ties

    def _after(self, place: Place, effects: list[GroundEffect], kept: Tie, ties: dict[int, Tie]) -> Tie:
        """An atom after these effects on it, if it was `kept` before them."""
        added = NEVER
        for effect in effects:
            fires = self._tie(effect.condition, place, ties)
            if effect.kind is EffectKind.ADD:
                added = either(fires, added)
            else:
                kept = both(negated(fires), kept)
        return either(added, kept)

    def _selected(self, place: Place, test: int, ties: dict[int, Tie]) -> Outcomes:
        here, selected = self.of_step[place.number], Outcomes()
        for literal in literals_in(test):
            source, true, false = self._tie(literal, place, ties)
            possible = here.get(source, self._all(source)) if source else 0
            within = selected.get(source, possible) & true
            if within and possible & ~true:
                selected[source] = within
            if (within or -1) & false or not selected:
                source = stand_in(self._task, literal >> 1, place.id)
                self.sources[source] = ("true", "false")
                selected[source] = 1 << (literal & 1)
        return selected
