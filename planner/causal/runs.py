"""All the runs of a plan without loops at once.

Each outcome is a Boolean function of its source's variables. The steps are taken in one allowed order, and each atom is
then a function of the outcomes: a step changes it just where the step is performed. The first rule that matches is
followed.
"""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import and_, or_

from oxidd.bdd import BDDFunction

from planner.causal.labels import stand_in
from planner.language.model import EffectKind
from planner.plan.order import Order
from planner.plan.plan import Labels, Plan, Step
from planner.task.bdd import affordable, new_manager
from planner.task.conditions import FALSE, AllOf, AnyOf, Condition, Outcome
from planner.task.literals import read_literal
from planner.task.task import Action, Task

_MOST_NODES = 1 << 18


class Runs:
    """A function stands for the runs in which it is true. Raises DDMemoryError if they are too tangled."""

    def __init__(self, plan: Plan, task: Task) -> None:
        self._task, self._manager = task, new_manager(affordable(_MOST_NODES), 1 << 12)
        self._true, self._false = self._manager.true(), self._manager.false()
        self.outcomes: dict[str, dict[str, BDDFunction]] = {}
        """For each source, where it arises with each outcome."""
        self.performed: dict[str, BDDFunction] = {}
        self.followed: dict[str, list[BDDFunction]] = {}
        """For each rule of each decision."""
        self._taken: dict[tuple[str, str], BDDFunction] = {}
        self._initial = {atom: self._variable() for atom in task.constrained}
        self._changes: dict[int, list[tuple[int, BDDFunction]]] = {}
        order, steps = Order(plan), {step.id: step for step in plan.steps}
        self._place = order.index
        self._possible = self._every(self._constraint(each.literals, each.exactly_one) for each in task.constraints)
        for name in order.sequence:
            self._perform(steps[name])

    def lasts(self, literal: int, first: str, last: str) -> BDDFunction:
        """Where the literal holds after one step, and all the way until the other."""
        atom, begin, end = literal >> 1, self._place[first], self._place[last]
        changes = self._changes.get(atom, [])
        before = next((value for place, value in reversed(changes) if place <= begin), self._stated(atom))
        values = [before, *(value for place, value in changes if begin < place < end)]
        return self._every(~value if literal & 1 else value for value in values)

    def admitted(self, yes: Labels) -> BDDFunction:
        """A source that no step has is passed over."""
        named = ((self.outcomes[source], names) for source, names in yes.items() if source in self.outcomes)
        return self._every(self._some(own[name] for name in names if name in own) for own, names in named)

    def _every(self, parts: Iterable[BDDFunction]) -> BDDFunction:
        return reduce(and_, parts, self._true)

    def _some(self, parts: Iterable[BDDFunction]) -> BDDFunction:
        return reduce(or_, parts, self._false)

    def _variable(self) -> BDDFunction:
        return self._manager.var(self._manager.add_vars(1)[0])

    def _stated(self, atom: int) -> BDDFunction:
        return self._initial.get(atom, self._true if atom in self._task.facts else self._false)

    def _constraint(self, literals: Iterable[int], exactly_one: bool) -> BDDFunction:
        none, one = self._true, self._false
        for holds in map(self._holds, literals):
            none, one = none & ~holds, holds.ite(none, one)
        return one if exactly_one else ~none

    def _holds(self, condition: Condition, chosen: Sequence[list[BDDFunction]] = ()) -> BDDFunction:
        if isinstance(condition, int):
            changes = self._changes.get(condition >> 1)
            value = changes[-1][1] if changes else self._stated(condition >> 1)
            return ~value if condition & 1 else value
        if isinstance(condition, Outcome):
            return chosen[condition.source][condition.outcome]
        assert isinstance(condition, AllOf | AnyOf)
        join = self._every if isinstance(condition, AllOf) else self._some
        return join(self._holds(part, chosen) for part in condition.parts)

    def _perform(self, step: Step) -> None:
        cases = (self._every(self._taken.get(way, self._false) for way in case.items()) for case in step.when)
        here = self.performed[step.id] = self._possible & self._some(cases)
        if step.kind == "decision":
            self._decide(step, here)
        elif step.kind == "start":
            self._apply(step, self._task.start, [source.name for source in self._task.start.sources], here)
        elif action := self._task.action(step.action):
            self._apply(step, action, step.sources or [f"{each.name}@{step.id}" for each in action.sources], here)

    def _decide(self, step: Step, here: BDDFunction) -> None:
        left, self.followed[step.id] = here, []
        for rule in step.rules:
            tests = [FALSE if (test := read_literal(text, self._task)) is None else test for text in rule.tests]
            followed = here if step.take_all else left & self._every(map(self._holds, tests))
            left &= ~followed
            self.followed[step.id].append(followed)
            self._taken[step.id, rule.branch] = followed | self._taken.get((step.id, rule.branch), self._false)
            for number in (test >> 1 for test in tests if isinstance(test, int)):
                if (name := stand_in(self._task, number, step.id)) in rule.outcomes:
                    value = self._holds(2 * number)
                    self.outcomes[name] = {"true": here & value, "false": here & ~value}

    def _apply(self, step: Step, action: Action, names: Iterable[str], here: BDDFunction) -> None:
        chosen = []
        for name, source in zip(names, action.sources, strict=True):
            rest, own = self._true, []
            for _ in source.outcomes[1:]:
                own.append(rest & (variable := self._variable()))
                rest &= ~variable
            chosen.append([*own, rest])
            self.outcomes[name] = {each: here & f for each, f in zip(source.outcomes, chosen[-1], strict=True)}
        after: dict[int, BDDFunction] = {}
        for kind in (EffectKind.DELETE, EffectKind.ADD):
            for effect in (effect for effect in action.effects if effect.kind is kind):
                fires = here & self._holds(effect.condition, chosen)
                value = after[effect.atom] if effect.atom in after else self._holds(2 * effect.atom)
                after[effect.atom] = value | fires if kind is EffectKind.ADD else value & ~fires
        for atom, value in after.items():
            self._changes.setdefault(atom, []).append((self._place[step.id], value))
