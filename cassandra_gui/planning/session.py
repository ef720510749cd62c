"""The planning process. It keeps one task, searches, and answers the window's questions between steps.

The window imports this module only to name its functions, so the planner's heavy parts are imported late.
"""

import gc
from functools import cached_property
from time import perf_counter
from typing import TYPE_CHECKING, TypeVar, cast

from cassandra_gui.planning.channel import Channel
from cassandra_gui.planning.messages import Answer, Assignment, Assumptions, Failure, Question
from cassandra_gui.planning.reporting import Run
from planner.api import task_from
from planner.errors import EngineError, InputError, LimitReached
from planner.execution.verdict import Verdict
from planner.plan.plan import Plan
from planner.solving.search import Search
from planner.task.task import Task

if TYPE_CHECKING:
    from planner.execution.verifier import Verifier
    from planner.planspace.search.engine import PlanSpaceEngine

_Kept = TypeVar("_Kept")


class Session:
    def __init__(self, channel: Channel, assignment: Assignment) -> None:
        self.channel = channel
        self.assignment = assignment
        self.run: Run | None = None
        self.given_engine: PlanSpaceEngine | None = None
        """It holds a partial plan that was refined by hand, for a search to go on from."""
        self._kept: dict[type, object] = {}

    def kept(self, kind: type[_Kept]) -> _Kept:
        """The one object of this class, in which a pane's questions keep their state. It is made at its first use."""
        if kind not in self._kept:
            self._kept[kind] = kind()
        return cast(_Kept, self._kept[kind])

    @cached_property
    def task(self) -> Task:
        task = task_of(self.assignment)
        sees_everything = self.assignment.observability is None and task.fully_observable
        self.channel.send(Assumptions(sees_everything, task.assumes_equal_chances, task.observability))
        return task

    @cached_property
    def verifier(self) -> "Verifier":
        from planner.execution.verifier import Verifier

        return Verifier(self.task)

    def work(self) -> None:
        """One step of the search, or one answer."""
        if self.run is not None and self.run.busy and not self.channel.waiting():
            self.run.step()
            return
        question: Question = self.channel.receive()
        value = question.function(self, *question.arguments)
        if question.ticket:
            self.channel.send(Answer(question.ticket, value))


def task_of(assignment: Assignment) -> Task:
    return task_from(assignment.sources, assignment.problem).assuming(assignment.observability)


def serve(channel: Channel) -> None:
    # A search makes millions of objects and few cycles, and a long collection would hold up Stop.
    gc.set_threshold(200_000, 50, 1000)
    session = Session(channel, channel.receive())
    try:
        while True:
            session.work()
    except InputError as error:
        channel.send(Failure(str(error), error.diagnostics))
    except (LimitReached, MemoryError) as error:
        channel.send(Failure(f"Stopped: {str(error) or 'memory ran out'}."))
    except EngineError as error:
        channel.send(Failure(f"This is a fault in Cassandra, and no plan is shown. {error}"))


def begin(session: Session, paused: bool, from_edit: bool, start_from: Plan | None) -> None:
    began = perf_counter()
    engine = session.given_engine if from_edit else None
    task = session.task
    try:
        search = Search(task, session.assignment.options, record=True, engine=engine, start_from=start_from)
    except InputError as refusal:
        why = refusal.diagnostics[0].message
        session.channel.send(Failure(f"This engine cannot take the task: {why}.", wrong_engine=True))
        return
    search.elapsed = perf_counter() - began
    session.run = Run(search, session.channel.send, paused)
    if paused:
        session.run.report()


def set_paused(session: Session, paused: bool) -> None:
    if session.run is not None and session.run.result is None:
        session.run.paused = paused
        if paused:
            session.run.report()


def step(session: Session) -> None:
    if session.run is not None and session.run.result is None:
        session.run.step()


def stop(session: Session) -> None:
    if session.run is not None and session.run.result is None:
        session.run.end(session.run.search.stop())


def verify(session: Session, plan: Plan) -> Verdict:
    return session.verifier.verify(plan)


def appraise(session: Session, plan: Plan) -> Plan | None:
    """A valid plan with its figures for this task, or None if it has them already."""
    appraised = session.verifier.appraised(plan)
    return None if appraised == plan else appraised
