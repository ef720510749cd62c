"""How a search ended: its plans, which join their problem's list, or why there is none."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from cassandra_gui.documents.plan_document import PlanDocument
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning.messages import Assignment, Ending, Failure
from cassandra_gui.plans.plans import Plans
from cassandra_gui.stage.notice import Notice
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import make_action, show_message
from cassandra_gui.window.options import OptionsDialog
from cassandra_gui.window.running import Running
from planner.engine import Reason
from planner.plan.plan import Plan
from planner.plurals import counted
from planner.solving.result import Result

_MOST_ERRORS = 20
_IMPROVED = ", improved"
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
            self._plans.show(self._keep(ending.result))
            self.said.emit(ending.result.message)
        else:
            self._show_no_plan(ending.result)

    def _keep(self, result: Result) -> PlanDocument:
        """The document of the first plan."""
        errand, assignment, shelf = self._running.errand, self._worker.assignment, self._plans.shelf
        assert assignment is not None
        # A plan that was saved from a killed process has no verdict, and is checked again.
        verdicts = result.verdicts or (None,)
        start = errand.document if errand.document in shelf.documents else None
        if start is not None and errand.kind == "finish":
            start.home, start.assignment = errand.home, assignment
            start.finish(result.plans[0], verdicts[0])
            return start
        if start is not None and start.verdict and start.verdict.valid and not _is_better(result.plans[0], start.plan):
            start.assignment = assignment
            return start
        rivals = [each for each in shelf.of(errand.home) if each is not start and _is_replaced(each, assignment)]
        self._plans.drop(rivals)
        documents = []
        for plan, verdict in zip(result.plans, verdicts, strict=True):
            label = f"{start.name.removesuffix(_IMPROVED)}{_IMPROVED}" if start else shelf.new_label(errand.home)
            if any(each.name == label for each in shelf.of(errand.home)):
                label = shelf.new_label(errand.home)
            documents.append(PlanDocument(replace(plan, name=""), "found", label, errand.home, assignment, verdict))
            self._plans.keep(documents[-1])
        return documents[0]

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
            self._stage.clear(notice=notice)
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


def _is_replaced(document: PlanDocument, assignment: Assignment) -> bool:
    """A search replaces the untouched plans that it has made before. Those of other options stay, to be compared."""
    if document.touched or document.assignment is None:
        return False
    limits = assignment.options
    before = replace(document.assignment.options, time_limit=limits.time_limit, memory_limit=limits.memory_limit)
    return before == assignment.options or not document.assignment.has_task_of(assignment)


def _is_better(plan: Plan, than: Plan) -> bool:
    def worth(each: Plan) -> tuple[float, float]:
        return round(each.figures.get("chance", 0), 9), -round(each.figures.get("mean_cost", float("inf")), 9)

    return worth(plan) > worth(than)
