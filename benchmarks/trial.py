"""A window under measurement."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from time import perf_counter, thread_time
from typing import TYPE_CHECKING

from planner.engine import EngineName

if TYPE_CHECKING:
    from cassandra_gui.window.main_window import MainWindow

MOST_STALL = 0.1


class Trial:
    """One window, with a timer that notes the longest time that its event loop stood still."""

    def __init__(self, window: "MainWindow") -> None:
        from PySide6.QtCore import Qt, QTimer

        self.window = window
        self.passed = True
        self._stall = self._work = 0.0
        self._beat = perf_counter(), thread_time()
        self._timer = QTimer(interval=2, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._note_beat)
        self._timer.start()

    def open(self, files: Sequence[Path], engine: EngineName) -> None:
        workspace, options = self.window.workspace, self.window.options
        while workspace.current is not None:
            workspace.close_document(workspace.current)
        self.window.files.open(files)
        options.use_engine(engine)
        options.time_limit.setValue(3600)
        options.memory_limit.setValue(8192)
        self.rest(3)

    @contextmanager
    def watching(self, name: str) -> Iterator[None]:
        self._stall = self._work = 0.0
        self._beat = perf_counter(), thread_time()
        yield
        # On a busy machine the second figure tells the window's own work from the wait for a processor.
        figures = f"{self._stall * 1000:.0f} ms ({self._work * 1000:.0f} ms of processor time)"
        self.report(self._stall <= MOST_STALL, f"{name}: longest stall {figures}")

    def _note_beat(self) -> None:
        (clock, work), self._beat = self._beat, (perf_counter(), thread_time())
        self._stall, self._work = max(self._stall, self._beat[0] - clock), max(self._work, self._beat[1] - work)

    def until(self, done: Callable[[], bool]) -> None:
        from PySide6.QtCore import QEventLoop, QTimer

        loop, poll = QEventLoop(), QTimer(interval=5)
        poll.timeout.connect(lambda: loop.quit() if done() else None)
        poll.start()
        loop.exec()
        poll.stop()

    def rest(self, seconds: float) -> None:
        end = perf_counter() + seconds
        self.until(lambda: perf_counter() > end)

    def report(self, holds: bool, line: str) -> None:
        self.passed &= holds
        print(f"{'ok  ' if holds else 'MISS'} {line}", flush=True)
