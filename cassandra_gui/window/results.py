"""How a search ended: its plans, one at a time, or why there is none."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning.messages import Ending, Failure
from cassandra_gui.stage.notice import Notice
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import make_action, show_message
from cassandra_gui.window.options import OptionsDialog
from planner.engine import Reason
from planner.plan.listing import size
from planner.plurals import counted
from planner.solving.result import Result, describe

_MOST_ERRORS = 20
_BEST = "The best partial plan is drawn."


class Results(QObject):
    said = Signal(str)
    run_requested = Signal()
    diagnosed = Signal(object)
    """With the diagnostics of a text that cannot be planned for."""

    def __init__(self, worker: Worker, stage: Stage, options: OptionsDialog, window: QWidget) -> None:
        super().__init__(window)
        self.result: Result | None = None
        self._stage, self._options, self._window = stage, options, window
        self._place = 0
        self._may_save = False
        self._details = ""
        self.previous = make_action(self, "Pre&vious Plan", lambda: self._turn(-1), shortcut="Alt+Left")
        self.next = make_action(self, "&Next Plan", lambda: self._turn(1), shortcut="Alt+Right")
        self.back = make_action(self, "&Back to the Result", self._show, icon="keyboard-return", shortcut="Alt+Home")
        self._save = make_action(
            self,
            "Plan for What Can Be Saved",
            self._allow_failure,
            tip="Run again with failure allowed",
        )
        self._longer = make_action(self, "Change the Limits", options.open)
        self._other_engine = make_action(self, "Use the Belief Engine", self._use_belief)
        self._more = make_action(self, "Details", self._show_details)
        worker.began.connect(self.forget)
        worker.ended.connect(self._receive)
        worker.failed.connect(self._explain)
        stage.changed.connect(self._enable)
        self._enable()

    def forget(self) -> None:
        self.result = None
        self._enable()

    def _receive(self, ending: Ending) -> None:
        self.result, self._may_save, self._place = ending.result, ending.may_save, 0
        self._show()

    def _turn(self, by: int) -> None:
        if self.result is not None and self.result.plans:
            self._place = (self._place + by) % len(self.result.plans)
            self._show()

    def _show(self) -> None:
        result = self.result
        if result is None:
            return
        if not result.plans:
            self._show_no_plan(result)
            return
        plan, notice = result.plans[self._place], None
        if len(result.plans) > 1:
            text = f"Plan {self._place + 1} of {len(result.plans)}: {size(plan)}."
            notice = Notice("info", text, (self.previous, self.next))
        elif plan.status == "partial":
            notice = Notice("warning", "This plan gives up in the contingencies that end in a failure step.")
        self._stage.present(plan, "found", notice)
        self.said.emit(describe(plan, result.verdicts[self._place]) if self._place else result.message)

    def _show_no_plan(self, result: Result) -> None:
        best = result.best if result.best is not None and result.best.count("action") else None
        text = f"{result.message} {_BEST}" if best else result.message
        if result.status == "no-plan":
            notice = Notice("bad", text, (self._save,) if self._may_save else (), result.reasons)
        else:
            notice = Notice("warning", text, (self._longer,)) if result.status == "limit" else Notice("info", text)
        if best is None:
            self._tell(notice)
        else:
            self._stage.present(best, "best", notice)
        self.said.emit(result.message)

    def _explain(self, failure: Failure) -> None:
        errors = [found for found in failure.diagnostics if found.severity == "error"]
        self._details = failure.details
        if errors:
            text = f"Nothing was planned, because the text had {counted(len(errors), 'error')}."
            reasons = tuple(Reason(error.message, error.position) for error in errors[:_MOST_ERRORS])
            notice = Notice("bad", text, reasons=reasons)
            self.diagnosed.emit(failure.diagnostics)
        elif failure.wrong_engine:
            notice = Notice("warning", failure.message, (self._other_engine,))
        else:
            notice = Notice("bad", failure.message, (self._more,) if failure.details else ())
        self._tell(notice)
        self.said.emit(notice.text)

    def _tell(self, notice: Notice) -> None:
        """Whatever plan is drawn stays."""
        if self._stage.plan is None:
            self._stage.clear(notice=notice)
        else:
            self._stage.banner.tell(notice)

    def _enable(self) -> None:
        for action in (self.previous, self.next):
            action.setEnabled(self.result is not None and len(self.result.plans) > 1)
        self.back.setEnabled(self.result is not None and self._stage.origin not in ("found", "best"))

    def _allow_failure(self) -> None:
        self._options.allow_failure.setChecked(True)
        self.run_requested.emit()

    def _use_belief(self) -> None:
        self._options.use_engine("belief")
        self.run_requested.emit()

    def _show_details(self) -> None:
        show_message(self._window, "Unexpected error", "This is what the planning process reported.", self._details)
