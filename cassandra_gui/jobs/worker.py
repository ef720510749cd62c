"""The window's handle on the planning process: starts, pauses and stops it, and asks it questions."""

from collections.abc import Callable
from contextlib import suppress
from itertools import count
from time import monotonic
from typing import Any, Concatenate, Literal, ParamSpec, TypeAlias, TypeVar

import psutil
from PySide6.QtCore import QObject, QTimer, Signal

from cassandra_gui.jobs.child import Child
from cassandra_gui.planning import session
from cassandra_gui.planning.messages import Answer, Assignment, Assumptions, Ending, Failure, Progress, Question
from planner.plan.plan import Plan
from planner.solving.limits import time_message
from planner.solving.result import Result, ResultStatus

State: TypeAlias = Literal["idle", "running", "paused"]

STOP_MS = 350
"""How long the search has to stop by itself and hand in its best plan, before its process is killed."""
_DIED = "The planning process ended unexpectedly. Your text is safe, and Run starts a new one."
_WATCH_MS = 500
_SLOW_MS = 300
"""A question that takes longer shows as work, and can be stopped. Less would make Stop flicker."""
_GRACE_SECONDS = 3.0
_GRACE_MEMORY = 1.08

_P = ParamSpec("_P")
_T = TypeVar("_T")


class Worker(QObject):
    assigned = Signal()
    began = Signal()
    progressed = Signal(object)
    ended = Signal(object)
    failed = Signal(object)
    state_changed = Signal()
    busy_changed = Signal()
    interrupted = Signal()
    """Stop has ended a check, whose answer will not come."""
    lost = Signal()
    """The process is gone, and with it the tree of partial plans, the edits and the simulation."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.assignment: Assignment | None = None
        self.assumptions: Assumptions | None = None
        self.state: State = "idle"
        self._child: Child | None = None
        self._tickets = count(1)
        self._waiting: dict[int, Callable[[Any], object]] = {}
        self._deadline = self._seconds_left = 0.0
        self._in_hand: Plan | None = None
        self._checking = False
        self._slow = QTimer(self, singleShot=True, interval=_SLOW_MS)
        self._slow.timeout.connect(lambda: self._set_checking(True))
        self._patience = QTimer(self, singleShot=True, interval=STOP_MS)
        self._patience.timeout.connect(self._stop_by_force)
        self._watch = QTimer(self, interval=_WATCH_MS)
        self._watch.timeout.connect(self._enforce_limits)

    @property
    def pid(self) -> int | None:
        return self._child.pid if self._child else None

    @property
    def busy(self) -> bool:
        """It is searching, or has been at a question for a while."""
        return self.state == "running" or self._checking

    def assign(self, assignment: Assignment | None) -> None:
        """Drop the work in hand. A fresh process for each task gives all its memory back."""
        self._drop()
        self.assignment, self.assumptions = assignment, None
        self.assigned.emit()

    def search(self, *, paused: bool = False, from_edit: bool = False, start_from: Plan | None = None) -> None:
        assert self.assignment is not None
        self._seconds_left = self.assignment.options.time_limit
        self.ask(None, session.begin, paused, from_edit, start_from)
        self._in_hand = None
        self._enter("paused" if paused else "running")
        self.began.emit()

    def set_paused(self, paused: bool) -> None:
        if self.state == ("running" if paused else "paused"):
            self.ask(None, session.set_paused, paused)
            self._enter("paused" if paused else "running")

    def step(self) -> None:
        self.set_paused(True)
        self.ask(None, session.step)

    def stop(self) -> None:
        if self.state == "idle" and self._waiting:
            self._drop()
            self.interrupted.emit()
        elif self.state != "idle" and not self._patience.isActive():
            self.ask(None, session.stop)
            self._patience.start()

    def ask(
        self,
        then: Callable[[_T], object] | None,
        function: Callable[Concatenate[session.Session, _P], _T],
        *arguments: _P.args,
        **_: _P.kwargs,
    ) -> None:
        """Call `function` in the process, and later `then` with its value, unless the work is dropped or fails."""
        if self._child is None:
            self._child = Child(session.serve, parent=self)
            self._child.message.connect(self._receive)
            self._child.died.connect(self._mourn)
            self._child.send(self.assignment)
            self._child.start()
            self._watch.start()
        ticket = 0
        if then is not None:
            ticket = next(self._tickets)
            self._waiting[ticket] = then
            if not self._slow.isActive():
                self._slow.start()
        self._child.send(Question(ticket, function, arguments))

    def shut_down(self) -> None:
        child = self._child
        self._drop()
        if child is not None:
            child.shut_down()

    def _enter(self, state: State) -> None:
        self._deadline = monotonic() + self._seconds_left + _GRACE_SECONDS
        if state == "idle":
            self._patience.stop()
        if state != self.state:
            self.state = state
            self.state_changed.emit()
            self.busy_changed.emit()

    def _set_checking(self, checking: bool) -> None:
        self._slow.stop()
        if checking != self._checking:
            self._checking = checking
            self.busy_changed.emit()

    def _drop(self) -> None:
        child, self._child = self._child, None
        self._waiting.clear()
        self._set_checking(False)
        self._watch.stop()
        self._enter("idle")
        if child is not None:
            child.kill()
            self.lost.emit()

    def _receive(self, message: object) -> None:
        if isinstance(message, Answer):
            then = self._waiting.pop(message.ticket, None)
            if not self._waiting:
                self._set_checking(False)
            if then is not None:
                then(message.value)
        elif isinstance(message, Progress) and self.assignment is not None:
            self._seconds_left = self.assignment.options.time_limit - message.elapsed
            self._in_hand = message.in_hand or self._in_hand
            self._enter(self.state)
            self.progressed.emit(message)
        elif isinstance(message, Assumptions):
            self.assumptions = message
        elif isinstance(message, Ending):
            self._enter("idle")
            self.ended.emit(message)
        elif isinstance(message, Failure):
            self._fail(message)

    def _fail(self, failure: Failure) -> None:
        in_hand = None if self.state == "idle" else self._in_hand
        self._drop()
        if in_hand is None:
            self.failed.emit(failure)
        else:
            status: ResultStatus = "solved" if in_hand.status == "solved" else "partial"
            self.ended.emit(Ending(Result(status, f"{failure.message} The best plan so far is kept.", (in_hand,))))

    def _mourn(self, report: str) -> None:
        self._fail(Failure(_DIED, details=report))

    def _stop_by_force(self) -> None:
        if self._in_hand is not None:
            self._fail(Failure("Stopped."))
            return
        self._drop()
        self.ended.emit(Ending(Result("stopped", "Stopped before a plan was found.")))

    def _enforce_limits(self) -> None:
        """The search watches its own limits, but cannot while it reads, grounds or is inside native code."""
        assert self.assignment is not None
        options, used = self.assignment.options, 0
        if self.pid is not None:
            with suppress(psutil.Error):
                used = psutil.Process(self.pid).memory_info().rss >> 20
        if self.state == "running" and monotonic() > self._deadline:
            self._fail(Failure(f"Stopped: {time_message(options)}."))
        elif used > options.memory_limit * _GRACE_MEMORY and (self.state != "idle" or self._waiting):
            self._fail(Failure(f"Stopped: the memory limit of {options.memory_limit} MB was reached."))
