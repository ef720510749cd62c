"""Which plan is drawn and how. Another process draws it, and the view holds still when the picture comes."""

import math
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QStackedLayout, QVBoxLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.graph.overview import Overview
from cassandra_gui.graph.painting import to_point, to_rect
from cassandra_gui.graph.scene import PlanScene
from cassandra_gui.graph.serving import Picture
from cassandra_gui.graph.studio import Commission, Studio
from cassandra_gui.graph.view import PlanView
from cassandra_gui.widgets import Placeholder
from planner.diagram.drawing import Arrangement, Branch, Drawing, View
from planner.diagram.parts import Part, counterpart, step_part
from planner.plan.plan import Plan

_SLOW_MS, _RESIZED_MS = 400, 300
_RESHAPED = 0.25
"""How much the pane's proportions may change before a flowchart is wrapped anew, as a logarithm."""


class Easel(QWidget):
    drawn = Signal()
    plan_changed = Signal(object)
    selected = Signal(object)
    pictured = Signal(object)
    """A Picture, or None."""
    waiting = Signal()
    said = Signal(str)

    def __init__(self, settings: View, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.settings = settings
        """What the user has asked for. The drawing says what came of it."""
        self._wanted: Commission | None = None
        self._arranged_as: Arrangement = {}
        self._empty_words = "Run the planner, and its plan is drawn here."
        self.scene = PlanScene(self)
        self.view = PlanView(self.scene)
        self.overview = Overview(self.view)
        self.placeholder = Placeholder(self._empty_words, "sitemap-outline")
        self._studio = Studio(self)
        self._warming = QTimer(self, singleShot=True, interval=1000)
        self._slow = QTimer(self, singleShot=True, interval=_SLOW_MS)
        self._resized = QTimer(self, singleShot=True, interval=_RESIZED_MS)

        self._stack = QStackedLayout()
        self._stack.addWidget(self.placeholder)
        self._stack.addWidget(self.view)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(0)
        self._column.addLayout(self._stack, 1)
        # A hidden view cannot take the keyboard, which would then stay with the text while the plan is drawn.
        self.setFocusProxy(self.placeholder)
        self._stack.currentChanged.connect(lambda page: self.setFocusProxy(self.view if page else self.placeholder))

        self._warming.timeout.connect(self._studio.warm_up)
        self._slow.timeout.connect(self.waiting)
        self._resized.timeout.connect(self._wrap_anew)
        self._studio.finished.connect(self._present)
        self._studio.failed.connect(self._failed)
        self.scene.filled.connect(self.drawn, Qt.ConnectionType.QueuedConnection)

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
        old, drawing, settings = self.plan, self.scene.drawing, replace(self.settings, opened="some")
        if not growing:
            settings = replace(settings, contingency={}, name=None)
        if not (growing and plan and old and plan.arrangement == old.arrangement):
            settings = replace(settings, arrangement=None)
        self.settings = view = settings
        if plan is None:
            self._commission(None)
            self._clear(self._empty_words)
            return
        if growing and old is not None and drawing is not None:
            view = replace(view, direction=drawing.direction)
            if self.view.gestures.editable:
                self.settings = replace(settings, name=settings.name or drawing.view)
                view = replace(view, name=self.settings.name, opened=_still_open(drawing, old, plan))
        self._commission(Commission(plan, parent, view, growing, refit=not growing))

    def set_placeholder(self, text: str) -> None:
        self._empty_words = text
        self.placeholder.label.setText(text)

    def redraw(self, refit: bool = False, anchor: Part | None = None, **changes: Any) -> None:
        """Draws the plan again, with these changes to the View."""
        view = replace(self.settings, **changes)
        self.settings = replace(view, unfold=None, reveal=())
        if self._wanted is not None:
            if not refit and self.scene.drawing is not None and self.plan is self._wanted.plan:
                view = replace(view, direction=self.scene.drawing.direction)
            refit = refit or (self._studio.busy and self._wanted.refit)
            self._commission(replace(self._wanted, view=view, refit=refit, anchor=anchor))

    def shut_down(self) -> None:
        self._warming.stop()
        self._resized.stop()
        self._studio.shut_down()

    def showEvent(self, event: QShowEvent) -> None:
        # The first plan should not have to wait for a process to start, nor the first window.
        self._warming.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._resized.start()

    def _room(self) -> tuple[float, float]:
        size = (self._stack.currentWidget() or self).size()
        return max(size.width(), 50) / theme.scale(), max(size.height(), 50) / theme.scale()

    def _wrap_anew(self) -> None:
        """A flowchart takes the pane's shape, until the user moves or arranges it."""
        drawing, (width, height) = self.scene.drawing, self._room()
        if drawing is None or drawing.view != "flowchart" or not self.view.automatic or self.view.gestures.active:
            return
        if abs(math.log(width / height * drawing.room[1] / drawing.room[0])) > _RESHAPED:
            self.redraw(refit=True)

    def _commission(self, wanted: Commission | None) -> None:
        if wanted is not None:
            drawing = self.scene.drawing
            # In another room the same flowchart would wrap elsewhere, and nothing would hold still.
            holds = drawing is not None and drawing.view == "flowchart" and not wanted.refit
            wanted = replace(
                wanted, view=replace(wanted.view, room=drawing.room if drawing and holds else self._room())
            )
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
        # What has been dragged must not be held in its old place.
        rearranged = self._arranged_as != (arranged_as := _arrangement(done)) and not done.refit
        self._arranged_as = arranged_as
        if done is self._wanted:
            self._slow.stop()
            self.settings = replace(self.settings, contingency=picture.contingency)
            if done.view.opened != "all":
                self.settings = replace(self.settings, opened=picture.drawing.opened)
        self.scene.set_drawing(done.plan, picture.drawing, chosen)
        self._stack.setCurrentWidget(self.view)
        if not rearranged:
            self._place(done, anchor, held)
        self.overview.refresh()
        self.pictured.emit(picture)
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
        elif done.anchor is not None and now is not None and done.refit:
            self.view.bring_into_view(to_rect(now.box))

    def _failed(self, reason: str) -> None:
        self._clear(f"The plan could not be drawn. {reason}")

    def _clear(self, words: str) -> None:
        self._slow.stop()
        self._choose(None)
        had_plan = self.plan is not None
        self.scene.set_drawing(None, None, None)
        self.placeholder.label.setText(words)
        self._stack.setCurrentWidget(self.placeholder)
        self.pictured.emit(None)
        self.overview.refresh()
        if had_plan:
            self.plan_changed.emit(None)

    def _choose(self, part: Part | None) -> None:
        if part != self.selection and self.plan is not None:
            self.scene.choose(part)
            self.view.setAccessibleDescription(self.view.words_for(part))
            self.selected.emit(part)


def _arrangement(done: Commission) -> Arrangement:
    return done.plan.arrangement if done.view.arrangement is None else done.view.arrangement


def _still_open(drawing: Drawing, old: Plan, new: Plan) -> frozenset[Branch]:
    """An edit folds nothing: not what was open, nor a branch that it has made."""
    before, after = ({(step.id, rule.branch) for step in plan.steps for rule in step.rules} for plan in (old, new))
    return drawing.opened | (after - before)
