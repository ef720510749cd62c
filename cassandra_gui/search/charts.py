"""Four small live charts of a search's figures, against its steps."""

import math

import pyqtgraph
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QVBoxLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.planning.messages import Progress, Sample
from cassandra_gui.search.figures import CHARTS, RATE, number
from cassandra_gui.widgets import ElidedLabel, PlainLabel

_RATE_SAMPLES = 12
_TURN_MS = 70
_MOST_POINTS = 300
_WIDTH_FOR_SCALE = 260


class Chart(QWidget):
    """One line, under its name and its latest value."""

    def __init__(self, role: str) -> None:
        super().__init__()
        self._role = role
        self.title = ""
        self.name = ElidedLabel(muted=True)
        self.value = PlainLabel()
        self._plot = pyqtgraph.GraphicsView()
        self._plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._plot.setAcceptDrops(False)
        self._plot.setMinimumSize(90, 30)
        # Axes would cost more to paint than all the rest of the window, so the heading gives the scale.
        self._box = pyqtgraph.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0.03)
        self._box.disableAutoRange()
        self._plot.setCentralItem(self._box)
        self.curve = pyqtgraph.PlotCurveItem(antialias=True, connect="finite")
        self._box.addItem(self.curve, ignoreBounds=True)
        heading = QHBoxLayout()
        heading.addWidget(self.name, 1)
        heading.addWidget(self.value)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(1)
        layout.addLayout(heading)
        layout.addWidget(self._plot, 1)
        self._recolour()
        theme.watch(self._recolour)

    def draw(self, name: str, steps: list[int], values: list[float]) -> None:
        finite = [value for value in values if math.isfinite(value)] or [0]
        self.title = name
        scale = f" (peak {number(max(finite))})" if self.width() >= _WIDTH_FOR_SCALE else ""
        self.name.setText(name + scale)
        self.value.setText(number(finite[-1]))
        self.setAccessibleName(f"{name}: {self.value.text()}")
        self._plot.setToolTip(
            f"{name}: from {number(min(finite))} to {number(max(finite))}, over {steps[-1]:,} steps of the search"
        )
        stride = 1 + len(steps) // _MOST_POINTS
        self.curve.setData(steps[::-stride], values[::-stride])
        self._box.setRange(xRange=(steps[0], max(steps[-1], steps[0] + 1)), yRange=(0, max(finite) or 1))

    def _recolour(self) -> None:
        self._plot.setBackground(theme.colour("paper"))
        self.curve.setPen(pyqtgraph.mkPen(theme.colour(self._role)))


class Charts(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.charts = [Chart(role) for role in ("blue", "orange", "purple", "teal")]
        self._engine = ""
        self._samples: list[Sample] = []
        self._stale = self._place = 0
        self._turns = QTimer(self, interval=_TURN_MS)
        self._turns.timeout.connect(self._draw_next)
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(6, 4, 6, 4)
        self._grid.setHorizontalSpacing(10)
        self._grid.setVerticalSpacing(4)
        self._columns = 0
        self._arrange(2)

    def clear(self) -> None:
        self._samples = []
        for chart in self.charts:
            chart.curve.clear()
            chart.value.clear()

    def add(self, progress: Progress) -> None:
        if progress.engine != self._engine:
            self._engine, self._samples = progress.engine, []
        self._samples += progress.samples
        self._invalidate()

    def showEvent(self, event: QShowEvent) -> None:
        self._invalidate()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange(4 if self.width() > 5 * self.height() else 2)
        self._invalidate()

    def _arrange(self, columns: int) -> None:
        if columns != self._columns:
            self._columns = columns
            for place, chart in enumerate(self.charts):
                self._grid.addWidget(chart, *divmod(place, columns))
                self._grid.setColumnStretch(place, int(place < columns))

    def _invalidate(self) -> None:
        self._stale = len(self.charts)
        if self.isVisible() and not self._turns.isActive():
            self._turns.start()

    def _draw_next(self) -> None:
        """One chart at a time, so that painting them never holds up the window."""
        if not (self._samples and self._stale):
            self._turns.stop()
            return
        self._stale -= 1
        self._place = (self._place + 1) % len(self.charts)
        key, name = list(CHARTS[self._engine].items())[self._place]
        values = self._rates() if key == RATE else [sample.figures.get(key, 0) for sample in self._samples]
        self.charts[self._place].draw(name, [sample.step for sample in self._samples], values)

    def _rates(self) -> list[float]:
        rates = []
        for place, sample in enumerate(self._samples):
            earlier = self._samples[max(0, place - _RATE_SAMPLES)]
            seconds = sample.elapsed - earlier.elapsed
            made = sample.figures["generated"] - earlier.figures["generated"]
            rates.append(made / seconds if seconds else math.nan)
        return rates
