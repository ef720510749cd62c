"""Run, Pause, Step and Stop, and what the window shows while a search goes on."""

from PySide6.QtCore import QObject, QTimer, Signal

from cassandra_gui import theme
from cassandra_gui.editor.workspace import Workspace
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning.messages import Progress
from cassandra_gui.search.figures import counts
from cassandra_gui.stage.notice import Notice
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import make_action
from cassandra_gui.window.options import OptionsDialog
from cassandra_gui.window.picker import ProblemPicker


class Running(QObject):
    said = Signal(str)
    assigned = Signal()
    stepped = Signal()

    def __init__(self, worker: Worker, stage: Stage, workspace: Workspace, options: OptionsDialog) -> None:
        super().__init__(worker)
        self.picker = ProblemPicker(workspace)
        self._worker, self._stage, self._workspace, self._options = worker, stage, workspace, options
        self.run = make_action(self, "&Run", self.start, shortcut="F5", tip="Search for a plan")
        self.run.setIcon(theme.icon("play", "green"))
        self.pause = make_action(self, "&Pause", self._toggle, shortcut="F6", tip="Pause or resume the search")
        self.step = make_action(
            self, "S&tep", self._step, icon="debug-step-over", shortcut="F7", tip="Take one step of the search"
        )
        self.stop = make_action(self, "&Stop", worker.stop, icon="stop", shortcut="Shift+F5", tip="Stop the search")
        self._after_typing = QTimer(self, singleShot=True, interval=100)
        self._after_typing.timeout.connect(self._note_new_text)
        for signal in (workspace.text_changed, self.picker.changed):
            signal.connect(self._after_typing.start)
        stage.changed.connect(self._note_new_plan)
        worker.state_changed.connect(self._enable)
        worker.began.connect(self._await_plan)
        worker.progressed.connect(self._show_progress)
        self._enable()

    def assign(self) -> bool:
        """Hand the worker the text as it is now. False if there is none."""
        self._workspace.refresh()
        assignment = self.picker.assignment(self._options.options)
        if not assignment.sources:
            self.said.emit("Open a domain and a problem first, or choose an example.")
            return False
        self._worker.assign(assignment)
        self.assigned.emit()
        return True

    def keep_or_assign(self) -> bool:
        """Like `assign`, but the work in hand stays if it is about the same text and options."""
        self._workspace.refresh()
        return self.picker.assignment(self._options.options) == self._worker.assignment or self.assign()

    def start(self) -> None:
        if self.assign():
            self._worker.search()

    def _step(self) -> None:
        if self._worker.state != "idle":
            self._worker.step()
        elif self.assign():
            self._worker.search(paused=True)
        self.stepped.emit()

    def _toggle(self) -> None:
        self._worker.set_paused(self._worker.state == "running")

    def _enable(self) -> None:
        paused = self._worker.state == "paused"
        self.pause.setText("Res&ume" if paused else "&Pause")
        self.pause.setIcon(theme.icon("play-pause" if paused else "pause"))
        for action in (self.pause, self.stop):
            action.setEnabled(self._worker.state != "idle")

    def _await_plan(self) -> None:
        self._stage.clear("Searching…")
        self.said.emit("Reading the task…")

    def _show_progress(self, progress: Progress) -> None:
        if self._worker.state != "idle":
            self.said.emit(("Paused. " if self._worker.state == "paused" else "") + counts(progress))
        if progress.plan is not None:
            self._stage.present(progress.plan, "live")

    def _note_new_plan(self) -> None:
        if self._stage.origin != "live":
            self._mark_outdated()

    def _note_new_text(self) -> None:
        planned = self._worker.assignment
        if planned is None or self._stage.plan is not None or self._worker.state != "idle":
            self._mark_outdated()
        elif not self.picker.assignment(planned.options).has_task_of(planned):
            # A complaint about the old text would only mislead.
            if self._stage.banner.notice is not None:
                self.said.emit("Press F5 to plan.")
            self._stage.clear()

    def _mark_outdated(self) -> None:
        planned, notice = self._worker.assignment, None
        if planned is not None and self._stage.plan is not None:
            now = self.picker.assignment(planned.options)
            if now.problem and now.problem != planned.problem:
                text = f"This plan is for {planned.problem}, not for {now.problem}."
                notice = Notice("warning", text, (self.run,))
            elif not now.problem and self._workspace.project.named(planned.sources[-1].file) is None:
                notice = Notice("info", f"This plan is for {planned.problem}, which is no longer open.")
            elif not now.has_task_of(planned):
                notice = Notice("warning", "Out of date: the text has changed since this plan was made.", (self.run,))
        self._stage.outdated.tell(notice)
