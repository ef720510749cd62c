"""The Edit Plan pane: the ways to begin, then the flaws of the plan with their refinements."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QVBoxLayout, QWidget

from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning import editing
from cassandra_gui.planning.editing import Draft, Refine
from cassandra_gui.refining.hand import Hand
from cassandra_gui.refining.lists import FlawLists
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import PlainLabel, tool_button
from planner.diagram.parts import Part

if TYPE_CHECKING:
    from planner.planspace.editing.workbench import Flaw

_INVITATION = (
    "Play the domain: start a new plan, and add actions to it in the graph. "
    "Or be the planner: choose a flaw of a partial plan, see every refinement that mends it, and make one."
)


class RefiningPane(QStackedWidget):
    wanted = Signal()
    """The pane should come to the front."""

    def __init__(self, worker: Worker, stage: Stage, hand: Hand, new: QAction, tools: list[QAction]) -> None:
        """`new` starts a plan in the graph. `tools` stand above the flaws."""
        super().__init__()
        self._worker, self._stage, self.hand = worker, stage, hand
        self._shown: Draft | None = None
        self.lists = FlawLists()
        self._pages = self._invitation(new), self._workshop(tools)
        for page in self._pages:
            self.addWidget(page)
        hand.drafted.connect(self._come_forward)
        hand.flaw_clicked.connect(self._point_at)
        self.lists.flaw_chosen.connect(self._list_choices)
        self.lists.refinement_chosen.connect(lambda flaw, choice: hand.change(Refine(flaw, choice), "Refine"))
        self.lists.flaw_picked.connect(self._select)
        stage.changed.connect(self._turn_page)
        self._turn_page()

    def _invitation(self, new: QAction) -> QWidget:
        page, label = QWidget(), PlainLabel(_INVITATION, wrap=True, muted=True)
        label.setAlignment(Qt.AlignmentFlag.AlignCenter)
        buttons = QHBoxLayout()
        buttons.addStretch()
        for action in (new, self.hand.empty, self.hand.begin):
            buttons.addWidget(button := tool_button(action, text=True))
            button.setAutoRaise(False)
            if action is new:
                page.setFocusProxy(button)
        buttons.addStretch()
        layout = QVBoxLayout(page)
        layout.addStretch()
        layout.addWidget(label)
        layout.addLayout(buttons)
        layout.addStretch()
        return page

    def _workshop(self, tools: list[QAction]) -> QWidget:
        page, bar = QWidget(), QHBoxLayout()
        for action in tools:
            bar.addWidget(tool_button(action, text=True))
        bar.addStretch()
        bar.addWidget(tool_button(self.hand.empty, text=True))
        layout = QVBoxLayout(page)
        layout.setContentsMargins(4, 2, 4, 2)
        layout.setSpacing(2)
        layout.addLayout(bar)
        layout.addWidget(self.lists, 1)
        page.setFocusProxy(self.lists)
        return page

    def _turn_page(self) -> None:
        draft = self.hand.draft
        page = self._pages[draft is not None]
        self.setCurrentWidget(page)
        self.setFocusProxy(page)
        if draft is not self._shown:
            self._shown = draft
            self.lists.show_flaws(draft.flaws if draft else ())

    def _come_forward(self) -> None:
        self.wanted.emit()
        # Otherwise Enter and Ctrl+Z would go on editing the text.
        if not self._stage.graph.view.hasFocus():
            self.lists.choices.setFocus()

    def _point_at(self, part: Part) -> None:
        self.lists.point_at(part)
        self.wanted.emit()

    def _list_choices(self, flaw: Flaw) -> None:
        if self._shown is not None:
            self._worker.ask(partial(self.lists.show_choices, flaw), editing.choices, self._shown.recipe, flaw)

    def _select(self, flaw: Flaw) -> None:
        if self._stage.settled:
            part = Part("step", step=flaw.step) if flaw.kind == "other" else Part(flaw.kind, index=flaw.index)
            self._stage.graph.select(part)
