"""What happens to an exception that nothing else catches."""

import sys
import traceback
from collections.abc import Callable
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from cassandra_gui.widgets import show_message


class ErrorReporter(QObject):
    """A `sys.excepthook` that keeps the user's text and shows one message. Any thread may call it."""

    _raised = Signal(str, str)

    def __init__(self, window: QWidget, keep_text: Callable[[], object]) -> None:
        super().__init__(window)
        self._window = window
        self._keep_text = keep_text
        self._shown: set[str] = set()
        self._showing = False
        # Queued, because a dialog must not open inside the paint event that failed.
        self._raised.connect(self._report, Qt.ConnectionType.QueuedConnection)

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        sys.__excepthook__(kind, error, trace)
        self._raised.emit(f"{kind.__name__}: {error}", "".join(traceback.format_exception(error)))

    def _report(self, summary: str, details: str) -> None:
        # A fault in painting comes back each time the message is closed, and would leave no way to save.
        if self._showing or details in self._shown:
            return
        self._shown.add(details)
        self._showing = True
        text = f"Something went wrong inside Cassandra. Your text is kept, and you can go on or save it.\n\n{summary}"
        show_message(self._window, "Unexpected error", text, details).finished.connect(self._dismissed)
        self._keep_text()

    def _dismissed(self) -> None:
        self._showing = False
