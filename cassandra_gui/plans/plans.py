"""Which plan is on the stage, and keeping the planning process and the verdict in step with it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction

from cassandra_gui.documents.plan_document import Maker, PlanDocument
from cassandra_gui.editor.picker import ProblemPicker
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning import session
from cassandra_gui.plans.shelf import Shelf
from cassandra_gui.stage.notice import Notice
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import make_action
from planner.authoring.analysis import ProblemChoice
from planner.execution.verdict import Verdict
from planner.plan.plan import Plan

_GIVES_UP = "This plan gives up in the contingencies that end in a failure step."
_MADE_SEEING = "The plan was made for an agent that sees everything."
_SEES_EVERYTHING = "Nothing is sensed, so the agent is assumed to see every outcome."


class Plans(QObject):
    """While a document is on the stage, the worker has the text that it was made for."""

    said = Signal(str)
    observability_chosen = Signal(str)
    """The user says what the agent sees: `full` or `partial`."""
    refuted = Signal(object)
    """With a Verdict whose counterexample the user wants to see."""

    def __init__(self, worker: Worker, stage: Stage, picker: ProblemPicker) -> None:
        super().__init__(worker)
        self.shelf = Shelf(self)
        self._worker, self._stage, self._picker = worker, stage, picker
        self.remedies: tuple[QAction, ...] = ()
        """Offered for a plan that fails or is unfinished."""
        self._chosen: ProblemChoice | None = None
        self._last_shown: list[PlanDocument] = []
        self._news: Notice | None = None
        """How the plan on the stage came about. It stands until that plan is edited."""
        self.previous = make_action(self, "Pre&vious Plan", partial(self._turn, -1), shortcut="Alt+Left")
        self.next = make_action(self, "&Next Plan", partial(self._turn, 1), shortcut="Alt+Right")
        self.verify = make_action(
            self, "Veri&fy Against the Text", self._verify, tip="Prove or refute this plan for the text as it is now"
        )
        self.verify.setIconText("Verify")
        self._show_fault = make_action(self, "Show the Fault", self._refute, tip="Open it in the simulator")
        self._blind = make_action(
            self,
            "It Sees None",
            partial(self.observability_chosen.emit, "partial"),
            tip="Run again with partial observability",
        )
        self._seeing = make_action(
            self, "It Sees All", partial(self.observability_chosen.emit, "full"), tip="Verify with full observability"
        )
        for signal in (stage.changed, self.shelf.changed, picker.changed, worker.state_changed):
            signal.connect(self._enable)
        worker.interrupted.connect(self._note_interruption)
        self._enable()

    @property
    def current(self) -> PlanDocument | None:
        return self._stage.document

    @property
    def listed(self) -> list[PlanDocument]:
        """Those of the problem that the stage is about."""
        return self.shelf.of(self.current.home if self.current else self._picker.problem)

    @property
    def latest(self) -> PlanDocument | None:
        """The chosen problem's plan that was last on the stage."""
        own = self.shelf.of(self._picker.problem) if self._picker.problem else []
        return next((document for document in (*self._last_shown, *own) if document in own), None)

    @property
    def rival(self) -> PlanDocument | None:
        """Of the other plans of its problem, the one that was on the stage last."""
        others = [document for document in self.listed if document is not self.current]
        return next((document for document in (*self._last_shown, *others) if document in others), None)

    def add(self, plan: Plan, verdict: Verdict | None = None, maker: Maker = "edited") -> PlanDocument:
        """A new document on the stage, for the chosen problem and the worker's text. It is not yet modified."""
        home = self._picker.problem
        document = PlanDocument(plan, maker, self.shelf.new_label(home), home, self._worker.assignment, verdict)
        self.keep(document)
        self.show(document)
        return document

    def keep(self, document: PlanDocument) -> None:
        self.shelf.add(document)
        document.edited.connect(self._forget_news)
        document.changed.connect(self._follow_edit)

    def choose(self, document: PlanDocument) -> None:
        """Show it, with its problem's text."""
        self._chosen = document.home
        self._picker.choose(document.home)
        self.show(document)

    def show(self, document: PlanDocument, notice: Notice | None = None) -> None:
        if document.assignment is None and document.home is not None and document.home == self._picker.problem:
            document.assignment = self._picker.assignment()
        wanted, held = document.assignment, self._worker.assignment
        if not (wanted and held and wanted.has_task_of(held)):
            self._worker.assign(wanted)
        self._last_shown = [document, *(other for other in self._last_shown if other is not document)]
        self._news = notice
        self._present(document)

    def drop(self, documents: Sequence[PlanDocument]) -> None:
        """Without asking."""
        for document in documents:
            self.shelf.remove(document)
        self._last_shown = [document for document in self._last_shown if document not in documents]
        if self.current in documents:
            self.show_latest()

    def show_latest(self) -> None:
        if (document := self.latest) is not None:
            self.show(document)
        else:
            self._stage.clear()

    def follow_picker(self) -> None:
        """The stage turns to the plans of a newly chosen problem, unless a search has it."""
        problem, document = self._picker.problem, self.current
        before, self._chosen = self._chosen, problem or self._chosen
        if self._worker.state != "idle":
            return
        if document is not None and document.assignment is None and document.home in (None, problem):
            self.show(document)  # From a file. Its text may have come now, or be about to.
        elif problem not in (None, before) and (document is None or document.home != problem):
            self.show_latest()
            self.said.emit("" if self.current else "Press F5 to plan.")

    def _present(self, document: PlanDocument) -> None:
        before = self._stage.plan if self.current is document and document.maker == "edited" else None
        document.assumptions = self._worker.assumptions or document.assumptions
        self._stage.present(document.plan, document.maker, self._notice(document), parent=before, document=document)
        if document.verdict is None and document.assignment is not None:
            self._worker.ask(partial(self._take_verdict, document, document.plan), session.verify, document.plan)

    def _forget_news(self) -> None:
        self._news = None

    def _follow_edit(self) -> None:
        if (document := self.current) is not None and document.plan is not self._stage.plan:
            document.assignment = self._worker.assignment
            self._present(document)

    def _notice(self, document: PlanDocument) -> Notice | None:
        plan, verdict = document.plan, document.verdict
        if self._news is not None:
            return self._news
        if document.assignment is None:
            about = f" for {plan.problem}" if plan.problem else ""
            if self._picker.problem is not None:
                return Notice("info", f"A saved plan{about}, which is not open.", (self.verify,))
            return Notice("info", f"A saved plan{about}. Open its domain and problem to verify and simulate it.")
        if verdict is None or verdict.valid:
            if plan.status == "partial":
                return Notice("warning", _GIVES_UP)
            peeks = document.assumptions.sees_everything and plan.count("decision")
            return Notice("info", _SEES_EVERYTHING, (self._blind,)) if peeks else None
        has_trace = verdict.counterexample and verdict.counterexample.trace
        offers = (self._show_fault, *self.remedies) if has_trace else self.remedies
        if plan.status == "incomplete":
            return Notice("warning", f"Not yet a plan. {verdict.message}", offers)
        if plan.observability == "full" and document.assumptions.observability == "partial":
            return Notice("bad", f"{verdict.message} {_MADE_SEEING}", (self._seeing, *offers))
        return Notice("bad", verdict.message, offers)

    def _take_verdict(self, document: PlanDocument, plan: Plan, verdict: Verdict) -> None:
        if document.plan is plan:
            document.assumptions = self._worker.assumptions or document.assumptions
            document.judge(verdict)
            if document is self.current:
                self._stage.banner.tell(self._notice(document))
            if verdict.valid:
                self._worker.ask(partial(self._take_figures, document, plan), session.appraise, plan)

    def _take_figures(self, document: PlanDocument, plan: Plan, appraised: Plan | None) -> None:
        if document.plan is plan and appraised is not None:
            document.appraise(appraised)

    def _verify(self) -> None:
        if (document := self.current) is not None:
            document.home, document.assignment = self._picker.problem, self._picker.assignment()
            self.show(document)
            self.shelf.changed.emit()

    def _note_interruption(self) -> None:
        self.said.emit("The check was stopped.")
        if self.current is not None and self.current.verdict is None:
            self._stage.banner.tell(Notice("info", "The check was stopped, so this plan may not work.", (self.verify,)))

    def _refute(self) -> None:
        if self.current is not None and self.current.verdict is not None:
            self.refuted.emit(self.current.verdict)

    def _turn(self, by: int) -> None:
        listed = self.listed
        self.show(listed[(listed.index(self.current) + by) % len(listed) if self.current in listed else 0])

    def _enable(self) -> None:
        at_rest = self._worker.state != "running"
        for action in (self.previous, self.next):
            action.setEnabled(at_rest and any(document is not self.current for document in self.listed))
        self.verify.setEnabled(at_rest and self.current is not None and self._picker.problem is not None)
