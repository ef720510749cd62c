"""Opens a saved plan without its domain, and verifies a plan against the text that is open."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from cassandra_gui.jobs.child import Child
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning import session
from cassandra_gui.stage.notice import Notice
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import make_action, show_message
from cassandra_gui.window.running import Running
from planner.execution.verdict import Verdict
from planner.plan.listing import size
from planner.plan.plan import Plan


class SavedPlans(QObject):
    said = Signal(str)
    opened = Signal(object)
    """With the Path."""
    refuted = Signal(object)
    """With the Verdict on the stage's plan."""

    def __init__(self, worker: Worker, stage: Stage, running: Running, window: QWidget) -> None:
        super().__init__(window)
        self._worker, self._stage, self._running, self._window = worker, stage, running, window
        self._reader: Child | None = None
        self._path = Path()
        self.verify = make_action(
            self, "Veri&fy Against the Text", self._verify, tip="Prove or refute this plan for the chosen problem"
        )
        stage.changed.connect(self._enable)
        running.picker.changed.connect(self._enable)
        worker.began.connect(self.shut_down)
        self._enable()

    def open(self, path: Path) -> None:
        """A process reads it, because a large plan would hold up the window."""
        self.shut_down()
        self._path = path
        self._reader = Child(session.read_saved_plan, path, parent=self)
        self._reader.message.connect(self._receive)
        self._reader.died.connect(self._receive)
        self._reader.start()
        self.said.emit(f"Opening {path.name}…")

    def shut_down(self) -> None:
        if self._reader is not None:
            self._reader.shut_down()
            self._reader = None

    def _receive(self, plan: Plan | str) -> None:
        self._reader, name = None, self._path.name
        if isinstance(plan, str):
            self.said.emit(f"{name} could not be opened.")
            show_message(self._window, "Not opened", f"{name} could not be opened.\n\n{plan}")
            return
        self._worker.assign(None)
        self._stage.present(plan, "saved")
        self.said.emit(f"Opened {name}: {size(plan)}.")
        self.opened.emit(self._path)

    def _enable(self) -> None:
        stage, problem = self._stage, self._running.picker.problem
        self.verify.setEnabled(stage.origin in ("found", "saved", "edited") and problem is not None)
        if stage.origin == "saved" and stage.plan is not None and self._worker.assignment is None:
            about = f" for {stage.plan.problem}" if stage.plan.problem else ""
            advice = "" if problem else " Open its domain and problem to verify and simulate it."
            offers = (self.verify,) if problem else ()
            stage.banner.tell(Notice("info", f"A saved plan{about}.{advice}", offers))

    def _verify(self) -> None:
        plan = self._stage.plan
        if plan is not None and self._running.assign():
            self._stage.present(plan, "saved", Notice("info", "Verifying…"))
            self._worker.ask(self._show_verdict, session.verify, plan)

    def _show_verdict(self, verdict: Verdict) -> None:
        self._stage.banner.tell(Notice("good" if verdict.valid else "bad", verdict.message))
        self.said.emit("The plan is valid." if verdict.valid else "The plan is not valid.")
        if not verdict.valid:
            self.refuted.emit(verdict)
