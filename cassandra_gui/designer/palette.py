"""The domain's predicates, to drag into lanes."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from cassandra_gui.designer.chip import Chip
from cassandra_gui.designer.flow import Flow
from cassandra_gui.designer.name_parts import predicate_part
from cassandra_gui.designer.session import Session
from cassandra_gui.designer.sheet_parts import creations, plus
from cassandra_gui.widgets import PlainLabel
from planner.authoring.design.model import DomainDesign, Sheet

TALLEST = 84
MOST_CHIPS = 300


class Palette(QScrollArea):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Predicates")
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def fill(self, session: Session, domain: DomainDesign, sheet: Sheet) -> None:
        content, flow = QWidget(), Flow()
        flow.addWidget(PlainLabel("Drag a predicate: " if domain.predicates else "No predicates yet ", muted=True))
        for predicate in list(domain.predicates.values())[:MOST_CHIPS]:
            flow.addWidget(Chip(predicate_part(session, domain, predicate, sheet)))
        if domain.here:
            flow.addWidget(Chip(plus(session, creations(session, domain)["predicate"]), worded=not domain.predicates))
        layout = QVBoxLayout(content)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.addLayout(flow)
        replace_content(self, content)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        if content := self.widget():
            self.setFixedHeight(min(TALLEST, content.heightForWidth(self.width())))


def replace_content(area: QScrollArea, content: QWidget) -> None:
    """The old content goes later, because one of its own widgets may be handling the event that replaces it."""
    scrolled = area.verticalScrollBar().value()
    if old := area.takeWidget():
        old.setParent(area.window())
        old.deleteLater()
    area.setWidget(content)
    content.show()
    area.verticalScrollBar().setValue(scrolled)
