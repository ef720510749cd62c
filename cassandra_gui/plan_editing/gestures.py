"""Turns the gestures in the graph into edits of the plan's document. Each edit starts from the plan on the screen."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from cassandra_gui.documents.plan_document import PlanDocument
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.plan_editing.chooser import ActionChooser
from cassandra_gui.plan_editing.marks import Marks
from cassandra_gui.planning import plan_editing
from cassandra_gui.plans.plans import Plans
from cassandra_gui.refining.hand import Hand
from cassandra_gui.stage.notice import Notice
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import make_action
from planner.diagram.parts import Part, step_part
from planner.editing.edits import Delete, Edit, GiveUp, Insert, Move, Rejoin, Replace, Shift
from planner.editing.flows import Arrow
from planner.plan.plan import Plan, Step

if TYPE_CHECKING:
    from planner.editing.editor import Checked

_HOW = "Click + on an arrow to add an action. Drag a step to an arrow, or an end to a step. Del deletes."
_EDIT = "Change this plan in the graph"
_FINISH = "Keep these steps, and let the search plan the rest"


class Gestures(QObject):
    said = Signal(str)

    def __init__(
        self,
        worker: Worker,
        stage: Stage,
        plans: Plans,
        hand: Hand,
        assign: Callable[[], bool],
        finish: Callable[..., None],
    ) -> None:
        super().__init__(stage)
        self.chooser: ActionChooser | None = None
        self.busy = False
        self._worker, self._stage, self._plans, self._hand = worker, stage, plans, hand
        self._assign, self._search_on = assign, finish
        self._edited: PlanDocument | None = None
        self._to_select = ""
        self.marks = Marks(worker, stage, plans, lambda: hand.draft is not None)
        self.edit = make_action(
            self, "&Edit", self._switch, icon="pencil-outline", shortcut="Ctrl+Shift+E", checkable=True
        )
        self.new = make_action(self, "&New Empty Plan", self._new, icon="file-outline", tip="Build a plan step by step")
        self.replace = make_action(self, "&Replace…", self._replace, icon="swap-horizontal")
        self.delete = make_action(self, "&Delete", lambda: self._delete(stage.graph.selection), icon="delete-outline")
        self.earlier = make_action(self, "Move Ear&lier", partial(self._shift, False), shortcut="Alt+Up")
        self.later = make_action(self, "Move La&ter", partial(self._shift, True), shortcut="Alt+Down")
        self.give_up = make_action(self, "&Give Up Here", self._give_up, icon="flag-outline")
        self.finish = make_action(self, "&Finish from Here", self._finish, icon="play-outline", shortcut="Ctrl+F5")
        self._on_selection = [self.replace, self.delete, self.earlier, self.later, self.give_up]
        self.commands = [self.edit, self.new, None, *self._on_selection, None, self.finish]
        plans.remedies = (self.finish,)
        graph = stage.graph
        graph.insert_requested.connect(self._insert)
        graph.move_requested.connect(lambda step, arrow: self._make(Move(step, Arrow(*arrow))))
        graph.rejoin_requested.connect(lambda arrow, step: self._make(Rejoin(Arrow(*arrow), step)))
        graph.delete_requested.connect(self._delete)
        graph.menu_opening.connect(self._add_to_menu)
        graph.drawn.connect(self._select_new_step)
        for signal in (stage.changed, graph.selected, worker.state_changed, plans.shelf.changed):
            signal.connect(self._enable)
        worker.lost.connect(self._forget)
        self._enable()

    @property
    def _obstacle(self) -> str:
        document = self._stage.document
        if document is None:
            return "Run first, or start a new empty plan"
        return "Open this plan's domain and problem first" if document.assignment is None else ""

    @property
    def _selected(self) -> Step | None:
        part, plan = self._stage.graph.selection, self._stage.plan
        steps = plan.steps if plan and part and part.kind == "step" else ()
        return next((step for step in steps if part and step.id == part.step), None)

    def _switch(self, on: bool) -> None:
        self._stage.graph.set_editable(on)
        if on and self._edited is not self._stage.document:
            self._stage.setFocus()
            self.said.emit(_HOW)
        if on or self._edited is self._stage.document:
            self._edited = self._stage.document if on else None

    def _new(self) -> None:
        if self._assign():
            self._worker.ask(self._begin, plan_editing.empty)

    def _begin(self, checked: Checked) -> None:
        self._plans.add(checked.plan, checked.verdict)
        self.edit.setChecked(True)

    def _insert(self, arrow: tuple[str, str]) -> None:
        self._offer(Arrow(*arrow), "Find an action to insert", partial(Insert, Arrow(*arrow)))

    def _replace(self) -> None:
        if step := self._selected:
            self._offer(step.id, f"Replace {step.title} with…", partial(Replace, step.id))

    def _offer(self, place: Arrow | str, title: str, edit: Callable[[tuple[str, ...]], Edit]) -> None:
        if (plan := self._ready()) is not None:
            self._worker.ask(self._note_refusal, plan_editing.open_offers, plan, place)
            self.chooser = ActionChooser(self._worker, title, self._stage)
            self.chooser.chosen.connect(lambda call: self._make(edit(call)))
            self.chooser.open_at(self._stage.graph.global_place(step_part(place) if isinstance(place, str) else place))

    def _delete(self, part: Part | None) -> None:
        if self._hand.takes_deletion:
            self._hand.delete(part)
        elif part is not None and part.kind == "step":
            self._make(Delete(part.step))
        else:
            self.said.emit("Select a step to delete it. Links and orderings follow from the steps.")

    def _shift(self, later: bool) -> None:
        if step := self._selected:
            self._make(Shift(step.id, later))

    def _give_up(self) -> None:
        part = self._stage.graph.selection
        if part and (arrow := self._stage.graph.arrow_of(part)):
            self._make(GiveUp(Arrow(*arrow)))

    def _finish(self) -> None:
        self._search_on(from_edit=self._hand.hand_over())

    def _ready(self) -> Plan | None:
        """One edit at a time: a second would name parts of a plan that the first has changed."""
        if self._obstacle or self.busy or not self._stage.settled:
            self.said.emit(f"{self._obstacle or 'The last edit is still being checked'}.")
            return None
        return self._stage.plan

    def _make(self, edit: Edit) -> None:
        if (plan := self._ready()) is not None and (document := self._stage.document) is not None:
            self.busy = True
            self._worker.ask(partial(self._take, document, plan, edit), plan_editing.edited, plan, edit)

    def _take(self, document: PlanDocument, before: Plan, edit: Edit, checked: Checked | str) -> None:
        self.busy = False
        if isinstance(checked, str):
            self._note_refusal(checked)
        elif document is self._stage.document and document.plan.steps is before.steps:
            self.edit.setChecked(True)
            self._to_select, caption = checked.new_step, _caption(edit)
            self.marks.expect(checked)
            document.edit(checked.plan, caption, checked.verdict)
            self.said.emit(f"{caption}: done. {checked.verdict.message if checked.verdict.valid else ''}".strip())

    def _note_refusal(self, refusal: str) -> None:
        if refusal:
            self._stage.banner.tell(Notice("bad", f"Not done. {refusal}"))

    def _select_new_step(self) -> None:
        """So that Insert goes on from it."""
        if self._to_select and self._stage.settled:
            step, self._to_select = self._to_select, ""
            self._stage.graph.select(step_part(step))

    def _add_to_menu(self, part: Part | None, menu: QMenu) -> None:
        menu.addSeparator()
        menu.addActions([action for action in (self.edit, *self._on_selection, self.finish) if action.isEnabled()])

    def _forget(self) -> None:
        self.busy = False

    def _enable(self) -> None:
        document, obstacle, step = self._stage.document, self._obstacle, self._selected
        part, verdict = self._stage.graph.selection, document.verdict if document else None
        self.edit.setChecked(not obstacle and document is self._edited)
        _allow(self.edit, obstacle, _EDIT)
        for action in (self.replace, self.earlier, self.later):
            _allow(action, obstacle or ("" if step and step.kind == "action" else "Select an action first"))
        removable = step is not None and step.kind not in ("start", "goal")
        if self._hand.takes_deletion:
            _allow(self.delete, "" if removable or (part and part.kind == "link") else "Select a step or a link first")
        else:
            _allow(self.delete, obstacle or ("" if removable else "Select a step first"))
        on_a_way = part is not None and self._stage.settled and self._stage.graph.arrow_of(part) is not None
        _allow(self.give_up, obstacle or ("" if on_a_way else "Select an end or an arrow first"))
        works = verdict is not None and verdict.valid and not verdict.gives_up
        finished = works and document is not None and document.plan.status == "solved"
        _allow(self.finish, obstacle or ("The plan is finished" if finished else ""), _FINISH)


def _allow(action: QAction, obstacle: str, meaning: str = "") -> None:
    action.setEnabled(not obstacle)
    action.setToolTip(obstacle or meaning)
    action.setStatusTip(obstacle or meaning)


def _caption(edit: Edit) -> str:
    match edit:
        case Insert(_, call):
            return f"Insert {' '.join(call)}"
        case Delete(step):
            return f"Delete Step {step}"
        case Replace(step, _):
            return f"Replace Step {step}"
        case Move(step, _) | Shift(step, _):
            return f"Move Step {step}"
        case Rejoin(_, step):
            return f"Lead to Step {step}"
        case GiveUp():
            return "Give Up"
