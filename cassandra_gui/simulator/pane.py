"""The Simulate pane: performs the plan on the stage a step at a time."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import QHBoxLayout, QListWidget, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning import rehearsal
from cassandra_gui.planning.rehearsal import Scene
from cassandra_gui.simulator.facts import FactsView
from cassandra_gui.simulator.outcomes import OutcomePicker
from cassandra_gui.simulator.showing import Showing, may_simulate
from cassandra_gui.simulator.wording import ENDINGS, advice, summary
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import ElidedLabel, Placeholder, make_action, tip, tool_button
from cassandra_gui.world.theatre import Theatre
from planner.execution.verdict import Trace, Verdict

_EMPTY = "When there is a plan, rehearse it here: a step at a time, with the outcomes that you choose."
_UNCHECKED = "To simulate a saved plan, open its domain and problem, and choose Plan > Verify Against the Text."
_PLAY = "Play the plan in the World view (Shift+F9)"
BEAT_MS = 750
"""Between steps: long enough to follow a move."""


class SimulatorPane(QStackedWidget):
    wanted = Signal()
    """The pane should come to the front."""

    def __init__(self, worker: Worker, stage: Stage, theatre: Theatre) -> None:
        super().__init__()
        self._theatre = theatre
        self._showing = Showing(worker, stage, theatre)
        self.scene: Scene | None = None
        self._worker, self._stage = worker, stage
        self._begun = self._in_front = False
        self._edition = 0
        self._acted = self._reveal = False
        """The World view follows the simulation once the user has moved it, and comes into sight for Play."""
        self._beat = QTimer(self, singleShot=True, interval=BEAT_MS)
        self._beat.timeout.connect(lambda: self._forward(False))
        self.play = make_action(self, "Play", self._play, shortcut="Shift+F9", checkable=True)
        self.restart = make_action(self, "Restart", lambda: self._back(0), icon="skip-previous", shortcut="Ctrl+F9")
        self.back = make_action(self, "Back", lambda: self._back(-1), icon="chevron-left", shortcut="F9")
        self.forward = make_action(self, "Forward", lambda: self._forward(False), icon="chevron-right", shortcut="F10")
        self.finish = make_action(
            self, "To the End", lambda: self._forward(True), icon="skip-next", shortcut="Ctrl+F10"
        )
        self.commands = theatre.commands = [self.play, self.restart, self.back, self.forward, self.finish]
        self.placeholder = Placeholder(_EMPTY, "motion-play-outline")
        self.summary = ElidedLabel()
        self.history = QListWidget()
        self.history.setAccessibleName("Steps so far")
        self.history.setIconSize(QSize(14, 14))
        self.history.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.outcomes = OutcomePicker()
        self.facts = FactsView()
        self.addWidget(self.placeholder)
        self.addWidget(self._lay_out())
        self.history.itemActivated.connect(lambda item: self._back(self.history.row(item) + 1))
        stage.changed.connect(self._reset)
        worker.lost.connect(self._forget)
        theatre.picked.connect(self._pick)
        theatre.dismissed.connect(self._stop_showing)
        self._mark_play()
        self._reset()

    def show_counterexample(self, verdict: Verdict) -> None:
        if verdict.counterexample is not None and verdict.counterexample.trace is not None:
            self._acted = True
            self._begin(verdict.counterexample.trace)
            self.wanted.emit()

    def set_in_front(self, in_front: bool) -> None:
        """The graph carries the simulation's marks only while the pane or the world shows it."""
        self._in_front = in_front
        if in_front and not self._begun and self._may_simulate():
            self._begin(None)
        self._stage.graph.set_marks(self.scene.frame.marks if (in_front or self._acted) and self.scene else {})

    def _lay_out(self) -> QWidget:
        bar = QHBoxLayout()
        for action in self.commands:
            bar.addWidget(button := tool_button(action, text=True))
            if action is self.forward:
                self.setFocusProxy(button)
        bar.addSpacing(12)
        bar.addWidget(self.summary, 1)
        columns = QSplitter(childrenCollapsible=False)
        for column in (self.outcomes, self.history, self.facts):
            columns.addWidget(column)
        columns.setSizes([2200, 3700, 4100])
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(4, 2, 4, 2)
        layout.setSpacing(2)
        layout.addLayout(bar)
        layout.addWidget(columns, 1)
        return page

    def _may_simulate(self) -> bool:
        return may_simulate(self._stage, self._worker)

    def _forget(self) -> None:
        self._begun = False
        self.play.setChecked(False)

    def _play(self, playing: bool) -> None:
        self._mark_play()
        self._beat.stop()
        if playing:
            self._reveal = True
            self._back(0) if self.scene and self.scene.frame.ending else self._forward(False)

    def _mark_play(self) -> None:
        self.play.setIcon(theme.icon("pause" if self.play.isChecked() else "play-circle-outline"))

    def _stop_showing(self) -> None:
        acted, self._acted = self._acted, False
        self.play.setChecked(False)
        if acted and not self._in_front:
            self._stage.graph.set_marks({})

    def _pick(self, atom: str) -> None:
        self.play.setChecked(False)
        self._prepare()
        self._worker.ask(self._reply(), rehearsal.pick, atom)

    def _reset(self) -> None:
        self._edition += 1
        self._stop_showing()
        self._showing.withdraw()
        self._begun, had_scene, self.scene = False, self.scene is not None, None
        self._refuse(_UNCHECKED if self._stage.origin == "saved" and not self._may_simulate() else _EMPTY)
        for action in (self.play, self.forward, self.finish):
            action.setEnabled(self._may_simulate())
        self.play.setToolTip(_PLAY if self._may_simulate() else "Run first (F5), and then play the plan here")
        if had_scene or self._in_front:
            self.set_in_front(self._in_front)

    def _refuse(self, why: str) -> None:
        self.placeholder.label.setText(why)
        self.setCurrentIndex(0)
        self.play.setChecked(False)
        for action in self.commands:
            action.setEnabled(False)

    def _reply(self) -> Callable[[Scene | str | None], None]:
        """An answer about a plan that has since left the stage is dropped."""
        edition = self._edition
        return lambda scene: self._show(scene) if scene and edition == self._edition else None

    def _begin(self, trace: Trace | None) -> None:
        assert self._stage.plan is not None
        self._begun = True
        self._worker.ask(self._reply(), rehearsal.begin, self._stage.plan, trace)

    def _prepare(self) -> None:
        self._acted = True
        if not self._begun:
            self._begin(None)
        # The world tells the story too, and the pane would take its room.
        if not (self._reveal or self._theatre.in_sight):
            self.wanted.emit()

    def _forward(self, to_the_end: bool) -> None:
        self._prepare()
        offered = self.outcomes.boxes if self.scene else {}
        preset = {name: outcome for name, outcome in self._preset().items() if name not in offered}
        chosen = self.outcomes.chosen if self.scene else {}
        self._worker.ask(self._reply(), rehearsal.forward, preset | chosen, to_the_end)

    def _preset(self) -> dict[str, str]:
        """The graph's contingency holds the first time that a source arises. For ever, it could keep a loop going."""
        past, picked = (self.scene.frame.contingency, self.scene.picked) if self.scene else ({}, {})
        return picked | {name: outcome for name, outcome in self._stage.graph.contingency.items() if name not in past}

    def _back(self, keep: int) -> None:
        self._prepare()
        self._worker.ask(self._reply(), rehearsal.back, keep)

    def _show(self, scene: Scene | str) -> None:
        if isinstance(scene, str):
            self._refuse(scene)
            return
        self.scene, frame, graph = scene, scene.frame, self._stage.graph
        had_focus = self.isAncestorOf(self.window().focusWidget() or self._stage)
        self.setCurrentIndex(1)
        for action in self.commands[1:]:
            action.setEnabled(bool(scene.notes) if action in (self.restart, self.back) else not frame.ending)
        self._list(scene)
        self.outcomes.offer(scene.choices, scene.chances, self._preset(), advice(scene))
        if had_focus:
            # The arrow keys then choose an outcome.
            next(iter(self.outcomes.boxes.values()), self.history).setFocus()
        self.facts.table.show(frame.facts)
        self.summary.setText(summary(scene))
        if self._in_front or self._acted:
            graph.set_marks(frame.marks)
        if self._acted:
            self._showing.show_scene(scene, reveal=self._reveal)
            self._reveal = False
        if frame.ending:
            self.play.setChecked(False)
        elif self.play.isChecked():
            self._beat.start()

    def _list(self, scene: Scene) -> None:
        self.history.clear()
        self.history.addItems(list(scene.notes))
        for row, note in enumerate(scene.notes):
            self.history.item(row).setToolTip(tip(f"{note}\nDouble-click to go back to this step."))
        self.history.setCurrentRow(len(scene.notes) - 1)
        if scene.frame.ending:
            self.history.currentItem().setIcon(theme.icon(*ENDINGS[scene.frame.ending][1:]))
