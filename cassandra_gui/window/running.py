"""Run, Improve, Pause, Step and Stop, and what the window shows while a search goes on."""

from dataclasses import dataclass, replace
from typing import Literal

from PySide6.QtCore import QObject, Signal

from cassandra_gui import theme
from cassandra_gui.documents.document import Document
from cassandra_gui.documents.plan_document import PlanDocument
from cassandra_gui.editor.picker import ProblemPicker
from cassandra_gui.editor.workspace import Workspace
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning.messages import Progress
from cassandra_gui.plans.figures import gain
from cassandra_gui.search.figures import counts
from cassandra_gui.stage.notice import Notice
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import make_action
from planner.authoring.analysis import ProblemChoice
from planner.engine import Options
from planner.plan.plan import Plan


@dataclass(frozen=True)
class Errand:
    """What a search is for, and so where its plans go."""

    kind: Literal["run", "finish", "improve"] = "run"
    home: ProblemChoice | None = None
    document: PlanDocument | None = None
    """The plan that it starts from."""


class Running(QObject):
    said = Signal(str)
    stepped = Signal()

    def __init__(self, worker: Worker, stage: Stage, workspace: Workspace, picker: ProblemPicker) -> None:
        super().__init__(worker)
        self.picker = picker
        self.errand = Errand()
        self._worker, self._stage, self._workspace = worker, stage, workspace
        self._text: Document | None = None
        self.run = make_action(self, "&Run", self.start, shortcut="F5", tip="Search for a plan")
        self.run.setIcon(theme.icon("play", "green"))
        self.improve = make_action(self, "&Improve", self._improve, icon="trending-down", shortcut="Ctrl+I")
        self.repair = make_action(self, "Repair", self.finish, tip="Keep what still works, and plan the rest")
        self.pause = make_action(self, "&Pause", self._toggle, shortcut="F6", tip="Pause or resume the search")
        self.step = make_action(
            self, "S&tep", self._step, icon="debug-step-over", shortcut="F7", tip="Take one step of the search"
        )
        self.stop = make_action(
            self, "&Stop", worker.stop, icon="stop", shortcut="Shift+F5", tip="Stop the search or the check"
        )
        for signal in (worker.busy_changed, stage.changed, picker.changed):
            signal.connect(self.enable)
        worker.began.connect(self._await_plan)
        worker.progressed.connect(self._show_progress)
        workspace.closed.connect(self._note_closed)
        workspace.keeper.moved.connect(self._note_moved)
        self.enable()

    def assign(self, improved: Plan | None = None) -> bool:
        """Hand the worker the text as it is now. False if there is none."""
        self._workspace.refresh()
        assignment = self.picker.assignment()
        if not assignment.sources:
            self.said.emit("Open a domain and a problem first, or choose an example.")
            return False
        if improved is not None:
            assignment = replace(assignment, options=_for_improving(improved, assignment.options))
        self._worker.assign(assignment)
        self.errand = Errand("run", self.picker.problem)
        self._text = self._workspace.project.named(assignment.sources[-1].file)
        return True

    def keep_or_assign(self) -> bool:
        """Like `assign`, but the work in hand stays if it is about the same text and options."""
        self._workspace.refresh()
        return self.picker.assignment() == self._worker.assignment or self.assign()

    def start(self) -> None:
        if self.assign():
            self._worker.search()

    def finish(self, *, from_edit: bool = False) -> None:
        """Plan the rest of the plan on the stage, as one more edit of its document.

        With `from_edit`, plan-space search goes on from the partial plan that the planning process holds.
        """
        document = self._stage.document
        if from_edit or (document is not None and self.assign()):
            self.errand = Errand("finish", self.picker.problem, document)
            self._worker.search(from_edit=from_edit, start_from=document.plan if document and not from_edit else None)

    def _improve(self) -> None:
        document = self._stage.document
        if document is not None and self.assign(document.plan):
            self.errand = Errand("improve", self.picker.problem, document)
            self._worker.search(start_from=document.plan)

    def _step(self) -> None:
        if self._worker.state != "idle":
            self._worker.step()
        elif self.assign():
            self._worker.search(paused=True)
        self.stepped.emit()

    def _toggle(self) -> None:
        self._worker.set_paused(self._worker.state == "running")
        if self._worker.state == "paused":
            self.stepped.emit()

    def enable(self) -> None:
        state, document = self._worker.state, self._stage.document
        self.pause.setText("Res&ume" if state == "paused" else "&Pause")
        self.pause.setIcon(theme.icon("play-pause" if state == "paused" else "pause"))
        self.pause.setEnabled(state != "idle")
        self.stop.setEnabled(state != "idle" or self._worker.busy)
        if document is None or document.plan.status == "incomplete":
            obstacle = "Improve needs a finished plan"
        elif document.verdict is not None and not document.verdict.valid:
            obstacle = "Improve needs a plan that works"
        elif self.picker.problem is None or document.home != self.picker.problem:
            obstacle = "Improve needs this plan's problem to be open and chosen"
        else:
            obstacle = ""
        self.improve.setEnabled(not obstacle)
        self.improve.setToolTip(obstacle or "Search for a greater chance and a lower mean cost (Ctrl+I)")

    def _await_plan(self) -> None:
        if self.errand.kind == "improve" and self.errand.document is not None:
            self._stage.present(self.errand.document.plan, "live", self._improving(None))
        else:
            self._stage.clear("Searching…")
        self.said.emit("Reading the task…")

    def _show_progress(self, progress: Progress) -> None:
        state, notice = self._worker.state, None
        if state == "idle":
            return
        self.said.emit(("Paused. " if state == "paused" else "") + counts(progress))
        plan = progress.plan
        if self.errand.kind == "improve":
            plan = progress.in_hand
            notice = self._improving(plan or self._stage.plan)
        elif progress.stuck:
            notice = Notice("info", "Still searching.", reasons=progress.stuck)
        if plan is not None:
            self._stage.present(plan, "live", notice)
        elif state == "running" and notice != self._stage.banner.notice:
            self._stage.banner.tell(notice)

    def _improving(self, best: Plan | None) -> Notice:
        start = self.errand.document
        figures = gain(start.plan, best) if start and best else ""
        return Notice(
            "info", f"Improving{f': {figures}' if figures else ''}. Stop keeps the best so far.", (self.stop,)
        )

    def _note_closed(self, text: Document) -> None:
        if text is self._text and self._worker.state != "idle":
            self._worker.assign(None)
            self._stage.clear()
            self.said.emit("The search was stopped, because its text was closed.")

    def _note_moved(self, before: str, after: str) -> None:
        if (home := self.errand.home) is not None and home.file == before:
            self.errand = replace(self.errand, home=replace(home, file=after))


def _for_improving(plan: Plan, options: Options) -> Options:
    """What the plan does already stays allowed, whatever the options have become since it was made."""
    loops, allow_failure = options.loops or plan.loops, options.allow_failure or plan.status == "partial"
    return replace(options, best=True, classic=False, engine="auto", plans=1, loops=loops, allow_failure=allow_failure)
