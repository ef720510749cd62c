"""What a step is an instance of (5.1.1): its preconditions, what it can establish and what it can clobber.

A schema stands for some ground actions of one operator. With one action it is ground; with more it is lifted, and
its step's bindings say which of them are still possible. Nothing else tells the two apart.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field

from planner.language.model import EffectKind
from planner.plan.plan import StepKind
from planner.planspace.partial.conditions import (
    MET,
    UNMEETABLE,
    Junction,
    Need,
    Pattern,
    Term,
    Unknown,
    atom_of,
    conjuncts,
    generalised,
    join,
    know_if,
    negation,
)
from planner.task.conditions import TRUE, AllOf, Condition, Know, Outcome, leaves
from planner.task.task import Action, Task


@dataclass(slots=True, eq=False)
class Effect:
    """It establishes `literal`, or else it clobbers it, when its secondary preconditions hold."""

    literal: Term
    conditions: tuple[Need, ...] = ()


@dataclass(slots=True, eq=False)
class Schema:
    kind: StepKind | None
    """None for a step that was deleted, whose number is not used again."""
    actions: tuple[Action, ...] = ()
    preconditions: tuple[Need, ...] = ()
    effects: tuple[Effect, ...] = ()
    clobberings: tuple[Effect, ...] = ()
    establishes: dict[int, tuple[Effect, ...]] = field(init=False)
    """The effects, by each literal that they can be."""
    clobbers: dict[int, tuple[Effect, ...]] = field(init=False)

    destroys: set[int] = field(init=False)
    """What it clobbers whatever its bindings and context."""

    def __post_init__(self) -> None:
        self.establishes = _by_literal(self.effects)
        self.clobbers = _by_literal(self.clobberings)
        self.destroys = {e.literal for e in self.clobberings if isinstance(e.literal, int) and not e.conditions}


def _by_literal(effects: Iterable[Effect]) -> dict[int, tuple[Effect, ...]]:
    found: dict[int, tuple[Effect, ...]] = {}
    for effect in effects:
        for literal in effect.literal.instances if isinstance(effect.literal, Pattern) else (effect.literal,):
            found[literal] = (*found.get(literal, ()), effect)
    return found


class Compiler:
    def __init__(self, task: Task) -> None:
        self._task = task
        self.hidden = frozenset() if task.fully_observable else task.uncertain
        """The atoms that the agent may not know."""
        needs = (task.goal, *(action.precondition for action in task.actions)) if self.hidden else ()
        self._asked = {leaf.atom for need in needs for leaf in leaves(need) if isinstance(leaf, Know)}

    def goal(self) -> Schema:
        return Schema("goal", (), conjuncts(self._need(self._task.goal, self._task.start)))

    def start(self) -> Schema:
        """It establishes what is false too, but only in the outcomes that do not assert it."""
        task = self._task
        changes = self._changes(task.start, initial=True)
        effects: list[Effect] = []
        for atom in range(len(task.atoms)):
            added, deleted, _ = changes.get(atom, (UNMEETABLE,) * 3)
            true = join(False, (added, negation(deleted))) if atom in task.facts else added
            effects += _effects(2 * atom, true) + _effects(2 * atom + 1, negation(true))
            if atom in self.hidden and (true is MET or true is UNMEETABLE):
                effects.append(Effect(know_if(atom)))
        return Schema("start", (task.start,), (), tuple(effects))

    def ground(self, action: Action) -> Schema:
        preconditions = conjuncts(self._need(action.precondition, action))
        effects: list[Effect] = []
        clobberings: list[Effect] = []
        for atom, (added, deleted, seen) in self._changes(action).items():
            if deleted is not UNMEETABLE and added is not UNMEETABLE:
                deleted = join(True, (deleted, negation(added)))
            for literal, condition in ((2 * atom, added), (2 * atom + 1, deleted)):
                if condition is not UNMEETABLE:
                    clobberings += _effects(literal ^ 1, condition)
                    effects += _effects(literal, condition) if literal not in preconditions else ()
            if atom in self.hidden:
                # Setting a value is a way to know it (7.2), but no use to a decision, which must learn something.
                if atom in self._asked and (added is MET or deleted is MET):
                    seen = MET
                effects += _effects(know_if(atom), seen)
                clobberings += _effects(know_if(atom), join(False, (added, deleted)))
        return Schema("action", (action,), preconditions, tuple(effects), tuple(clobberings))

    def lifted(self, ground: Iterable[Schema]) -> list[Schema]:
        """One schema for each operator, or a few where its instances differ in more than their arguments."""
        groups: dict[Hashable, list[Schema]] = {}
        for schema in ground:
            action = schema.actions[0]
            sizes = tuple(len(source.outcomes) for source in action.sources)
            needs = Junction(True, (Junction(True, schema.preconditions), *map(_whole, _both_kinds(schema))))
            groups.setdefault((action.operator.name, sizes, self._shape(needs)), []).append(schema)
        return [_lift(group) for group in groups.values()]

    def _shape(self, need: Need) -> Hashable:
        if isinstance(need, int):
            return self._task.atoms[atom_of(need)].predicate, need < 0, need >= 0 and need & 1
        return (need.all, *map(self._shape, need.parts)) if isinstance(need, Junction) else need

    def _changes(self, action: Action, initial: bool = False) -> dict[int, list[Need]]:
        """For each atom, when the action adds it, deletes it and observes it."""
        changes: dict[int, list[Need]] = {}
        for effect in action.effects:
            whens = changes.setdefault(effect.atom, [UNMEETABLE] * 3)
            place = 0 if effect.kind is EffectKind.ADD else 1 if effect.kind is EffectKind.DELETE else 2
            if effect.condition is TRUE:
                whens[place] = MET
            else:
                whens[place] = join(False, (whens[place], self._need(effect.condition, action, initial)))
        return changes

    def _need(self, condition: Condition, action: Action, initial: bool = False) -> Need:
        if isinstance(condition, int):
            if initial:
                return MET if (condition >> 1 in self._task.facts) != (condition & 1) else UNMEETABLE
            return condition
        if isinstance(condition, Know):
            return know_if(condition.atom) if condition.atom in self.hidden else MET
        if isinstance(condition, Outcome):
            size = len(action.sources[condition.source].outcomes)
            return Unknown(condition.source, 1 << condition.outcome, size) if size > 1 else MET
        return join(isinstance(condition, AllOf), (self._need(part, action, initial) for part in condition.parts))


def _effects(literal: int, condition: Need) -> list[Effect]:
    if condition is MET:
        return [Effect(literal)]
    cases = condition.parts if isinstance(condition, Junction) and not condition.all else (condition,)
    return [Effect(literal, conjuncts(case)) for case in cases]


def _both_kinds(schema: Schema) -> tuple[Sequence[Effect], ...]:
    return schema.effects, schema.clobberings


def _whole(effects: Sequence[Effect]) -> Need:
    return Junction(True, tuple(Junction(True, (effect.literal, *effect.conditions)) for effect in effects))


def _lift(group: Sequence[Schema]) -> Schema:
    def lifted_effect(same: Sequence[Effect]) -> Effect:
        literal = generalised([effect.literal for effect in same])
        assert isinstance(literal, int | Pattern)
        return Effect(literal, tuple(map(generalised, zip(*(effect.conditions for effect in same), strict=True))))

    return Schema(
        "action",
        tuple(schema.actions[0] for schema in group),
        tuple(map(generalised, zip(*(schema.preconditions for schema in group), strict=True))),
        tuple(map(lifted_effect, zip(*(schema.effects for schema in group), strict=True))),
        tuple(map(lifted_effect, zip(*(schema.clobberings for schema in group), strict=True))),
    )
