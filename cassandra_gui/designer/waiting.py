"""A view of a document that is redrawn from the text while it is in sight, and that waits while it cannot be."""

from collections.abc import Callable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QStackedWidget, QVBoxLayout, QWidget

from cassandra_gui.documents.document import Document
from cassandra_gui.documents.project import Project
from cassandra_gui.widgets import Placeholder
from planner.errors import Position


class DrawnView(QStackedWidget):
    text_wanted = Signal(object)
    design_wanted = Signal(object)

    def __init__(self, document: Document, project: Project, icon: str) -> None:
        super().__init__()
        self.document, self.project = document, project
        self.body, self.notice, self.button = QWidget(), Placeholder("", icon), QPushButton()
        self._act: Callable[[], object] = lambda: None
        self._drawn: object = None
        layout = self.notice.layout()
        assert isinstance(layout, QVBoxLayout)
        layout.insertWidget(layout.count() - 1, self.button, alignment=Qt.AlignmentFlag.AlignCenter)
        self.addWidget(self.body)
        self.addWidget(self.notice)
        self.button.clicked.connect(lambda: self._act())
        project.text_changed.connect(self._follow_text)
        project.analysed.connect(self._follow_text)

    def draw(self) -> None:
        raise NotImplementedError

    def bring_up_to_date(self) -> None:
        sources = [(source.file, source.text) for source in self.project.sources(self.document)]
        if sources != self._drawn:
            self._drawn = sources
            self.draw()

    def wait(self, reason: str, button: str = "", act: Callable[[], object] = lambda: None) -> None:
        self.notice.label.setText(reason)
        self.button.setText(button)
        self.button.setVisible(bool(button))
        self._act = act
        self.setCurrentWidget(self.notice)
        self.setFocusProxy(self.button)

    def wait_for_mend(self, reason: str, position: Position) -> None:
        self.wait(reason, "Show the Error", lambda: self.text_wanted.emit(position))

    def showEvent(self, event: QShowEvent) -> None:
        self.bring_up_to_date()

    def _follow_text(self) -> None:
        if self.isVisible():
            self.bring_up_to_date()
