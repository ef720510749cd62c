"""A plan as a control flow that can be changed, in which every step keeps its number."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from planner.causal.flow import Place, reachable
from planner.language.model import Operator, Variable
from planner.plan.machine import State, machine_of
from planner.plan.plan import Plan, Rule
from planner.task.conditions import FALSE, TRUE
from planner.task.literals import read_literal
from planner.task.masks import mask_of
from planner.task.task import Action, Task


class Arrow(NamedTuple):
    """The way out of a step. Only a decision's has a branch."""

    step: str
    branch: str = ""


class Flow:
    """Fail-safe decisions test nothing, and are left out. So is a rule that can no longer match."""

    def __init__(self, plan: Plan, task: Task) -> None:
        self._task = task
        self._goal = Action(Operator("goal"), (), task.goal, (), ())
        self._taken = {step.id for step in plan.steps}
        self._numbers = count(max((int(name) for name in self._taken if name.isdecimal()), default=0) + 1)
        self.places: dict[str, list[Place]] = {}
        """By step. One whose sequel depends on a decision before it has a place for each sequel."""
        self._branches: dict[Place, list[str]] = {}
        states = machine_of(plan)
        made = {number: self._place(state) for number, state in enumerate(states) if not _passes_on(state)}

        def place_at(number: int) -> Place:
            while number not in made:
                number = states[number].exits[0]
            return made[number]

        self.returns = {state.step.id: place_at(n) for n, state in enumerate(states) if state.step.kind == "again"}
        """Where each `again` step leads."""
        self.ways_back: dict[str, list[tuple[Place, int]]] = {name: [] for name in self.returns}
        """The exits that lead into each, by their numbers."""
        for number, place in made.items():
            step = states[number].step
            for rule, following in zip(step.rules or [Rule((), "")], states[number].exits, strict=False):
                if (test := self.test(rule.tests)) is not None:
                    self.ways_back.get(states[following].step.id, []).append((place, len(place.exits)))
                    self._branches.setdefault(place, []).append(rule.branch)
                    place.exits.append((test, place_at(following)))
            if step.kind == "decision" and not place.exits:
                place.exits = [(0, self.end())]
        for name, place in self.returns.items():
            place.again_id = name
        self.start = made[0]

    def action(self, call: Sequence[str]) -> Action:
        """One that can never be performed is kept, with no effects, so that it can be shown as broken."""
        operator = Operator(call[0], tuple(Variable(f"?{number}") for number in range(1, len(call))))
        return self._task.action(call) or Action(operator, tuple(call[1:]), TRUE, (), ())

    def test(self, texts: Sequence[str]) -> int | None:
        literals = [read_literal(text, self._task) for text in texts]
        if any(literal is None or literal is FALSE for literal in literals):
            return None
        return mask_of(literal for literal in literals if isinstance(literal, int))

    def fresh_id(self) -> str:
        return str(next(self._numbers))

    def end(self) -> Place:
        return Place("goal", self._goal)

    def exits_of(self, arrow: Arrow) -> Iterator[tuple[Place, list[int]]]:
        """Each place of the arrow's step, with the numbers of the exits that the arrow stands for."""
        for place in self.places.get(arrow.step, ()):
            branches = self._branches.get(place, ())
            if numbers := [number for number, branch in enumerate(branches) if branch == arrow.branch]:
                yield place, numbers

    def arrow_into(self, step: str) -> Arrow | None:
        for name, places in self.places.items():
            for place in places:
                for branch, (_, target) in zip(self._branches.get(place, ()), place.exits, strict=False):
                    if target in self.places.get(step, ()):
                        return Arrow(name, branch)
        return None

    def redirect(self, old: Place, new: Place) -> None:
        """Whatever led to one place leads to the other."""
        for place in reachable(self.start):
            place.exits = [(test, new if target is old else target) for test, target in place.exits]

    def _place(self, state: State) -> Place:
        step = state.step
        twins = self.places.setdefault(step.id, [])
        place = self.end() if step.kind == "goal" else Place(step.kind)
        if step.kind in ("start", "action"):
            place.action = self.action(step.action) if step.action else self._task.start
        place.id = step.id if step.id in self._taken and not twins else ""
        twins.append(place)
        return place


def _passes_on(state: State) -> bool:
    return state.step.kind == "again" or (state.step.kind == "decision" and not state.tests)
