"""What an executor knows with the task: its belief, the set of the states that fit what it has done and been told."""

from collections.abc import Iterable, Mapping
from copy import copy

from oxidd.bdd import BDDFunction

from planner.execution.knowledge import settled
from planner.execution.states import States, value_bits
from planner.execution.transitions import Effects
from planner.language.model import Atom, fold
from planner.plan.plan import Step
from planner.task.conditions import FALSE, all_of
from planner.task.literals import read_literal
from planner.task.task import Action, Task


class Tracker:
    """Where an action observes a fact only in some states, not seeing it says something too. But a user may tell more
    or less than was seen, so that is kept in a second belief, which answers only what the first cannot.
    """

    def __init__(self, task: Task) -> None:
        self.task = task
        self.states = states = States(task)
        self.belief = self._if_all_told = states.before_start(value_bits(range(len(task.atoms))))
        self.fixed = {fact: True for fact in task.problem.facts if self._number(fact) is None}
        """The facts that no action changes, where they are true or were told."""
        self._effects: dict[Action, Effects] = {}
        self._observed: list[int] = []
        self._told: set[int] = set()
        self._apply(task.start)

    def perform(self, step: Step) -> None:
        action = self.task.action(step.action)
        assert action is not None, "a verified plan reaches only actions that can be performed"
        self._apply(action)

    def after(self, step: Step) -> "Tracker":
        """Another tracker, which has performed the step."""
        other = copy(self)
        other.fixed = dict(self.fixed)
        other.perform(step)
        return other

    def learn(self, facts: Mapping[str, bool]) -> bool:
        """Whether the model allows them. If not, they replace what was believed of those facts, and the rest stays."""
        states, expected, values = self.states, True, {}
        for atom, value in [(self._atom(text), value) for text, value in facts.items()]:
            if (number := self._number(atom)) is not None:
                values[2 * number] = value
            elif self.fixed.get(atom, False) != value:
                self.fixed[atom], expected = value, False
        self._told.update(bit >> 1 for bit in values)
        told = states.cube(values)
        if not (self.belief & told).satisfiable():
            self.belief, expected = states.forget(self.belief, value_bits(bit >> 1 for bit in values)), False
        self.belief &= told
        self._if_all_told &= told
        return expected

    def matches(self, tests: Iterable[str]) -> bool | None:
        """None if it cannot tell."""
        literals = (read_literal(text, self.task) for text in tests)
        question = self.states.holds(all_of(FALSE if literal is None else literal for literal in literals))
        belief = self.belief
        if not settled(belief, question):
            belief = self._if_all_told & self._sight()
        return (belief & question).satisfiable() if belief.satisfiable() and settled(belief, question) else None

    def _sight(self) -> BDDFunction:
        return self.states.cube({2 * atom + 1: atom in self._told for atom in self._observed})

    def _apply(self, action: Action) -> None:
        if action not in self._effects:
            self._effects[action] = Effects(self.states, action, marks_known=False)
        states, effects = self.states, self._effects[action]
        seen = states.forget(self._if_all_told & self._sight(), value_bits(self._observed) << 1)
        transition = effects.transition(effects.writes)
        self._if_all_told = transition.image(seen if seen.satisfiable() else self.belief)
        self._observed, self._told = effects.observed, set()
        self.belief = states.forget(transition.image(self.belief), value_bits(self._observed) << 1)

    def _number(self, atom: Atom) -> int | None:
        return self.task.atom_number((atom.predicate, *atom.arguments))

    def _atom(self, text: str) -> Atom:
        """In the task's own spelling. Raises ValueError."""
        problem, (name, *arguments) = self.task.problem, text[1:-1].split()
        if (number := self.task.atom_number((name, *arguments))) is not None:
            return self.task.atoms[number]
        predicate = next((each for each in problem.domain.predicates if fold(each) == fold(name)), None)
        if predicate is None or len(problem.domain.predicates[predicate]) != len(arguments):
            raise ValueError(f"{text} matches no predicate of domain {problem.domain.name}")
        if predicate in problem.domain.derived:
            raise ValueError(f"{text} is derived; tell the facts that it rests on")
        objects = {fold(each): each for each in problem.objects}
        if stranger := next((each for each in arguments if fold(each) not in objects), None):
            raise ValueError(f"{text} names {stranger}, which is no object of problem {problem.name}")
        return Atom(predicate, tuple(objects[fold(each)] for each in arguments))
