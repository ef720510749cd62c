"""The domain's predicates, to drag into lanes."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QScrollArea, QVBoxLayout, QWidget

from cassandra_gui.designer.chips import Chips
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
        content, self._label = QWidget(), PlainLabel(muted=True)
        self.chips = Chips(self._label)
        layout = QVBoxLayout(content)
        layout.setContentsMargins(6, 4, 6, 4)
        layout.addWidget(self.chips)
        self.setWidget(content)

    def fill(self, session: Session, domain: DomainDesign, sheet: Sheet) -> None:
        self._label.setText("Drag a predicate: " if domain.predicates else "No predicates yet ")
        parts = [predicate_part(session, domain, each, sheet) for each in list(domain.predicates.values())[:MOST_CHIPS]]
        if domain.here:
            parts.append(plus(session, creations(session, domain)["predicate"], worded=not parts))
        self.chips.follow(parts)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        if content := self.widget():
            self.setFixedHeight(min(TALLEST, content.heightForWidth(self.width())))
