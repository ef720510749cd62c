"""The Search pane: the tree beside the charts and the summary."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabWidget

from cassandra_gui.jobs.worker import Worker
from cassandra_gui.planning import browsing
from cassandra_gui.planning.messages import Progress
from cassandra_gui.search.charts import Charts
from cassandra_gui.search.explorer import Explorer
from cassandra_gui.search.summary import SummaryView
from cassandra_gui.widgets import Placeholder, PlainLabel
from cassandra_gui.window.stage import Stage

_EMPTY = "Run (F5) or Step (F7), and the search appears here: live charts, and the tree of partial plans."
_RUNNING = "Pause (F6) to look into the tree of partial plans."
_BELIEF = "Belief search has no tree of partial plans."
_LOST = "The tree of partial plans ended with the planning process."


class SearchPane(QStackedWidget):
    def __init__(self, worker: Worker, stage: Stage, back: QAction) -> None:
        super().__init__()
        self._worker = worker
        self._has_tree = False
        self.explorer = Explorer(worker, stage, back)
        self.charts = Charts()
        self.summary = SummaryView()
        self.no_tree = PlainLabel(muted=True)
        self.no_tree.setContentsMargins(0, 0, 8, 4)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.setAccessibleName("Figures of the search")
        self.tabs.addTab(self.charts, "Charts")
        self.tabs.addTab(self.summary, "Summary")
        self.tabs.setCornerWidget(self.no_tree)
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(self.explorer)
        halves.addWidget(self.tabs)
        halves.setSizes([7000, 3000])
        self.addWidget(Placeholder(_EMPTY, "chart-line"))
        self.addWidget(halves)

        self.tabs.currentChanged.connect(self._sum_up)
        worker.began.connect(self.clear)
        worker.progressed.connect(self._show_progress)
        worker.ended.connect(self._show_tree)
        worker.state_changed.connect(self._follow_state)
        worker.lost.connect(self._lose_tree)

    def clear(self) -> None:
        self._has_tree = False
        self.charts.clear()
        self.explorer.clear()
        self.summary.clear()
        self.setCurrentIndex(0)

    def _show_progress(self, progress: Progress) -> None:
        self._has_tree = progress.engine == "plan-space"
        self.setCurrentIndex(1)
        self.charts.add(progress)
        self.tabs.setTabEnabled(1, self._has_tree)
        if not self._has_tree:
            self._hide_tree(_BELIEF)
        elif self._worker.state == "running":
            self._hide_tree(_RUNNING)
        elif self._worker.state == "paused":
            self._show_tree()

    def _follow_state(self) -> None:
        if self._worker.state == "running" and self._has_tree:
            self._hide_tree(_RUNNING)

    def _show_tree(self) -> None:
        if self._has_tree:
            self.no_tree.hide()
            self.explorer.show()
            self.setFocusProxy(self.explorer)
            self.explorer.load()
            self._sum_up()

    def _hide_tree(self, why: str) -> None:
        """The charts take its room."""
        self.no_tree.setText(why)
        self.no_tree.show()
        self.explorer.hide()
        self.setFocusProxy(self.tabs)

    def _lose_tree(self) -> None:
        if self._has_tree:
            self._has_tree = False
            self._hide_tree(_LOST)

    def _sum_up(self) -> None:
        """Only on demand, since it reads the whole tree."""
        if self._has_tree and self.tabs.currentWidget() is self.summary:
            self._worker.ask(self.summary.show_summary, browsing.summary)
