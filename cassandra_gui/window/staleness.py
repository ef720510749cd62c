"""Says when the plan on the stage is not for the text as it is now."""

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QAction

from cassandra_gui.editor.workspace import Workspace
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.stage.notice import Notice
from cassandra_gui.stage.stage import Stage
from cassandra_gui.window.running import Running


class Staleness(QObject):
    said = Signal(str)

    def __init__(self, worker: Worker, stage: Stage, workspace: Workspace, running: Running, verify: QAction) -> None:
        super().__init__(worker)
        self._worker, self._stage, self._workspace = worker, stage, workspace
        self._running, self._verify = running, verify
        self._after_typing = QTimer(self, singleShot=True, interval=100)
        self._after_typing.timeout.connect(self._note_new_text)
        for signal in (workspace.text_changed, running.picker.changed):
            signal.connect(self.look_soon)
        stage.changed.connect(self._note_new_plan)

    def look_soon(self) -> None:
        self._after_typing.start()

    def _note_new_plan(self) -> None:
        if self._stage.origin != "live" or self._stage.outdated.notice is not None:
            self._stage.outdated.tell(self._notice())

    def _note_new_text(self) -> None:
        planned = self._worker.assignment
        if planned is None or self._stage.plan is not None or self._worker.state != "idle":
            self._stage.outdated.tell(self._notice())
        elif self._stage.banner.notice is not None and not self._running.picker.assignment().has_task_of(planned):
            # A complaint about the old text would only mislead.
            self.said.emit("Press F5 to plan.")
            self._stage.clear()

    def _notice(self) -> Notice | None:
        planned, running, document = self._worker.assignment, self._running, self._stage.document
        if planned is None or self._stage.plan is None:
            return None
        now, home = running.picker.assignment(), document.home if document else running.errand.home
        if home is not None and self._workspace.project.named(home.file) is None:
            return Notice("info", f"This plan is for {home.name}, which is no longer open.")
        if home is not None and running.picker.problem not in (None, home):
            return Notice("warning", f"This plan is for {home.name}, not for {now.problem}.", (running.run,))
        if now.has_task_of(planned):
            return None
        offers = (self._verify, running.repair, running.run) if document and now.problem else (running.run,)
        return Notice("warning", "Out of date: the task has changed since this plan was made.", offers)
