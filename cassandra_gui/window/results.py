"""How a search ended: its plans, which join their problem's list, or why there is none."""

from PySide6.QtCore import QObject, Signal

from cassandra_gui.documents.plan_document import PlanDocument
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning.messages import Ending, Failure
from cassandra_gui.plans.figures import gain
from cassandra_gui.plans.plans import Plans
from cassandra_gui.stage.notice import Notice
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import make_action, show_message
from cassandra_gui.window.filing import file_plans
from cassandra_gui.window.options import OptionsDialog
from cassandra_gui.window.running import Running
from planner.engine import Reason
from planner.plurals import counted
from planner.solving.result import Result

_MOST_ERRORS = 20
_BEST = "The best partial plan is drawn."


class Results(QObject):
    said = Signal(str)
    found = Signal()
    """A plan is about to be shown."""
    diagnosed = Signal(object)
    """With the diagnostics of a text that cannot be planned for."""

    def __init__(self, worker: Worker, stage: Stage, plans: Plans, running: Running, options: OptionsDialog) -> None:
        super().__init__(worker)
        self.result: Result | None = None
        self._worker, self._stage, self._plans = worker, stage, plans
        self._running, self._options = running, options
        self._may_save = False
        self._details = ""
        self.back = make_action(self, "&Back to the Result", self._go_back, icon="keyboard-return", shortcut="Alt+Home")
        self._save = make_action(
            self,
            "Plan for What Can Be Saved",
            self._allow_failure,
            tip="Run again with failure allowed",
        )
        self._longer = make_action(self, "Change the Limits", options.open)
        self._other_engine = make_action(self, "Use the Belief Engine", self._use_belief)
        self._more = make_action(self, "Details", self._show_details)
        worker.assigned.connect(self._forget)
        worker.began.connect(self._forget)
        worker.ended.connect(self._receive)
        worker.failed.connect(self._explain)
        stage.changed.connect(self._enable)
        self._enable()

    def _forget(self) -> None:
        self.result = None
        self._enable()

    def _receive(self, ending: Ending) -> None:
        self.result, self._may_save = ending.result, ending.may_save
        if ending.result.plans:
            self.found.emit()
            errand, assignment = self._running.errand, self._worker.assignment
            assert assignment is not None
            document = file_plans(self._plans, ending.result, errand, assignment)
            improved = errand.document if errand.kind == "improve" else None
            self._plans.show(document, self._improvement(improved, document) if improved else None)
            self.said.emit(ending.result.message)
        else:
            self._show_no_plan(ending.result)

    def _improvement(self, before: PlanDocument, after: PlanDocument) -> Notice:
        if after is before and after.proved_best:
            return Notice("good", "No plan is better: this one is proved best.")
        if after is before:
            return Notice("info", "No better plan was found, but this one is not proved best.")
        figures = gain(before.plan, after.plan)
        proof = "It is proved best." if after.proved_best else "It is the best so far, and not proved best."
        return Notice("good", f"Improved{f': {figures}' if figures else ''}. {proof}")

    def _go_back(self) -> None:
        if self.result is not None and not self.result.plans:
            self._show_no_plan(self.result)
        else:
            self._plans.show_latest()

    def _show_no_plan(self, result: Result) -> None:
        best = result.best if result.best is not None and result.best.count("action") else None
        if self._running.errand.document is not None:
            best = None
        text = f"{result.message} {_BEST}" if best else result.message
        if result.status == "no-plan":
            notice = Notice("bad", text, (self._save,) if self._may_save else (), result.reasons)
        elif result.status == "limit":
            notice = Notice("warning", text, (self._longer,), result.reasons)
        else:
            notice = Notice("info", text, reasons=result.reasons)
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
        """Whatever plan is drawn stays, and one that the search started from comes back."""
        start = self._running.errand.document
        if start is not None and self._stage.document is None and start in self._plans.shelf.documents:
            self._plans.show(start, notice)
        elif self._stage.plan is None:
            self._stage.clear("There is no plan to draw.", notice)
        else:
            self._stage.banner.tell(notice)

    def _enable(self) -> None:
        elsewhere = self._stage.document is None and self._stage.origin != "best" and self._worker.state != "running"
        self.back.setEnabled(elsewhere and (self.result is not None or self._plans.latest is not None))

    def _allow_failure(self) -> None:
        self._options.allow_failure.setChecked(True)
        self._running.start()

    def _use_belief(self) -> None:
        self._options.use_engine("belief")
        self._running.start()

    def _show_details(self) -> None:
        show_message(self._stage, "Unexpected error", "This is what the planning process reported.", self._details)
