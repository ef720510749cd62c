"""Runs a plan in the real world: it names each action, and is told what was seen."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Literal

from planner.deployment.flow import flow_of
from planner.deployment.memory import Memory
from planner.plan.machine import State
from planner.plan.plan import Plan
from planner.task.literals import parse_literal
from planner.task.task import Task

if TYPE_CHECKING:
    from planner.deployment.tracking import Tracker


class Executor:
    """Ask `next_action`, perform it, `tell` what it showed, and repeat until there is no action.

    Given the task, it also infers what follows from the model, and plans again, for up to `time_limit` seconds, when
    it is told something that the model rules out. Raises ValueError if the plan is unfinished or invalid for the task.
    """

    def __init__(self, plan: Plan, task: Task | None = None, *, time_limit: float = 60.0) -> None:
        self.ending: Literal["", "goal", "failure", "no-plan"] = ""
        """Empty until `next_action` returns None. `failure`: the plan gives up. `no-plan`: no new plan was found."""
        self.message = ""
        """How the last attempt to plan again ended."""
        self.step = ""
        """The id of the plan's step that `next_action` last returned."""
        self._time_limit = time_limit
        self._surprised = False
        self._follow(plan, _checked(plan, task) if task else None)

    @property
    def questions(self) -> tuple[str, ...]:
        """The facts that it must be told before it can choose the next action. Mostly these were just observed."""
        return () if self._surprised else self._onward()[1]

    def tell(self, facts: Mapping[str, bool]) -> bool:
        """Takes facts that are true or false now, such as `{"(holding cup)": True}`.

        Returns False if the task's model rules them out. They are believed all the same; tell it whatever else has
        changed, and `next_action` plans again. Raises ValueError for a malformed or unknown fact.
        """
        told = {}
        for text, value in facts.items():
            atom, positive = parse_literal(text)
            if value not in (True, False):
                raise ValueError(f"{text} should be True or False, not {value!r}")
            told[atom] = bool(value) == positive
        expected = self._knowledge.learn(told)
        self._surprised |= not expected
        return expected

    def next_action(self) -> tuple[str, ...] | None:
        """The operator's name and its arguments, or None at an end. The action is then taken to be performed.

        Raises LookupError while there are `questions`, and ValueError if what was told matches no rule of a decision.
        """
        if self._surprised and not self._plan_again():
            return None
        state, questions = self._onward()
        if questions:
            raise LookupError(f"step {state.step.id} needs to be told {', '.join(questions)}")
        if state.tests:
            raise ValueError(f"no rule of step {state.step.id} leads on from what was told")
        if state.step.kind != "action":
            self.ending = "goal" if state.step.kind == "goal" else "failure"
            return None
        self._knowledge.perform(state.step)
        self.step, self._at = state.step.id, state.exits[0]
        return state.step.action

    def _follow(self, plan: Plan, tracker: "Tracker | None") -> None:
        self._states, self._at = flow_of(plan), 0
        self.plan = plan
        """The plan being followed: the one given, or the last one made."""
        self._tracker = tracker
        self._knowledge: Tracker | Memory = tracker or Memory(plan)

    def _onward(self) -> tuple[State, tuple[str, ...]]:
        """As far as decisions lead, and what is not known there. It is a decision if one cannot be made."""
        state = self._states[self._at]
        for _ in self._states:
            if not state.tests:
                break
            verdicts = ((self._knowledge.matches(rule.tests), n) for n, rule in enumerate(state.step.rules))
            if not (left := [(sure, number) for sure, number in verdicts if sure is not False]):
                break
            # Some rule always matches, so the only one that can needs no test.
            if not left[0][0] and len(left) > 1:
                tests = (test for _, number in left for test in state.step.rules[number].tests)
                atoms = dict.fromkeys(parse_literal(test)[0] for test in tests)
                return state, tuple(atom for atom in atoms if self._knowledge.matches([atom]) is None)
            state = self._states[state.exits[left[0][1]]]
        return state, ()

    def _plan_again(self) -> bool:
        from planner.deployment.replanning import plan_from
        from planner.deployment.tracking import Tracker

        assert self._tracker is not None
        plan, task, self.message = plan_from(self._tracker, self.plan.status == "partial", self._time_limit)
        self.ending = "" if plan else "no-plan"
        if plan:
            self._follow(plan, Tracker(task))
            self._surprised = False
        return plan is not None


def _checked(plan: Plan, task: Task) -> "Tracker":
    from planner.deployment.tracking import Tracker
    from planner.execution.verifier import Verifier

    if plan.observability in ("full", "partial"):
        task = task.assuming("full" if plan.observability == "full" else "partial")
    if not (verdict := Verifier(task).verify(plan)).valid:
        raise ValueError(f"the plan is not valid for this task. {verdict.message}")
    return Tracker(task)
