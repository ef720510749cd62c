"""Keeps a child process at the export dialog's newest job."""

from PySide6.QtCore import QObject, Signal

from cassandra_gui.graph.exporting.jobs import Job, serve
from cassandra_gui.jobs.child import Child


class Errand(QObject):
    answered = Signal(object, object)
    """A Job, and what came of it."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.job: Job | None = None
        self._child: Child | None = None

    def ask(self, job: Job) -> None:
        """A job that is overtaken is given up, since a layout cannot be interrupted."""
        if self.job is not None:
            self.stop()
        if self._child is None:
            self._child = Child(serve, parent=self)
            self._child.message.connect(self._arrived)
            self._child.died.connect(self._died)
            self._child.start()
        self.job = job
        self._child.send(job)

    def stop(self) -> None:
        if self._child is not None:
            self._child.kill()
        self._child = self.job = None

    def _arrived(self, answer: object) -> None:
        job, self.job = self.job, None
        if job is not None:
            self.answered.emit(job, answer)

    def _died(self, reason: str) -> None:
        self._child = None
        self._arrived(reason)
