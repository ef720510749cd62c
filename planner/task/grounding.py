"""Problem -> Task. Only what is reachable, when effects never undo each other, is made ground."""

from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from planner.errors import Diagnostic, InputError, Position
from planner.language.model import OBJECT, Atom, EffectKind, Observability, Operator, Problem
from planner.task.conditions import FALSE, TRUE, AllOf, AnyOf, Condition, all_of, any_of, literal_of
from planner.task.initial import initial_conditions
from planner.task.instantiation import Instantiator
from planner.task.joins import MOST_BINDINGS, Binding, Join, Ranges, TooManyBindings, Words, match, words_of
from planner.task.requirements import required_atoms
from planner.task.task import Action, GroundConstraint, GroundEffect, Task, observability_note


def ground(
    problem: Problem, diagnostics: Iterable[Diagnostic] = (), observability: Observability | None = None
) -> Task:
    """Without `observability` the text decides.

    Raises InputError if the initial constraints are contradictory, a cost is negative or the task is too large.
    """
    initial = initial_conditions(problem)
    effects = [*problem.effects, *(effect for operator in problem.domain.operators for effect in operator.effects)]
    changed = [effect.atom for effect in effects if effect.kind is not EffectKind.OBSERVE]
    changing = frozenset(atom.predicate for atom in (*changed, *problem.unknown, *problem.parts))
    maker = Instantiator(problem, changing)

    certain = dict.fromkeys([*maker.stated, *map(words_of, initial.forced)])
    for atom in initial.constrained:
        certain.pop(words_of(atom), None)
    reach = _Reachability(maker, certain)
    constrained = tuple(maker.number(words_of(atom)) for atom in initial.constrained)
    for number in constrained:
        reach.add(literal_of(number))
    with _sized("the problem", problem.position):
        phantom = Operator("start", effects=tuple(initial.effects), sources=tuple(initial.sources))
        start = maker.action(phantom, ())
        assert start is not None
        reach.offer(start)
        goal = maker.condition(problem.goal, {})
    actions = reach.run(problem.domain.operators)

    task = Task(
        problem=problem,
        atoms=tuple(Atom(words[0], words[1:]) for words in maker.atoms),
        actions=tuple(reach.trimmed(action) for action in actions),
        facts=frozenset(maker.numbers[atom] for atom in certain if atom in maker.numbers),
        start=replace(reach.trimmed(start), cost=0.0),
        constrained=constrained,
        constraints=tuple(
            GroundConstraint(
                tuple(dict.fromkeys(literal_of(maker.numbers[words_of(atom)], value) for atom, value in c.literals)),
                c.exactly_one,
            )
            for c in initial.constraints
        ),
        goal=reach.possible(goal),
        objects=maker.objects,
        changing=changing,
        diagnostics=(*diagnostics, *observability_note(problem)),
    )
    return task.assuming(observability)


@contextmanager
def _sized(what: str, position: Position) -> Iterator[None]:
    try:
        yield
    except TooManyBindings:
        raise InputError.at(
            position,
            f"{what} takes the task past the limit of {MOST_BINDINGS // 10**6} million ground operators; "
            "narrow its variables with types or preconditions",
        ) from None


class _Reachability:
    """Joins propose the actions whose plain preconditions are reached; the rest of a condition is waited for."""

    def __init__(self, maker: Instantiator, certain: dict[Words, None]) -> None:
        self._maker = maker
        self._certain = certain
        self._reached: set[int] = set()
        self._queue: deque[int] = deque()
        self._waiting: dict[int, list[Action | GroundEffect]] = {}
        self._usable: set[Action] = set()
        self._proposed: dict[tuple[int, Words], Action | None] = {}
        self._wave: deque[tuple[int, Words]] = deque()
        for atom in certain:
            if atom[0] in maker.changing:
                self.add(literal_of(maker.number(atom)))

    def add(self, literal: int) -> None:
        if literal not in self._reached:
            self._reached.add(literal)
            self._queue.append(literal)

    def offer(self, item: Action | GroundEffect) -> None:
        """Takes the action or effect if its condition is reached, or else has it wait."""
        missing = self._missing(item.precondition if isinstance(item, Action) else item.condition)
        if missing:
            for literal in missing:
                self._waiting.setdefault(literal, []).append(item)
        elif isinstance(item, GroundEffect):
            if item.kind is not EffectKind.OBSERVE:
                self.add(literal_of(item.atom, item.kind is EffectKind.ADD))
        elif item not in self._usable:
            self._usable.add(item)
            for effect in item.effects:
                self.offer(effect)

    def run(self, operators: tuple[Operator, ...]) -> list[Action]:
        """The reachable actions, in the order in which the text gives operators and objects."""
        maker = self._maker
        triggers: dict[str, list[tuple[int, Words, Ranges, Join]]] = {}
        for number, operator in enumerate(operators):
            ranges = maker.ranges(operator.parameters)
            required = dict.fromkeys(map(words_of, required_atoms(operator.precondition)))
            patterns = [pattern for pattern in required if any(term in ranges for term in pattern)]
            changing = [pattern for pattern in patterns if pattern[0] in maker.changing]
            for pattern in changing:
                join = Join([other for other in patterns if other != pattern], ranges, maker.relations, pattern)
                triggers.setdefault(pattern[0], []).append((number, pattern, ranges, join))
            if not changing:
                self._propose(number, operator, Join(patterns, ranges, maker.relations), {})
        while self._queue or self._wave:
            # A whole wave is proposed before any of it is built, so that a task too large is refused early.
            while self._queue:
                literal = self._queue.popleft()
                for item in dict.fromkeys(self._waiting.pop(literal, ())):
                    self.offer(item)
                if not literal & 1:
                    atom = maker.atoms[literal >> 1]
                    maker.relations.add(atom)
                    for number, pattern, ranges, join in triggers.get(atom[0], ()):
                        if (binding := match(pattern, atom, {}, ranges)) is not None:
                            self._propose(number, operators[number], join, binding)
            while self._wave:
                number, arguments = self._wave.popleft()
                with _sized(f"operator {operators[number].name}", operators[number].position):
                    action = self._proposed[number, arguments] = maker.action(operators[number], arguments)
                if action is not None:
                    self.offer(action)
        place = {name: number for number, name in enumerate(maker.objects[OBJECT])}
        calls = sorted(self._proposed, key=lambda call: (call[0], [place[name] for name in call[1]]))
        return [action for call in calls if (action := self._proposed[call]) is not None and action in self._usable]

    def _propose(self, number: int, operator: Operator, join: Join, binding: Binding) -> None:
        names = [parameter.name for parameter in operator.parameters]
        with _sized(f"operator {operator.name}", operator.position):
            for row in join.extend(binding):
                call = (number, tuple([row[name] for name in names]))
                if call not in self._proposed:
                    self._proposed[call] = None
                    self._wave.append(call)
            if len(self._proposed) > MOST_BINDINGS:
                raise TooManyBindings

    def _holds(self, literal: int) -> bool:
        return literal in self._reached or (literal & 1 == 1 and self._maker.atoms[literal >> 1] not in self._certain)

    def _missing(self, condition: Condition) -> list[int]:
        """Nothing if the condition is reached; otherwise literals of which it needs at least one."""
        if isinstance(condition, int):
            return [] if self._holds(condition) else [condition]
        if isinstance(condition, AllOf):
            return next(filter(None, map(self._missing, condition.parts)), [])
        if isinstance(condition, AnyOf):
            each = [self._missing(part) for part in condition.parts]
            return [literal for missing in each for literal in missing] if all(each) else []
        return []

    def possible(self, condition: Condition) -> Condition:
        """The condition without the literals that never hold."""
        if isinstance(condition, int):
            return condition if self._holds(condition) else FALSE
        if isinstance(condition, AllOf | AnyOf):
            parts = tuple(map(self.possible, condition.parts))
            if parts != condition.parts:
                return all_of(parts) if isinstance(condition, AllOf) else any_of(parts)
        return condition

    def trimmed(self, action: Action) -> Action:
        if action.extra_costs:
            costs = ((self.possible(condition), amount) for condition, amount in action.extra_costs)
            action = replace(action, extra_costs=tuple(cost for cost in costs if cost[0] is not FALSE and cost[1]))
        precondition = self.possible(action.precondition)
        if precondition is action.precondition and all(effect.condition is TRUE for effect in action.effects):
            return action
        effects = (GroundEffect(e.kind, e.atom, self.possible(e.condition)) for e in action.effects)
        return replace(action, precondition=precondition, effects=tuple(e for e in effects if e.condition is not FALSE))
