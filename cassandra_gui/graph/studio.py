"""Keeps one child process busy with the newest picture that is wanted."""

import time
from dataclasses import dataclass

from PySide6.QtCore import QObject, QTimer, Signal

from cassandra_gui.graph import serving
from cassandra_gui.jobs.child import Child
from planner.diagram.drawing import View
from planner.diagram.parts import Part
from planner.plan.plan import Plan

_PATIENCE = 1.5
"""Seconds that an overtaken layout may still take. Starting a process afresh costs less than waiting longer."""


@dataclass(frozen=True, eq=False)
class Commission:
    plan: Plan
    parent: Plan | None
    view: View
    growing: bool = False
    refit: bool = False
    """Bring the whole picture into view."""
    anchor: Part | None = None
    """What should stay where it is on the screen."""


class Studio(QObject):
    finished = Signal(object, object)
    """A Commission and its Picture."""
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._child: Child | None = None
        self._known: Commission | None = None
        self._working: Commission | None = None
        self._wanted: Commission | None = None
        self._suspect: Commission | None = None
        self._began = 0.0
        self._overdue = QTimer(self, singleShot=True)
        self._overdue.timeout.connect(self._start_afresh)

    @property
    def busy(self) -> bool:
        return self._wanted is not None

    def warm_up(self) -> Child:
        if self._child is None:
            self._child = Child(serving.draw, parent=self)
            self._child.message.connect(self._arrived)
            self._child.died.connect(self._died)
            self._child.start()
        return self._child

    def commission(self, wanted: Commission | None) -> None:
        self._wanted = wanted
        if self._working is None:
            self._begin()
        else:
            # A new process is not slow, only starting; on a busy machine it would never get to finish.
            patience = _PATIENCE if self._known is not None else 4 * _PATIENCE
            self._overdue.start(round(1000 * max(0.0, self._began + patience - time.monotonic())))

    def shut_down(self) -> None:
        self._wanted = None
        if (child := self._dismiss()) is not None:
            child.wait()

    def _begin(self) -> None:
        self._overdue.stop()
        self._working = wanted = self._wanted
        if wanted is not None:
            known = self._known is not None and self._known.plan is wanted.plan and self._known.parent is wanted.parent
            self._began = time.monotonic()
            self.warm_up().send(serving.Request(wanted.view, None if known else (wanted.plan, wanted.parent)))

    def _arrived(self, picture: serving.Picture) -> None:
        self._known = done = self._working
        wanted = self._wanted
        # A search may overtake every layout, and should be seen all the same.
        show = done is not None and wanted is not None and (done is wanted or (done.growing and wanted.growing))
        if done is wanted:
            self._wanted = None
        self._begin()
        if show:
            self.finished.emit(done, picture)

    def _died(self, reason: str) -> None:
        blamed = self._working is self._suspect
        self._suspect = self._working
        self._dismiss()
        # The process may have died of something else, so each picture gets a second try.
        if blamed and self._wanted is self._suspect is not None:
            self._wanted = None
            self.failed.emit(reason.splitlines()[0])
        else:
            self._begin()

    def _start_afresh(self) -> None:
        self._dismiss()
        self._begin()

    def _dismiss(self) -> Child | None:
        child, self._child, self._known, self._working = self._child, None, None, None
        self._overdue.stop()
        if child is not None:
            child.kill()
        return child
