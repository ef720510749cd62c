"""The status bar: one line that stays, about the last thing that happened, a sign of work, and the panes' switches."""

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QProgressBar, QStatusBar

from cassandra_gui import theme
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.widgets import ElidedLabel, tool_button

_PASSING_MS = 4000


class StatusBar(QStatusBar):
    def __init__(self, worker: Worker, switches: list[QAction]) -> None:
        super().__init__(sizeGripEnabled=False)
        self._worker = worker
        self.line = ElidedLabel()
        self.line.setContentsMargins(6, 0, 0, 0)
        self._busy = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self._busy.setAccessibleName("Working")
        self._busy.setFixedSize(90, 10)
        self.addWidget(self.line, 1)
        self.addPermanentWidget(self._busy)
        self._busy.hide()
        for switch in switches:
            self.addPermanentWidget(tool_button(switch))
        worker.busy_changed.connect(self._show_work)
        # A new font brings the line back from under a passing message.
        theme.watch(self.clearMessage)

    def say(self, text: str) -> None:
        self.clearMessage()
        self.line.setText(text)

    def mention(self, text: str) -> None:
        """It passes, and the line comes back."""
        self.showMessage(text, _PASSING_MS)

    def _show_work(self) -> None:
        self._busy.setVisible(self._worker.busy)
