"""Engines that start from a given plan: one examines it, and the others plan what it lacks."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from planner.belief.engine import BeliefEngine
from planner.editing.editor import EMPTY, Checked, Editor
from planner.editing.keeping import Keeping
from planner.engine import Engine, Options, Reason, Status
from planner.errors import Refused
from planner.plan.plan import Plan
from planner.task.task import Task


class Examination:
    """Finds the given plan itself, if that works."""

    name = "given"
    recorder = None

    def __init__(self, task: Task, plan: Plan, may_give_up: bool, tick: Callable[[], None]) -> None:
        self._editor, self._plan, self._may_give_up = Editor(task, tick), plan, may_give_up
        self._checked: Checked | None = None
        self._done = False

    def step(self) -> Status:
        if self._done:
            return Status.EXHAUSTED
        self._done, verdict = True, self._editor.verdict(self._plan)
        if not verdict.valid or self._plan.status == "incomplete":
            try:
                self._checked = self._editor.relinked(self._plan)
            except Refused:
                self._plan = EMPTY
                self._checked = self._editor.relinked(EMPTY)
            self._plan, verdict = self._checked.plan, self._checked.verdict
        return Status.FOUND if verdict.valid and (self._may_give_up or not verdict.gives_up) else Status.EXHAUSTED

    def plan(self) -> Plan:
        return self._plan

    def current(self) -> Plan:
        return replace(self._plan, status="incomplete")

    def best(self) -> Plan:
        return self.current()

    def figures(self) -> dict[str, float]:
        return {"expanded": 0}

    def explain(self) -> tuple[Reason, ...]:
        return ()

    def ways(self) -> Iterator[tuple[str, Callable[[], Keeping]]]:
        """Why and how to keep the plan: whole, then up to its faults, and then less and less of it."""
        checked = self._checked
        faults = [*checked.broken, *checked.unfinished] if checked else []
        faults += (step.id for step in self._plan.steps if step.kind == "failure")
        keeping = partial(Keeping, self._editor, self._plan, faults)
        yield "The given plan does not always reach the goal.", partial(keeping, whole=True)
        yield "Its later steps cannot be made to work, so it is kept as far as it does.", keeping
        back = 1
        while back <= self._plan.count("action"):
            yield "It leads to a dead end, so fewer of its steps are kept.", partial(keeping, back=back)
            back *= 2

    def kept_in(self, plan: Plan) -> int:
        old, new = (Counter(step.action for step in each.steps if step.action) for each in (self._plan, plan))
        return (old & new).total()


class Repair:
    """An engine at work on the task into which the plan was compiled. Its plans are those of the real task."""

    name = "belief"
    recorder = None

    def __init__(self, keeping: Keeping, options: Options, loops: bool) -> None:
        self._keeping = keeping
        self._engine: Engine
        if loops:
            from planner.belief.cyclic.engine import CyclicEngine

            self._engine = CyclicEngine(keeping.task, options)
        else:
            self._engine = BeliefEngine(keeping.task, options)

    def step(self) -> Status:
        return self._engine.step()

    def plan(self) -> Plan:
        return self._keeping.decompiled(self._engine.plan())

    def current(self) -> Plan:
        return self._keeping.decompiled(self._engine.current())

    def best(self) -> Plan:
        return self.current()

    def figures(self) -> dict[str, float]:
        return self._engine.figures()

    def explain(self) -> tuple[Reason, ...]:
        return ()
