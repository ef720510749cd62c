"""The graph pane: which plan is drawn and how, and what is selected in it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedLayout, QVBoxLayout, QWidget

from cassandra_gui.folders import working_folder
from cassandra_gui.graph.controls import Controls, remembered_view
from cassandra_gui.graph.menus import context_menu
from cassandra_gui.graph.overview import Overview
from cassandra_gui.graph.painting import to_point, to_rect
from cassandra_gui.graph.scene import PlanScene
from cassandra_gui.graph.serving import Picture
from cassandra_gui.graph.studio import Commission, Studio
from cassandra_gui.graph.view import PlanView
from cassandra_gui.widgets import Placeholder
from planner.diagram.captions import caption
from planner.diagram.highlighting import steps_of
from planner.diagram.parts import Part, belongs, branches_at, counterpart, step_part
from planner.plan.plan import Plan

_SLOW_MS = 400


class GraphPane(QWidget):
    drawn = Signal()
    plan_changed = Signal(object)
    selected = Signal(object)
    activated = Signal(object)
    menu_opening = Signal(object, object)
    """A Part or None, and the QMenu to which a slot may add."""
    delete_requested = Signal(object)
    said = Signal(str)

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.export_folder = working_folder()
        self.settings = remembered_view()
        """What the user has asked for. The drawing says what came of it."""
        self._wanted: Commission | None = None
        self._empty_words = "Run the planner, and its plan is drawn here."
        self.scene = PlanScene(self)
        self.view = PlanView(self.scene)
        self.overview = Overview(self.view)
        self.placeholder = Placeholder(self._empty_words, "sitemap-outline")
        self.controls = controls = Controls(self)
        self.view_actions, self.find_action = controls.view_actions, controls.find_action
        self.export_action, self.copy_action = controls.export_action, controls.copy_action
        self._studio = Studio(self)
        self._warming = QTimer(self, singleShot=True, interval=1000)
        self._warming.timeout.connect(self._studio.warm_up)
        self._slow = QTimer(self, singleShot=True, interval=_SLOW_MS)

        self._stack = QStackedLayout()
        self._stack.addWidget(self.placeholder)
        self._stack.addWidget(self.view)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(controls)
        layout.addLayout(self._stack, 1)
        self.setFocusProxy(self.view)

        self._studio.finished.connect(self._present)
        self._studio.failed.connect(self._failed)
        self._slow.timeout.connect(controls.show_waiting)
        self.scene.filled.connect(self.drawn, Qt.ConnectionType.QueuedConnection)
        self.view.picked.connect(self._pick)
        self.view.stepped_to.connect(self.select)
        self.view.activated.connect(self.activate)
        self.view.toggled.connect(self.toggle)
        self.view.deleted.connect(self.delete_requested)
        self.view.menu_wanted.connect(self._open_menu)

    @property
    def plan(self) -> Plan | None:
        """The plan that is drawn, to which Parts refer."""
        return self.scene.plan

    @property
    def selection(self) -> Part | None:
        return self.scene.selection

    @property
    def contingency(self) -> dict[str, str]:
        return dict(self.settings.contingency)

    @property
    def busy(self) -> bool:
        return self._studio.busy or self.scene.filling

    def show_plan(self, plan: Plan | None, *, parent: Plan | None = None, growing: bool = False) -> None:
        """Returns at once. What is new since `parent` is picked out. The view holds still for a `growing` plan."""
        self.settings = replace(self.settings, opened="some", contingency=self.contingency if growing else {})
        if plan is None:
            self._commission(None)
            self._clear(self._empty_words)
            return
        view = self.settings
        if growing and self.scene.drawing is not None:
            view = replace(view, direction=self.scene.drawing.direction)
        self._commission(Commission(plan, parent, view, growing, refit=not growing))

    def set_placeholder(self, text: str) -> None:
        self._empty_words = text
        self.placeholder.label.setText(text)

    def set_contingency(self, outcomes: Mapping[str, str]) -> None:
        if outcomes != self.settings.contingency:
            folded = self.scene.drawing is not None and self.scene.drawing.hidden > 0
            self._pick(None)
            self.redraw(refit=folded, contingency=dict(outcomes), opened="some" if folded else self.settings.opened)

    def set_marks(self, marks: Mapping[str, str]) -> None:
        """By step id: done, current, skipped or failed."""
        self.scene.set_marks(marks)
        if (now := next((name for name, mark in marks.items() if mark in ("current", "failed")), None)) is not None:
            self._seek(step_part(now))

    def select(self, part: Part | None) -> None:
        """Selects a part, and unfolds and scrolls until it is in sight. One that the drawn plan lacks is ignored."""
        if part is not None and not (self.plan and belongs(part, self.plan)):
            return
        self._choose(part)
        if part is not None:
            self._seek(part)

    def redraw(self, refit: bool = False, anchor: Part | None = None, **changes: Any) -> None:
        """Draws the plan again, with these changes to the View."""
        view = replace(self.settings, **changes)
        self.settings = replace(view, unfold=None, reveal=())
        if self._wanted is not None:
            if not refit and self.scene.drawing is not None and self.plan is self._wanted.plan:
                view = replace(view, direction=self.scene.drawing.direction)
            refit = refit or (self._studio.busy and self._wanted.refit)
            self._commission(replace(self._wanted, view=view, refit=refit, anchor=anchor))

    def toggle(self, part: Part) -> None:
        """Folds or unfolds a branch, or all those of a decision."""
        drawing, branches = self.scene.drawing, branches_at(part, self.plan) if self.plan else []
        if drawing is None or not branches:
            return
        self.view.hold()
        anchor = part if part.kind == "step" else Part("branch", *branches[0])
        if not drawing.opened.issuperset(branches):
            self.redraw(anchor=anchor, opened=drawing.opened.union(branches[1:]), unfold=branches[0])
        else:
            self.redraw(anchor=anchor, opened=drawing.opened.difference(branches))

    def shut_down(self) -> None:
        self._warming.stop()
        self._studio.shut_down()

    def showEvent(self, event: QShowEvent) -> None:
        # The first plan should not have to wait for a process to start, nor the first window.
        self._warming.start()

    def _commission(self, wanted: Commission | None) -> None:
        if wanted is not None:
            room = (self._stack.currentWidget() or self).size()
            wanted = replace(wanted, view=replace(wanted.view, room=(room.width(), room.height())))
            self._slow.start()
        self._wanted = wanted
        self._studio.commission(wanted)

    def _present(self, done: Commission, picture: Picture) -> None:
        old, before = self.plan, self.selection
        chosen = before
        if old is not done.plan:
            chosen = counterpart(before, old, done.plan) if before and old and done.growing else None
        anchor = done.anchor or chosen or (step_part(done.plan.steps[0].id) if done.plan.steps else None)
        was = self.scene.figure_of(before if chosen and anchor is chosen else anchor)
        held = None if was is None else self.view.on_screen(to_point(was.middle))
        if done is self._wanted:
            self._slow.stop()
            self.settings = replace(self.settings, contingency=picture.contingency)
            if done.view.opened != "all":
                self.settings = replace(self.settings, opened=picture.drawing.opened)
        self.scene.set_drawing(done.plan, picture.drawing, chosen)
        self._stack.setCurrentWidget(self.view)
        self._place(done, anchor, held)
        self.controls.show_picture(picture)
        if old is not done.plan:
            self.plan_changed.emit(done.plan)
        if chosen != before:
            self.selected.emit(chosen)

    def _place(self, done: Commission, anchor: Part | None, held: QPointF | None) -> None:
        now = self.scene.figure_of(anchor)
        if done.refit or (held is None and not done.view.reveal):
            self.view.open_up()
        elif now is not None and held is not None:
            self.view.pin(to_point(now.middle), held)
            self.view.make_room()
        if done.view.reveal and now is not None:
            self.view.look_at(to_point(now.middle))
        self.overview.refresh()

    def _failed(self, reason: str) -> None:
        self._clear(f"The plan could not be drawn. {reason}")

    def _clear(self, words: str) -> None:
        self._slow.stop()
        self._choose(None)
        had_plan = self.plan is not None
        self.scene.set_drawing(None, None, None)
        self.placeholder.label.setText(words)
        self._stack.setCurrentWidget(self.placeholder)
        self.controls.show_picture(None)
        self.overview.refresh()
        if had_plan:
            self.plan_changed.emit(None)

    def _choose(self, part: Part | None) -> None:
        if part != self.selection and self.plan is not None:
            self.scene.choose(part)
            self.view.setAccessibleDescription(caption(part, self.plan) if part else "")
            self.selected.emit(part)

    def _seek(self, part: Part) -> None:
        if self.plan is None or self._wanted is None or self._wanted.plan is not self.plan:
            return
        names = steps_of(part, self.plan)
        if (
            self.scene.drawing
            and self.scene.drawing.hidden
            and not all(self.scene.figure_of(step_part(n)) for n in names)
        ):
            self.redraw(anchor=step_part(names[-1]), reveal=names)
        elif (figure := self.scene.figure_of(part)) is not None:
            last = self.scene.figure_of(step_part(names[-1])) if figure.arrow else None
            self.view.bring_into_view(to_rect((last or figure).box))

    def _pick(self, part: Part | None) -> None:
        if part is not None and part.kind == "fold":
            self.toggle(part)
        elif part is not None and part.kind == "signpost":
            self.select(step_part(part.step))
        else:
            self._choose(part)

    def activate(self, part: Part) -> None:
        if part.kind == "branch":
            self.toggle(part)
        elif part.kind not in ("fold", "signpost"):
            self.activated.emit(part)

    def _open_menu(self, part: Part | None, at: QPoint) -> None:
        if part is not None and part.kind == "fold":
            part = Part("branch", part.step, part.other)
        elif part is not None and part.kind == "signpost":
            part = None
        self._choose(part)
        context_menu(self, part).popup(at)
