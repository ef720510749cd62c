"""The Search pane: the tree beside the charts and the summary."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabWidget

from cassandra_gui.jobs.messages import Progress
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.search import browsing
from cassandra_gui.search.charts import Charts
from cassandra_gui.search.explorer import Explorer
from cassandra_gui.search.summary import SummaryView
from cassandra_gui.widgets import Placeholder
from cassandra_gui.window.stage import Stage

_EMPTY = "Run (F5) or Step (F7), and the search appears here: live charts, and the tree of partial plans."
_RUNNING = "Pause (F6) to look into the tree of partial plans."
_BELIEF = "Belief search has no tree of partial plans. Choose the plan-space engine to see one."
_LOST = "The tree of partial plans ended with the planning process."


class SearchPane(QStackedWidget):
    def __init__(self, worker: Worker, stage: Stage, back: QAction) -> None:
        super().__init__()
        self._worker = worker
        self._has_tree = False
        self.explorer = Explorer(worker, stage, back)
        self.charts = Charts()
        self.summary = SummaryView()
        self.no_tree = Placeholder(_RUNNING, "file-tree-outline")
        self._left = QStackedWidget()
        self._left.addWidget(self.no_tree)
        self._left.addWidget(self.explorer)
        self.tabs = QTabWidget(accessibleName="Figures of the search", documentMode=True)
        self.tabs.addTab(self.charts, "Charts")
        self.tabs.addTab(self.summary, "Summary")
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(self._left)
        halves.addWidget(self.tabs)
        halves.setSizes([6400, 3600])
        self.addWidget(Placeholder(_EMPTY, "chart-line"))
        self.addWidget(halves)
        self.setFocusProxy(self.explorer)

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
        self._has_tree |= progress.engine == "plan-space"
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
            self._left.setCurrentWidget(self.explorer)
            self.explorer.load()
            self._sum_up()

    def _hide_tree(self, why: str) -> None:
        self.no_tree.label.setText(why)
        self._left.setCurrentWidget(self.no_tree)

    def _lose_tree(self) -> None:
        if self._has_tree:
            self._has_tree = False
            self._hide_tree(_LOST)

    def _sum_up(self) -> None:
        """Only on demand, since it reads the whole tree."""
        if self._has_tree and self.tabs.currentWidget() is self.summary:
            self._worker.ask(self.summary.show_summary, browsing.summary)
