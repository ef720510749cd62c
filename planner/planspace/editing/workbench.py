"""Building and editing a plan by hand, with the planner's own refinements."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from planner.engine import Options
from planner.errors import Refused
from planner.plan.plan import Plan
from planner.planspace.editing.foresight import doom
from planner.planspace.partial.elements import Open, Threat
from planner.planspace.partial.plan import START, DeadEnd, PartialPlan
from planner.planspace.partial.space import Space
from planner.planspace.publishing import published, shown_links
from planner.planspace.refinements import refining
from planner.planspace.refinements.deleting import Orderings, relied_on, without, without_idle_steps, without_idle_tests
from planner.planspace.search.engine import PlanSpaceEngine
from planner.planspace.search.ranking import size
from planner.planspace.wording import Wording, describe_flaw, describe_refinement
from planner.records import record
from planner.task.task import Task


@record
class Flaw:
    kind: Literal["open", "unsafe", "other"]
    index: int
    """Its place among the plan's open conditions, its unsafe links, or its other flaws."""
    step: str
    text: str


@record
class Choice:
    text: str
    adds_step: bool
    dead_end: str
    """Why it cannot be applied, if it cannot."""
    doomed: str = ""
    """Why no plan lies beyond it, if it can be applied and that is plain."""


class Workbench:
    """It starts from the empty plan, or from the plan that `route` leads to with the same task and options."""

    def __init__(self, task: Task, options: Options, route: refining.Route = ()) -> None:
        self._start(PartialPlan.empty(Space(task, options)), route)

    @classmethod
    def from_search(cls, engine: PlanSpaceEngine, route: refining.Route = ()) -> "Workbench":
        """For a route of that engine, which may itself have started from an edited plan."""
        bench = cls.__new__(cls)
        bench._start(engine.root, route)
        return bench

    def plan(self) -> Plan:
        return published(self._plan)

    def flaws(self) -> tuple[Flaw, ...]:
        return tuple(self._flaws())

    def choices(self, flaw: Flaw) -> tuple[Choice, ...]:
        """Every refinement that the planner could make."""
        plan, choices = self._plan, []
        for refinement in refining.refinements(plan, self._own(flaw)):
            try:
                child, reason = refining.refined(plan, refinement), ""
            except DeadEnd as dead_end:
                child, reason = None, str(dead_end)
            adds_step = size(child) > size(plan) if child else not refining.adds_nothing(refinement)
            doomed = doom(plan, child) if child else ""
            choices.append(Choice(describe_refinement(plan, refinement, child), adds_step, reason, doomed))
        return tuple(choices)

    def apply(self, flaw: Flaw, choice: int) -> None:
        options = refining.refinements(self._plan, self._own(flaw))
        if not 0 <= choice < len(options):
            raise Refused("That flaw has no such refinement.")
        with _refusing("That refinement is a dead end"):
            self._become(refining.refined(self._plan, options[choice]))

    def delete_step(self, step_id: str) -> None:
        """A decision takes all its branches but the first with it. A failure step becomes a goal copy again."""
        step, plan = self._step(step_id), self._plan
        if plan.steps[step].kind in ("start", "goal"):
            raise Refused("Every plan needs its start, and a goal for each contingency.")
        with _refusing("That step cannot be deleted"):
            if plan.steps[step].kind == "failure":
                plan = plan.copy()
                plan.steps = (*plan.steps[:step], plan.space.goal, *plan.steps[step + 1 :])
                plan.waiting += tuple(Open(need, step) for need in plan.space.goal.preconditions)
            else:
                plan = without(plan, (step,), kept=self._orderings)
            self._become(without_idle_tests(plan, self._orderings))

    def delete_link(self, index: int) -> None:
        links = shown_links(self._plan)
        if not 0 <= index < len(links):
            raise Refused("The plan has no such link.")
        with _refusing("That link cannot be deleted"):
            plan = without(self._plan, links=(links[index],), kept=self._orderings)
            self._become(without_idle_tests(plan, self._orderings))

    def add_ordering(self, before: str, after: str) -> None:
        first, second, plan = self._step(before), self._step(after), self._plan.copy()
        say = Wording(plan)
        if first == second:
            raise Refused("A step cannot come before itself.")
        if second == START or plan.goals >> first & 1:
            raise Refused("Nothing can come before the start or after a goal.")
        if plan.precedes(second, first):
            raise Refused(f"That would make a cycle: {say.step(second)} must come before {say.step(first)}.")
        with _refusing("That ordering is impossible"):
            plan.order(first, second)
            self._become(refining.settled(plan), ((first, second),))

    def finish(self, record: bool = False) -> PlanSpaceEngine:
        """An engine that completes the plan. Steps that serve nothing are left out, and it adds what it needs."""
        plan, kept = self._plan, self._orderings
        try:
            while idle := [step for step, tests in relied_on(plan).items() if not tests]:
                plan = without(plan, idle[:1], kept=kept)
            plan = without_idle_steps(plan, kept)
        except DeadEnd:
            plan = self._plan
        return PlanSpaceEngine(plan.space.task, plan.space.options, record, root=plan)

    def _start(self, root: PartialPlan, route: refining.Route) -> None:
        self._plan = refining.follow(root, route)
        self._orderings: Orderings = ()
        """The user's own, which outlive deletions."""

    def _become(self, plan: PartialPlan, orderings: Orderings = ()) -> None:
        self._plan, self._orderings = plan, self._orderings + orderings

    def _flaws(self) -> dict[Flaw, refining.Flaw]:
        plan, found = self._plan, {}
        for place, flaw in enumerate(refining.flaws(plan)):
            text = describe_flaw(plan, flaw)
            if isinstance(flaw, Open):
                shown = Flaw("open", place - len(plan.threats), str(flaw.step), text)
            else:
                shown = Flaw("unsafe" if isinstance(flaw, Threat) else "other", place, str(flaw.step), text)
            found[shown] = flaw
        return found

    def _own(self, flaw: Flaw) -> refining.Flaw:
        own = self._flaws().get(flaw)
        if own is None:
            raise Refused("The plan no longer has that flaw.")
        return own

    def _step(self, step_id: str) -> int:
        steps = {str(step): step for step, schema in enumerate(self._plan.steps) if schema.kind}
        if step_id not in steps:
            raise Refused(f"The plan has no step {step_id}.")
        return steps[step_id]


@contextmanager
def _refusing(what: str) -> Iterator[None]:
    try:
        yield
    except DeadEnd as dead_end:
        raise Refused(f"{what}: {dead_end}.") from None
