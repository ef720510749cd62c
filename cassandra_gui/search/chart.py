"""One live chart with its axes, under a list of what it can show and over a line on what that means."""

import math
from collections.abc import Sequence

import pyqtgraph
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QVBoxLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.search.figures import Series, number
from cassandra_gui.widgets import ElidedLabel, PlainLabel, tip

_PIXELS_A_TICK = {"left": 22, "bottom": 60}


class Chart(QWidget):
    def __init__(self, place: int, role: str) -> None:
        """`place` is that of the series that it shows until the user chooses another."""
        super().__init__()
        self._place, self._role = place, role
        self._offered: Sequence[Series] = ()
        self.chooser = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.chooser.setAccessibleName("Figure to chart")
        self.value = PlainLabel()
        self.across = ElidedLabel(muted=True)
        self.across.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.meaning = ElidedLabel(muted=True)
        self.plot = pyqtgraph.PlotWidget(enableMenu=False)
        self.plot.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.plot.setAcceptDrops(False)
        self.plot.setMinimumSize(90, 40)
        self.plot.setMouseEnabled(False, False)
        self.plot.hideButtons()
        self.plot.disableAutoRange()
        self.plot.getPlotItem().layout.setContentsMargins(0, 8, 18, 0)
        self.curve, self.bound = (pyqtgraph.PlotCurveItem(antialias=True, connect="finite") for _ in range(2))
        for line in (self.bound, self.curve):
            self.plot.addItem(line, ignoreBounds=True)
        heading = QHBoxLayout()
        heading.setSpacing(6)
        heading.addWidget(self.chooser)
        heading.addWidget(self.value)
        heading.addWidget(self.across, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(1)
        layout.addLayout(heading)
        layout.addWidget(self.plot, 1)
        layout.addWidget(self.meaning)
        self.chooser.currentIndexChanged.connect(self._draw)
        self._recolour()
        theme.watch(self._recolour)

    def offer(self, offered: Sequence[Series]) -> None:
        if [each.name for each in offered] != [each.name for each in self._offered]:
            with QSignalBlocker(self.chooser):
                self.chooser.clear()
                self.chooser.addItems([each.name for each in offered])
                self.chooser.setCurrentIndex(min(self._place, len(offered) - 1))
        self._offered = offered
        self._draw()

    def _draw(self) -> None:
        if not self._offered:
            return
        shown = self._offered[self.chooser.currentIndex()]
        self.value.setText(number(shown.points[-1][1]))
        self.across.setText(f"by {shown.across}")
        self.meaning.setText(shown.meaning)
        self.plot.setToolTip(tip(shown.meaning))
        self.plot.setAccessibleName(f"{shown.name}: {self.value.text()}")
        for line, points in ((self.curve, shown.points), (self.bound, shown.bound)):
            line.setData([x for x, _ in points], [y for _, y in points])
        points = [point for point in (*shown.points, *shown.bound) if math.isfinite(point[1])] or [(0, 0)]
        across = max(x for x, _ in points) or 1
        self._mark("bottom", across, self.plot.width(), shown.across != "seconds")
        whole = all(y == int(y) for _, y in points)
        up = self._mark("left", max(y for _, y in points), self.plot.height() - 30, whole)
        self.plot.setRange(xRange=(0, across), yRange=(0, up), padding=0)

    def _mark(self, side: str, most: float, pixels: int, whole: bool) -> float:
        """Marks the axis from 0 to a round number, and returns that. The library's own marks cost far more to paint."""
        rough = (most or 1) / max(1, int(pixels / _PIXELS_A_TICK[side] / theme.scale()))
        unit = 10.0 ** math.floor(math.log10(rough))
        stride = max(next(unit * times for times in (1, 2, 5, 10) if unit * times >= rough), whole)
        values = [stride * place for place in range(math.ceil((most or 1) / stride) + 1)]
        self.plot.getAxis(side).setTicks([[(value, number(value)) for value in values]])
        return values[-1]

    def _recolour(self) -> None:
        self.plot.setBackground(theme.colour("paper"))
        self.curve.setPen(pyqtgraph.mkPen(theme.colour(self._role)))
        self.bound.setPen(pyqtgraph.mkPen(theme.colour("muted"), style=Qt.PenStyle.DashLine))
        for side in _PIXELS_A_TICK:
            axis = self.plot.getAxis(side)
            axis.setPen(theme.colour("line"))
            axis.setTextPen(theme.colour("muted"))
            axis.setStyle(tickLength=3, hideOverlappingLabels=False)
