"""Shows what there is to say about the graph's selection."""

from urllib.parse import unquote

from PySide6.QtCore import QUrl, Signal
from PySide6.QtWidgets import QFrame, QStackedLayout, QTextBrowser, QWidget

from cassandra_gui import theme
from cassandra_gui.graph.pane import GraphPane
from cassandra_gui.widgets import Placeholder
from planner.diagram.colours import DARK, LIGHT
from planner.diagram.describing import Describer
from planner.diagram.markup import MORE, OBJECT, OPERATOR, WHY, part_at, style_sheet


class Inspector(QWidget):
    operator_requested = Signal(str)

    def __init__(self, graph: GraphPane) -> None:
        super().__init__()
        self._graph = graph
        self._describer: Describer | None = None
        self._stretch = 1
        self.browser = QTextBrowser(openLinks=False)
        self.browser.setAccessibleName("Inspector")
        self.browser.setFrameShape(QFrame.Shape.NoFrame)
        self.browser.document().setDocumentMargin(10)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(
            Placeholder(
                "Click a step of a plan, and its labels and rules are shown here.", "cursor-default-click-outline"
            )
        )
        self._stack.addWidget(self.browser)
        self.setFocusProxy(self.browser)
        self.browser.anchorClicked.connect(self._follow)
        graph.plan_changed.connect(self._take_plan)
        graph.selected.connect(self._refresh)
        theme.watch(self._refresh)
        self._take_plan()

    def _take_plan(self) -> None:
        plan, place = self._graph.plan, self.browser.verticalScrollBar().value()
        self._describer = None if plan is None else Describer(plan, jumps=True)
        self._stack.setCurrentIndex(plan is not None)
        self._refresh()
        if plan is not None and plan.status == "incomplete":
            self.browser.verticalScrollBar().setValue(place)

    def _refresh(self) -> None:
        self._show(1)

    def _show(self, stretch: int) -> None:
        self._stretch = stretch
        self.browser.document().setDefaultStyleSheet(style_sheet(DARK if theme.is_dark() else LIGHT))
        self.browser.setHtml(self._describer.describe(self._graph.selection, stretch) if self._describer else "")

    def _follow(self, url: QUrl) -> None:
        address = url.fragment(QUrl.ComponentFormattingOption.FullyEncoded)
        if address.startswith(OPERATOR):
            self.operator_requested.emit(unquote(address.removeprefix(OPERATOR)))
        elif address.startswith(WHY):
            self._graph.light_chain(unquote(address.removeprefix(WHY)))
        elif address.startswith(OBJECT):
            self._graph.follow(unquote(address.removeprefix(OBJECT)))
        elif address == MORE:
            place = self.browser.verticalScrollBar().value()
            self._show(4 * self._stretch)
            self.browser.verticalScrollBar().setValue(place)
        else:
            self._graph.select(part_at(address))
