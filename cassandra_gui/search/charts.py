"""The charts of a search: as many side by side as there is room for."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.planning.messages import Progress, Sample
from cassandra_gui.search.chart import Chart
from cassandra_gui.search.figures import Series, series

_ROLES = ("blue", "orange", "purple", "teal")
_TURN_MS = 70
_LEAST_WIDTH = 400
"""Of each chart, where there are several. Narrower ones have no room to say what they mean."""


class Charts(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.charts: list[Chart] = []
        """Each is made when it is first seen."""
        self._stages: dict[int, tuple[str, list[Sample]]] = {}
        self._costs: tuple[tuple[float, float, float], ...] = ()
        self._stage = self._stale = self._place = 0
        self._improves = False
        self._turns = QTimer(self, interval=_TURN_MS)
        self._turns.timeout.connect(self._draw_next)
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(6, 4, 6, 2)
        self._row.setSpacing(12)
        self._row.setSizeConstraint(QLayout.SizeConstraint.SetNoConstraint)

    def clear(self) -> None:
        self._stages, self._costs = {}, ()

    def add(self, progress: Progress) -> None:
        self._stages.setdefault(progress.stage, (progress.engine, []))[1].extend(progress.samples)
        self._costs = progress.costs
        self._invalidate()

    def show_stage(self, stage: int, improves: bool) -> None:
        self._stage, self._improves = stage, improves
        self._invalidate()

    def showEvent(self, event: QShowEvent) -> None:
        self._invalidate()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._invalidate()

    def _invalidate(self) -> None:
        self._stale = len(_ROLES)
        if self.isVisible() and not self._turns.isActive():
            self._turns.start()

    def _series(self) -> list[Series]:
        engine, samples = self._stages[self._stage]
        return series(engine, samples, self._costs if self._improves else ())

    def _draw_next(self) -> None:
        """One chart at a time, so that painting them never holds up the window."""
        if not (self._stale and self._stage in self._stages and self.isVisible()):
            self._turns.stop()
            return
        offered = self._series()
        wanted = max(1, min(int(self.width() / _LEAST_WIDTH / theme.scale()), len(offered), len(_ROLES)))
        self._stale = min(self._stale, wanted) - 1
        self._place = (self._place + 1) % wanted
        if (made := len(self.charts)) < wanted:
            self.charts.append(Chart(made, _ROLES[made]))
            self._row.addWidget(self.charts[made], 1)
            self._place, self._stale = made, wanted
        for place, chart in enumerate(self.charts):
            chart.setVisible(place < wanted)
        self.charts[self._place].offer(offered)
