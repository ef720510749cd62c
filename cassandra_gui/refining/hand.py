"""The commands that refine a partial plan by hand. Each change is an edit of the plan's document."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu

from cassandra_gui.documents.plan_document import PlanDocument
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning import editing
from cassandra_gui.planning.editing import AddOrdering, Change, DeleteLink, DeleteStep, Draft, Recipe
from cassandra_gui.planning.messages import Assignment
from cassandra_gui.plans.plans import Plans
from cassandra_gui.refining.ordering import OrderingDialog
from cassandra_gui.stage.notice import Notice
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import make_action
from planner.diagram.parts import Part
from planner.plan.listing import size
from planner.plurals import counted

_FROM_A_SEARCH = ("live", "best", "node")


class _Made(NamedTuple):
    draft: Draft
    text: Assignment


class Hand(QObject):
    drafted = Signal()
    """The user has begun or changed a partial plan."""
    flaw_clicked = Signal(object)
    """With its Part."""
    said = Signal(str)

    def __init__(self, worker: Worker, stage: Stage, plans: Plans, assign: Callable[[], bool], parent: QObject) -> None:
        super().__init__(parent)
        self._worker, self._stage, self._plans, self._assign = worker, stage, plans, assign
        self._made: dict[int, _Made] = {}
        """By the identity of a plan's steps, which renaming and arranging keep."""
        self._busy = False
        self.begin = make_action(self, "Refine &This Partial Plan", self._take_up, icon="pencil-outline")
        self.empty = make_action(self, "Refine the Em&pty Plan", self._begin_empty, icon="file-outline")
        self.order = make_action(
            self, "Add an &Ordering…", partial(self._take_up, self._order), icon="arrow-right-thin"
        )
        stage.graph.selected.connect(self._note_selection)
        stage.graph.menu_opening.connect(self._add_to_menu)
        for signal in (stage.changed, worker.state_changed):
            signal.connect(self._enable)
        worker.lost.connect(self._forget)
        self._enable()

    @property
    def draft(self) -> Draft | None:
        """The plan on the stage, if it was made here and for the text that the planning process has."""
        document, text = self._stage.document, self._worker.assignment
        made = self._made.get(id(document.plan.steps)) if document else None
        return made.draft if made and text and text.has_task_of(made.text) else None

    @property
    def takes_deletion(self) -> bool:
        return self.draft is not None or self.begin.isEnabled()

    def change(self, change: Change, caption: str) -> None:
        if (draft := self.draft) is not None and self._claim():
            receive = partial(self._receive, self._stage.document, caption, None)
            self._worker.ask(receive, editing.draft, draft.recipe.then(change))

    def delete(self, part: Part | None) -> None:
        if part is None or part.kind not in ("step", "link") or not self._stage.settled:
            self.said.emit("Nothing was deleted. Select a step or a causal link of the plan as it is now drawn.")
        else:
            change = DeleteStep(part.step) if part.kind == "step" else DeleteLink(part.index)
            self._take_up(partial(self.change, change, "Delete"))

    def hand_over(self) -> bool:
        """Whether the plan on the stage is now ready for plan-space search to go on from."""
        draft = self.draft
        if draft is None or not self._assign() or self.draft is None:
            return False
        self._worker.ask(None, editing.hand_over, draft.recipe)
        return True

    def _claim(self) -> bool:
        """One change at a time: a second would name parts of a plan that the first has changed."""
        was_free, self._busy = not self._busy, True
        return was_free

    def _take_up(self, then: Callable[[], object] = lambda: None) -> None:
        """A partial plan of the search first becomes a document."""
        if self.draft is not None:
            then()
        elif self.begin.isEnabled() and self._claim():
            self._worker.ask(partial(self._receive, None, "", then), editing.from_search, self._stage.node)

    def _begin_empty(self) -> None:
        if self._assign() and self._worker.assignment and self._claim():
            self._worker.set_paused(True)
            recipe = Recipe(self._worker.assignment.options)
            self._worker.ask(partial(self._receive, None, "", None), editing.draft, recipe)

    def _receive(
        self, document: PlanDocument | None, caption: str, then: Callable[[], object] | None, draft: Draft | str
    ) -> None:
        self._busy = False
        if isinstance(draft, str):
            self._stage.banner.tell(Notice("bad", f"Not done. {draft[0].upper()}{draft[1:].rstrip('.')}."))
            return
        assert self._worker.assignment is not None
        self._made[id(draft.plan.steps)] = _Made(draft, self._worker.assignment)
        if document is None:
            self._plans.add(draft.plan, draft.verdict)
        else:
            document.edit(draft.plan, caption, draft.verdict)
        works = f" The plan works. {draft.verdict.message}" if draft.verdict.valid else ""
        self.said.emit(f"Refining by hand: {size(draft.plan)}, {counted(len(draft.flaws), 'flaw')}.{works}")
        self.drafted.emit()
        if then is not None:
            then()

    def _order(self) -> None:
        assert self.draft is not None
        part = self._stage.graph.selection
        dialog = OrderingDialog(self.draft.plan, part.step if part else "", self._stage.window())
        dialog.chosen.connect(lambda before, after: self.change(AddOrdering(before, after), "Add an Ordering"))
        dialog.open()

    def _note_selection(self, part: Part | None) -> None:
        if part is not None and part.kind in ("open", "unsafe") and self._stage.settled:
            self._take_up(partial(self.flaw_clicked.emit, part))

    def _add_to_menu(self, part: Part | None, menu: QMenu) -> None:
        menu.addSeparator()
        menu.addActions([action for action in (self.begin, self.order) if action.isEnabled()])

    def _forget(self) -> None:
        self._busy = False
        self._enable()

    def _enable(self) -> None:
        stage = self._stage
        is_partial = stage.plan is not None and any(step.added is not None for step in stage.plan.steps)
        from_search = stage.origin == "node" or (stage.origin in _FROM_A_SEARCH and is_partial)
        may_begin = from_search and self._worker.state != "running" and self._worker.pid is not None
        self.begin.setEnabled(may_begin)
        self.order.setEnabled(may_begin or self.draft is not None)
        for action in (self.begin, self.order):
            action.setToolTip(
                "" if action.isEnabled() else "Choose a partial plan in the tree of plan-space search first"
            )
