"""Starts Qt and the main window, and guards them while they run."""

import gc
import os
import signal
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QMessageLogContext, QTimer, QtMsgType, qInstallMessageHandler
from PySide6.QtWidgets import QApplication

from cassandra_gui.folders import locate_settings
from cassandra_gui.window.requirements import what_is_missing


def launch(files: Sequence[Path], run: bool) -> int:
    application = _start_qt()
    locate_settings()
    # Only now, so that a missing display is reported without the wait for the panes' libraries.
    from cassandra_gui.window.errors import ErrorReporter
    from cassandra_gui.window.main_window import MainWindow

    window = MainWindow()
    sys.excepthook = ErrorReporter(window, window.workspace.keeper.write_recovery)
    for interrupt in (signal.SIGINT, signal.SIGTERM):
        signal.signal(interrupt, lambda number, _: _leave(window.workspace.keeper.write_recovery, number))
    window.show()
    window.activateWindow()  # With no window manager, nothing else would give it the keyboard.
    QTimer.singleShot(0, lambda: window.files.begin(files, run))
    collect_on_a_timer(application)
    return application.exec()


def collect_on_a_timer(application: QApplication) -> None:
    """Keep the collector on the window's thread, the only one that may destroy a scene's items, and out of bursts.

    The timer also lets Python see signals while Qt waits.
    """

    def collect() -> None:
        counts = zip(gc.get_count(), gc.get_threshold(), strict=True)
        if due := [generation for generation, (count, threshold) in enumerate(counts) if count > threshold]:
            gc.collect(max(due))

    gc.freeze()
    gc.disable()
    timer = QTimer(application, interval=200)
    timer.timeout.connect(collect)
    timer.start()


def _leave(keep_text: Callable[[], object], number: int) -> None:
    """The next start offers the unsaved text. The children end when their pipes close."""
    keep_text()
    os._exit(128 + number)


def _start_qt() -> QApplication:
    """Qt aborts if it cannot load its platform plugin; its last message is the chance to explain."""
    said: list[str] = []

    def listen(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
        said.append(message)
        if kind is QtMsgType.QtFatalMsg:
            print(what_is_missing("\n".join(said)), file=sys.stderr, flush=True)
            os._exit(1)

    qInstallMessageHandler(listen)
    application = QApplication(sys.argv[:1])
    qInstallMessageHandler(None)
    for message in said:
        print(message, file=sys.stderr)
    return application
