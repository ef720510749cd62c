"""The Edit Plan pane: the ways to begin, then the flaws of the plan with their refinements."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning import editing
from cassandra_gui.planning.editing import Draft
from cassandra_gui.refining.hand import Hand
from cassandra_gui.refining.lists import FlawLists
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import PlainLabel, tool_button
from planner.diagram.parts import Part

if TYPE_CHECKING:
    from planner.planspace.editing.workbench import Flaw

_INVITATION = (
    "Be the planner: choose a flaw, see every refinement that mends it, and make one. "
    "A click on an open condition or an unsafe link in the graph leads here too."
)


class RefiningPane(QStackedWidget):
    wanted = Signal()
    """The pane should come to the front."""

    def __init__(self, worker: Worker, stage: Stage, assign: Callable[[], bool], back: QAction) -> None:
        super().__init__()
        self._worker, self._stage = worker, stage
        self.hand = hand = Hand(worker, stage, assign, self)
        self.commands = [
            *(hand.begin, hand.empty, hand.resume, None),
            *(hand.undo, hand.redo, hand.delete, hand.order, None),
            hand.finish,
        ]
        self.lists = FlawLists()
        self._pages = self._invitation(), self._workshop(back)
        for page in self._pages:
            self.addWidget(page)
        self.installEventFilter(hand)
        hand.drafted.connect(self._show_draft)
        hand.flaw_clicked.connect(self._point_at)
        self.lists.flaw_chosen.connect(self._list_choices)
        self.lists.refinement_chosen.connect(partial(hand.edit, "apply"))
        self.lists.flaw_picked.connect(self._select)
        stage.changed.connect(self._turn_page)
        worker.lost.connect(self._turn_page)
        self._turn_page()

    def _invitation(self) -> QWidget:
        page, label = QWidget(), PlainLabel(_INVITATION, wrap=True, muted=True)
        label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        buttons = QHBoxLayout()
        buttons.addStretch()
        for action in (self.hand.begin, self.hand.empty, self.hand.resume):
            buttons.addWidget(button := tool_button(action, text=True))
            button.setAutoRaise(False)
            if action is self.hand.empty:
                page.setFocusProxy(button)
        buttons.addStretch()
        layout = QVBoxLayout(page)
        layout.addStretch()
        layout.addWidget(label)
        layout.addLayout(buttons)
        layout.addStretch()
        return page

    def _workshop(self, back: QAction) -> QWidget:
        hand, page, bar = self.hand, QWidget(), QHBoxLayout()
        for action in (hand.undo, hand.redo, hand.delete, hand.order, hand.finish):
            bar.addWidget(tool_button(action, text=True))
        bar.addStretch()
        for action in (hand.empty, back):
            bar.addWidget(tool_button(action, text=True))
        layout = QVBoxLayout(page)
        layout.setContentsMargins(4, 2, 4, 2)
        layout.setSpacing(2)
        layout.addLayout(bar)
        layout.addWidget(self.lists, 1)
        page.setFocusProxy(self.lists)
        return page

    def _turn_page(self) -> None:
        page = self._pages[self.hand.editing]
        self.setCurrentWidget(page)
        self.setFocusProxy(page)

    def _show_draft(self, draft: Draft) -> None:
        self.lists.show_flaws(draft.flaws)
        self.wanted.emit()
        # Otherwise Enter and Ctrl+Z would go on editing the text.
        if not self._stage.graph.view.hasFocus():
            self.lists.choices.setFocus()

    def _point_at(self, part: Part) -> None:
        self.lists.point_at(part)
        self.wanted.emit()

    def _list_choices(self, flaw: Flaw) -> None:
        self._worker.ask(partial(self.lists.show_choices, flaw), editing.choices, flaw)

    def _select(self, flaw: Flaw) -> None:
        if self._stage.settled:
            part = Part("step", step=flaw.step) if flaw.kind == "other" else Part(flaw.kind, index=flaw.index)
            self._stage.graph.select(part)
