"""The commands that edit a plan by hand, from the pane, the menus or the graph."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QMenu

from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning import editing
from cassandra_gui.planning.editing import Draft
from cassandra_gui.refining.ordering import OrderingDialog
from cassandra_gui.stage.notice import Notice
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import make_action
from planner.diagram.parts import Part
from planner.plan.listing import size
from planner.plan.plan import Plan
from planner.plurals import counted

_FROM_A_SEARCH = ("live", "found", "best", "node")
_Then = Callable[[Part | None], object]


class Hand(QObject):
    drafted = Signal(object)
    flaw_clicked = Signal(object)
    """With its Part."""
    refuted = Signal(object)
    """With a Verdict whose counterexample the user wants to see."""
    said = Signal(str)

    def __init__(self, worker: Worker, stage: Stage, assign: Callable[[], bool], parent: QObject) -> None:
        super().__init__(parent)
        self.draft: Draft | None = None
        self._worker, self._stage, self._assign = worker, stage, assign
        self._busy = False
        self.begin = make_action(self, "&Edit This Plan", lambda: self._on(None), icon="pencil-outline")
        self.empty = make_action(self, "Start from the Em&pty Plan", self._begin_empty, icon="file-outline")
        self.resume = make_action(self, "&Back to My Edits", partial(self._ask, editing.draft), icon="history")
        self.undo = make_action(self, "&Undo", partial(self._ask, editing.undo), icon="undo")
        self.redo = make_action(self, "&Redo", partial(self._ask, editing.redo), icon="redo")
        self.delete = make_action(
            self, "&Delete", self._delete_selected, icon="delete-outline", tip="Delete the selected step or link"
        )
        self.order = make_action(self, "Add an &Ordering…", self._order_selected, icon="arrow-right-thin")
        self.finish = make_action(
            self, "&Finish from Here", self._finish, icon="play-outline", shortcut="Ctrl+F5", tip="Let the search go on"
        )
        self._replay = make_action(self, "Show the Fault", self._refute, tip="Open it in the simulator")
        graph = stage.graph
        graph.selected.connect(self._note_selection)
        graph.delete_requested.connect(lambda part: self._on(part, self._delete))
        graph.menu_opening.connect(self._add_to_menu)
        graph.installEventFilter(self)
        for signal in (stage.changed, worker.state_changed):
            signal.connect(self._enable)
        worker.lost.connect(self._forget)
        self._enable()

    @property
    def editing(self) -> bool:
        return self._stage.origin == "edited" and self.draft is not None

    def edit(self, change: str, *arguments: object) -> None:
        self._ask(editing.edit, change, arguments)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The keys that undo the text undo the plan while it is the plan that has the focus."""
        if isinstance(event, QKeyEvent) and self.editing:
            for keys, action in (("Ctrl+Z", self.undo), ("Ctrl+Y", self.redo), ("Ctrl+Shift+Z", self.redo)):
                if QKeySequence(event.keyCombination()) == QKeySequence(keys):
                    if event.type() is QEvent.Type.KeyPress:
                        action.trigger()
                    event.accept()
                    return True
        return False

    def _ask(
        self, question: Callable[..., Draft | str], *arguments: object, then: Callable[[], object] | None = None
    ) -> None:
        """One edit at a time: a second would name parts of a plan that the first has changed."""
        if not self._busy:
            self._busy = True
            self._worker.set_paused(True)
            self._worker.ask(partial(self._receive, then), question, *arguments)

    def _receive(self, then: Callable[[], object] | None, draft: Draft | str) -> None:
        self._busy = False
        if isinstance(draft, str):
            self._stage.banner.tell(Notice("bad", f"Not done. {draft[0].upper()}{draft[1:].rstrip('.')}."))
            return
        shown, line = self._stage.plan, f"Editing by hand: {size(draft.plan)}, {counted(len(draft.flaws), 'flaw')}."
        if self._stage.origin == "found" and shown and not draft.flaws and size(shown) != size(draft.plan):
            line += " This is the plan as it was before simplifying."
        parent, self.draft = shown if self.editing else None, draft
        self._stage.present(draft.plan, "edited", self._notice(draft), parent=parent)
        self.said.emit(line)
        self.drafted.emit(draft)
        if then is not None:
            then()

    def _notice(self, draft: Draft) -> Notice:
        verdict = draft.verdict
        if verdict.valid:
            though = f", though it has {counted(len(draft.flaws), 'flaw')}" if draft.flaws else ""
            return Notice("good", f"The plan works{though}. {verdict.message}")
        has_trace = verdict.counterexample is not None and verdict.counterexample.trace is not None
        return Notice("warning", f"Not yet a plan. {verdict.message}", (self._replay,) if has_trace else ())

    def _on(self, part: Part | None, then: _Then = lambda _: None) -> None:
        """Act on a part of the plan on the stage, which becomes the edited plan first if it is not."""
        stage, shown = self._stage, self._stage.plan
        if shown is None or (part is not None and not stage.settled):
            return
        if self.editing:
            then(part)
        elif self.begin.isEnabled():
            start = shown if stage.origin == "found" else stage.node
            self._ask(editing.begin, start, then=lambda: then(self._same(part, shown)))

    def _same(self, part: Part | None, shown: Plan) -> Part | None:
        return editing.same_part(part, shown, self.draft.plan) if part and self.draft else None

    def _begin_empty(self) -> None:
        if self._assign():
            self._ask(editing.begin_empty)

    def _delete_selected(self) -> None:
        self._on(self._stage.graph.selection, self._delete)

    def _delete(self, part: Part | None) -> None:
        if part is not None and part.kind == "step":
            self.edit("delete_step", part.step)
        elif part is not None and part.kind == "link":
            self.edit("delete_link", part.index)
        else:
            self.said.emit("Nothing was deleted. Select a step or a causal link of the plan as it is now drawn.")

    def _order_selected(self) -> None:
        self._on(self._stage.graph.selection, self._order)

    def _order(self, part: Part | None) -> None:
        assert self.draft is not None
        dialog = OrderingDialog(self.draft.plan, part.step if part else "", self._stage.window())
        dialog.chosen.connect(partial(self.edit, "add_ordering"))
        dialog.open()

    def _finish(self) -> None:
        self._worker.search(from_edit=True)

    def _refute(self) -> None:
        if self.draft is not None:
            self.refuted.emit(self.draft.verdict)

    def _note_selection(self, part: Part | None) -> None:
        if part is not None and part.kind in ("open", "unsafe") and self._worker.state != "running":
            self._on(part, self.flaw_clicked.emit)
        self._enable()

    def _add_to_menu(self, part: Part | None, menu: QMenu) -> None:
        menu.addSeparator()
        actions = (self.delete, self.order, self.finish) if self.editing else (self.begin, self.delete, self.order)
        menu.addActions([action for action in actions if action.isEnabled()])

    def _forget(self) -> None:
        self.draft, self._busy = None, False
        self._enable()

    def _enable(self) -> None:
        stage, draft, editing_now = self._stage, self.draft, self.editing
        may_begin = stage.origin in _FROM_A_SEARCH and self._worker.state != "running"
        selected = stage.graph.selection
        self.begin.setEnabled(may_begin)
        self.resume.setEnabled(draft is not None and not editing_now)
        self.undo.setEnabled(editing_now and draft is not None and draft.can_undo)
        self.redo.setEnabled(editing_now and draft is not None and draft.can_redo)
        self.delete.setEnabled(
            (may_begin or editing_now) and selected is not None and selected.kind in ("step", "link")
        )
        self.order.setEnabled(may_begin or editing_now)
        self.finish.setEnabled(editing_now)
