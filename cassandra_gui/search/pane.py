"""The Search pane: the tree of one stage of the search, beside its charts, its summary and what is known."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabWidget, QVBoxLayout, QWidget

from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning import exploring
from cassandra_gui.planning.browsing.browser import Look
from cassandra_gui.planning.exploring import StageNote
from cassandra_gui.planning.messages import Ending, Progress
from cassandra_gui.search.charts import Charts
from cassandra_gui.search.explorer import Explorer
from cassandra_gui.search.known import KnownView
from cassandra_gui.search.stages import StageBar
from cassandra_gui.search.summary import SummaryView
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import Placeholder, PlainLabel
from cassandra_gui.world.theatre import Theatre

_EMPTY = "Run (F5) or Step (F7), and the search appears here: its tree, live charts, and where its time went."
_RUNNING = "Pause (F6) to look into the tree."
_LOST = "The tree ended with the planning process."
_SUMMARY_MS = 1000


class SearchPane(QStackedWidget):
    place_chosen = Signal(object)
    """With a Position in the text."""

    def __init__(self, worker: Worker, stage: Stage, back: QAction, theatre: Theatre) -> None:
        super().__init__()
        self._worker = worker
        self._engines: dict[int, str] = {}
        """That of each stage so far."""
        self._shown = 0
        self._recorded = False
        self.stages = StageBar()
        self.explorer = Explorer(worker, stage, back)
        self.charts = Charts()
        self.summary = SummaryView()
        self.known = KnownView(worker, theatre)
        self.no_tree = PlainLabel(muted=True)
        self.no_tree.setContentsMargins(0, 0, 8, 4)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setAccessibleName("Figures of the search")
        for title, tab in (("Charts", self.charts), ("Summary", self.summary), ("Known", self.known)):
            self.tabs.addTab(tab, title)
        self.tabs.setCornerWidget(self.no_tree)
        self.addWidget(Placeholder(_EMPTY, "chart-line"))
        self.addWidget(self._lay_out())
        self._summing = QTimer(self, interval=_SUMMARY_MS)

        self._summing.timeout.connect(self._sum_up)
        self.tabs.currentChanged.connect(self._sum_up)
        self.stages.chosen.connect(self._choose_stage)
        self.explorer.looked.connect(self._show_known)
        self.summary.place_chosen.connect(self.place_chosen)
        self.summary.row_chosen.connect(self._pick)
        worker.began.connect(self.clear)
        worker.progressed.connect(self._show_progress)
        worker.ended.connect(self._show_ending)
        worker.state_changed.connect(self._follow_state)
        worker.lost.connect(self._lose_record)

    def clear(self) -> None:
        self._engines, self._recorded = {}, False
        self.stages.show_stages([])
        for part in (self.charts, self.explorer, self.summary):
            part.clear()
        self.setCurrentIndex(0)

    def _lay_out(self) -> QWidget:
        halves, page = QSplitter(childrenCollapsible=False), QWidget()
        halves.addWidget(self.explorer)
        halves.addWidget(self.tabs)
        halves.setSizes([6700, 3300])
        layout = QVBoxLayout(page)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.stages)
        layout.addWidget(halves, 1)
        return page

    def _show_progress(self, progress: Progress) -> None:
        is_new, paused = progress.stage not in self._engines, self._worker.state == "paused"
        self._engines[progress.stage], self._recorded = progress.engine, True
        self.charts.add(progress)
        if is_new:
            self.setCurrentIndex(1)
            self._worker.ask(self._name_stages, exploring.stages)
            self._follow_state()
        if is_new or paused:
            self._turn_to(progress.stage)
        if paused:
            self._hide_tree("")
            self.explorer.show_step(progress.stage)

    def _show_ending(self, ending: Ending) -> None:
        """It opens at the stage that made the plan."""
        if self._recorded:
            plan = ending.result.plan
            makers = [stage for stage, engine in self._engines.items() if plan and plan.engine == engine]
            self._choose_stage(max(makers or self._engines))

    def _name_stages(self, notes: list[StageNote]) -> None:
        self.stages.show_stages(notes)
        self._turn_to(self._shown)

    def _choose_stage(self, stage: int) -> None:
        self._turn_to(stage)
        if self._recorded and self._worker.state != "running":
            self._hide_tree("")
            self.explorer.show_stage(stage)

    def _turn_to(self, stage: int) -> None:
        self._shown = stage
        self.stages.point_at(stage)
        self.charts.show_stage(stage, any(note.improves for note in self.stages.notes[stage : stage + 1]))
        self._enable_tabs()
        self._sum_up()

    def _enable_tabs(self) -> None:
        self.tabs.setTabEnabled(1, self._recorded)
        self.tabs.setTabVisible(2, self._engines.get(self._shown) == "belief" and not self.explorer.isHidden())

    def _follow_state(self) -> None:
        if self._worker.state == "running":
            self._summing.start()
            self.explorer.clear()
            self._hide_tree(_RUNNING)
        else:
            self._summing.stop()

    def _hide_tree(self, why: str) -> None:
        """The charts take its room. With no reason, it is shown."""
        self.no_tree.setText(why)
        self.no_tree.setVisible(bool(why))
        self.explorer.setHidden(bool(why))
        self.setFocusProxy(self.tabs if why else self.explorer)
        if why and self.tabs.currentWidget() is self.known:
            self.tabs.setCurrentWidget(self.charts)
        self._enable_tabs()

    def _lose_record(self) -> None:
        self._recorded = False
        self.explorer.clear()
        self._hide_tree(_LOST)

    def _show_known(self, look: Look | None, chosen: bool) -> None:
        self.known.show_look(look, chosen)
        if chosen and look and look.situation and self.tabs.currentWidget() is self.charts:
            self.tabs.setCurrentWidget(self.known)

    def _pick(self, row: int) -> None:
        if self._worker.state != "running":
            self.explorer.pick(row)

    def _sum_up(self) -> None:
        """Only on demand, since it reads the whole record."""
        if self._recorded and self.tabs.currentWidget() is self.summary:
            self._worker.ask(self.summary.show_summary, exploring.summary, self._shown)
