"""Makes an edit, works out the links and labels again, and says what is then wrong with the plan."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from planner.causal.annotating import annotated
from planner.causal.conversion import Conversion
from planner.causal.flow import Place
from planner.causal.sharpening import sharpened
from planner.editing.edits import Edit, Insert, apply, insert
from planner.editing.flows import Arrow, Flow
from planner.errors import EngineError, Refused
from planner.execution.inspection import Inspection
from planner.execution.program import Malformed
from planner.execution.verdict import Counterexample, Verdict
from planner.execution.verifier import Verifier
from planner.language.model import Domain, Operator, fold
from planner.plan.machine import AmbiguousLoop
from planner.plan.plan import OpenCondition, Plan, Step
from planner.task.task import Task
from planner.task.variable_order import independent_parts

EMPTY = Plan("incomplete", (Step("0", "start"), Step("1", "goal")), (("0", "1"),), ())

# When a look is put in front of other steps, this many of its answers are tried as the one that they follow.
_MOST_TRIED = 4


@dataclass(frozen=True)
class Checked:
    plan: Plan
    verdict: Verdict
    """The verifier's if the plan is valid, and otherwise its first fault."""
    broken: dict[str, Verdict]
    """By step: a contingency in which it fails."""
    unfinished: dict[str, Verdict]
    """The ends at which no step has yet supplied some part of the goal."""
    new_step: str = ""


class Editor:
    """For any number of plans of one task. It calls `tick` often, and lets what that raises end a check."""

    def __init__(self, task: Task, tick: Callable[[], None] = lambda: None) -> None:
        self.task = task
        self._verifier = Verifier(task, tick)
        self._inspected: tuple[Plan, Inspection] | None = None

    def edited(self, plan: Plan, edit: Edit) -> Checked:
        """Raises Refused."""
        if isinstance(edit, Insert):
            return self._inserted(plan, edit)
        flow = self.flow_of(plan)
        apply(flow, edit)
        return self.checked(flow.start, plan)

    def verdict(self, plan: Plan) -> Verdict:
        return self._verifier.verify(plan)

    def relinked(self, plan: Plan) -> Checked:
        """The same steps, with the links, labels and faults that they have in this task. Raises Refused."""
        return self.checked(self.flow_of(plan).start, plan)

    def sequence(self, calls: Sequence[Sequence[str]]) -> Checked:
        """These actions in turn. If they are no valid plan they keep their order, to show the first that fails."""
        flow = self.flow_of(EMPTY)
        actions = (Place("action", flow.action(call), id=str(number)) for number, call in enumerate(calls, 1))
        places = [flow.start, *actions, flow.end()]
        for place, following in pairwise(places):
            place.exits = [(0, following)]
        checked = self.checked(flow.start, EMPTY)
        if checked.verdict.valid:
            return checked
        return replace(checked, plan=replace(checked.plan, order=tuple(pairwise(place.id for place in places))))

    def flow_of(self, plan: Plan) -> Flow:
        try:
            return Flow(plan, self.task)
        except AmbiguousLoop as error:
            raise Refused(f"This plan cannot be followed: {error}.") from None

    def inspection(self, plan: Plan) -> Inspection:
        """Steps of operators that the domain no longer has are passed over."""
        if self._inspected is None or self._inspected[0] != plan:
            strangers = {step.id for step in self._strangers(plan)}
            steps = (
                replace(s, kind="decision", action=(), take_all=True) if s.id in strangers else s for s in plan.steps
            )
            try:
                self._inspected = plan, self._verifier.inspect(replace(plan, steps=tuple(steps), open_conditions=()))
            except Malformed as fault:
                raise Refused(f"This plan cannot be followed: {fault}.") from None
        return self._inspected[1]

    def arrow_into(self, plan: Plan, step: str) -> Arrow:
        """Raises Refused."""
        if (arrow := self.flow_of(plan).arrow_into(step)) is None:
            raise Refused(f"Step {step} is never performed.")
        return arrow

    def converted(self, start: Place) -> Conversion:
        return Conversion(start, self.task, lambda atom, seen: self._part_of[atom] == self._part_of.get(seen))

    def checked(self, start: Place, before: Plan) -> Checked:
        conversion = self.converted(start)
        plan = replace(annotated(conversion.plan(), self.task), engine=before.engine, name=before.name)
        plan = replace(plan, arrangement=before.arrangement)
        if not (faults := self.faults(plan)):
            return self._proved(sharpened(plan, self.task))
        unsupplied = [(step, text) for step, text in conversion.unsupplied() if step in faults]
        ends = {step.id for step in plan.steps if step.kind == "goal"}.intersection(step for step, _ in unsupplied)
        broken = {step: fault for step, fault in faults.items() if step not in ends}
        failing = [(step, fault.counterexample.condition) for step, fault in broken.items() if fault.counterexample]
        labels = {step.id: step.yes for step in plan.steps}
        plan = replace(
            plan,
            status="incomplete",
            links=tuple(link for link in plan.links if (link.consumer, link.condition) not in unsupplied),
            open_conditions=tuple(
                OpenCondition(step, text, labels[step]) for step, text in dict.fromkeys(unsupplied + failing) if text
            ),
        )
        unfinished = {step: fault for step, fault in faults.items() if step in ends}
        return Checked(plan, next(iter((broken or faults).values())), broken, unfinished)

    def faults(self, plan: Plan) -> dict[str, Verdict]:
        """By step, in the plan's order."""
        found = {fault.counterexample.step: fault for fault in self.inspection(plan).faults() if fault.counterexample}
        for step in self._strangers(plan):
            message = f"Step {step.id} ({step.title}) matches no operator of domain {self.task.problem.domain.name}."
            found[step.id] = Verdict(False, message, counterexample=Counterexample(step.id, ""))
        return {step.id: found[step.id] for step in plan.steps if step.id in found}

    @cached_property
    def _part_of(self) -> dict[int, int]:
        return {atom: number for number, part in enumerate(independent_parts(self.task)) for atom in part}

    def _strangers(self, plan: Plan) -> list[Step]:
        domain = self.task.problem.domain
        return [
            s for s in plan.steps if s.action and not self.task.action(s.action) and not _operator_of(s.action, domain)
        ]

    def _proved(self, plan: Plan) -> Checked:
        verdict = self._verifier.verify(plan)
        if not verdict.valid:
            raise EngineError(f"The verifier rejects the links or the order of an edited plan. {verdict.message}")
        if plan.status == "partial" and not verdict.gives_up:
            plan = replace(plan, status="solved")
        return Checked(self._verifier.appraised(plan), verdict, {}, {})

    def _inserted(self, plan: Plan, edit: Insert) -> Checked:
        flow = self.flow_of(plan)
        following = [place.exits[numbers[0]][1] for place, numbers in flow.exits_of(edit.arrow)]
        answers = self.inspection(plan).answers(edit.arrow, edit.call) if following else []

        def attempt(answers: Sequence[Sequence[str]], going_on: int) -> Checked:
            flow = self.flow_of(plan)
            name = insert(flow, edit.arrow, edit.call, answers, going_on)
            return replace(self.checked(flow.start, plan), new_step=name)

        if not answers or following[0].kind == "goal":
            return attempt(answers, 0)
        # A step that is put back in front of its old decision needs no new one.
        plain = attempt((), 0)
        if not plain.broken and self.faults(plan).keys() - plain.unfinished.keys():
            return plain
        return min((attempt(answers, n) for n in range(len(answers))[:_MOST_TRIED]), key=lambda each: len(each.broken))


def _operator_of(call: Sequence[str], domain: Domain) -> Operator | None:
    named = (operator for operator in domain.operators if fold(operator.name) == fold(call[0]))
    return next((operator for operator in named if len(operator.parameters) == len(call) - 1), None)
