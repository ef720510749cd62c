"""Measures whether the window stays quick: in a long search, with large plans, and over many runs.

    python -m benchmarks.responsiveness --search domain.pddl problem.pddl --plan doors15/ --plan plan.json --runs 50

A task is its files, or a folder that holds them. Set QT_QPA_PLATFORM=offscreen to run without a display.
"""

import gc
import os
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter, thread_time
from typing import TYPE_CHECKING

import psutil

from planner.engine import EngineName

if TYPE_CHECKING:
    from cassandra_gui.window.main_window import MainWindow

MOST_STALL = 0.1
MOST_TO_DRAW = 2.0
MOST_TO_STOP = 0.5
MOST_GROWTH_MB = 2.0
_WARM_UP_RUNS = 10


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

    def search(self, files: Sequence[Path], partial_plans: int) -> None:
        window, generated = self.window, [0.0]
        self._open(files, "plan-space")
        window.worker.progressed.connect(lambda progress: generated.append(progress.figures.get("generated", 0)))
        with self._watching("search"):
            began = perf_counter()
            window.running.start()
            self._until(lambda: generated[-1] >= partial_plans or window.worker.state == "idle")
            asked = perf_counter()
            window.worker.stop()
            self._until(lambda: window.worker.state == "idle")
            stopped = perf_counter()
            self._until(lambda: not window.stage.graph.busy)
        rate = len(generated) / (asked - began)
        line = f"search: {generated[-1]:,.0f} partial plans, {rate:.1f} reports a second"
        self._report(generated[-1] >= partial_plans, line)
        self._report(stopped - asked <= MOST_TO_STOP, f"search: stopped in {(stopped - asked) * 1000:.0f} ms")

    def plan(self, files: Sequence[Path]) -> None:
        """The clock runs from the search's result, or from opening a saved plan, until the graph is drawn."""
        window, name, saved = self.window, Path(os.path.commonpath(files)).name, files[0].suffix == ".json"
        if not saved:
            self._open(files, "auto")
        window.stage.clear()
        with self._watching(name):
            if saved:
                window.files.open(files)
            else:
                window.running.start()
                self._until(lambda: window.worker.state == "idle")
                if window.stage.origin != "found":
                    self._report(False, f"{name}: {window.status.line.text()}")
                    return
            began = perf_counter()
            self._until(lambda: window.stage.settled and not window.stage.graph.busy)
            seconds = perf_counter() - began
            self._rest(0.5)
        steps = len(window.stage.plan.steps) if window.stage.plan else 0
        self._report(seconds <= MOST_TO_DRAW, f"{name}: {steps:,} steps drawn in {seconds:.2f} s")

    def runs(self, number: int) -> None:
        from cassandra_gui.shipped import EXAMPLES

        window, sizes = self.window, []
        self._open([EXAMPLES / "coin-heads.cas"], "auto")
        for _ in range(_WARM_UP_RUNS + number):
            window.running.start()
            self._until(lambda: window.worker.state == "idle" and window.stage.settled and not window.stage.graph.busy)
            gc.collect()
            sizes.append(psutil.Process().memory_info().rss / (1 << 20))
        before, after = median(sizes[_WARM_UP_RUNS - 3 : _WARM_UP_RUNS]), median(sizes[-3:])
        self._report(after - before <= MOST_GROWTH_MB, f"{number} runs: from {before:.1f} MB to {after:.1f} MB")

    def _open(self, files: Sequence[Path], engine: EngineName) -> None:
        workspace, options = self.window.workspace, self.window.options
        while workspace.current is not None:
            workspace.close_document(workspace.current)
        self.window.files.open(files)
        options.use_engine(engine)
        options.time_limit.setValue(3600)
        options.memory_limit.setValue(8192)
        self._rest(3)

    @contextmanager
    def _watching(self, name: str) -> Iterator[None]:
        self._stall = self._work = 0.0
        self._beat = perf_counter(), thread_time()
        yield
        # On a busy machine the second figure tells the window's own work from the wait for a processor.
        figures = f"{self._stall * 1000:.0f} ms ({self._work * 1000:.0f} ms of processor time)"
        self._report(self._stall <= MOST_STALL, f"{name}: longest stall {figures}")

    def _note_beat(self) -> None:
        (clock, work), self._beat = self._beat, (perf_counter(), thread_time())
        self._stall, self._work = max(self._stall, self._beat[0] - clock), max(self._work, self._beat[1] - work)

    def _until(self, done: Callable[[], bool]) -> None:
        from PySide6.QtCore import QEventLoop, QTimer

        loop, poll = QEventLoop(), QTimer(interval=5)
        poll.timeout.connect(lambda: loop.quit() if done() else None)
        poll.start()
        loop.exec()
        poll.stop()

    def _rest(self, seconds: float) -> None:
        end = perf_counter() + seconds
        self._until(lambda: perf_counter() > end)

    def _report(self, holds: bool, line: str) -> None:
        self.passed &= holds
        print(f"{'ok  ' if holds else 'MISS'} {line}", flush=True)


def _files(paths: Sequence[Path]) -> list[Path]:
    return [file for path in paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])]


def main() -> int:
    parser = ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--search", type=Path, nargs="+", metavar="PATH", help="a task too hard for plan-space search")
    parser.add_argument("--partial-plans", type=int, default=200_000, metavar="N")
    parser.add_argument("--plan", type=Path, nargs="+", action="append", metavar="PATH", help="a task, or a saved plan")
    parser.add_argument("--runs", type=int, default=50, metavar="N")
    chosen = parser.parse_args()

    # Late, because each child process imports this file.
    from PySide6.QtWidgets import QApplication

    from cassandra_gui.folders import HOME_VARIABLE, locate_settings
    from cassandra_gui.window.launching import collect_on_a_timer
    from cassandra_gui.window.main_window import MainWindow

    with TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        application = QApplication(sys.argv[:1])
        locate_settings()
        trial = Trial(MainWindow())
        trial.window.showNormal()
        trial.window.resize(1366, 740)
        collect_on_a_timer(application)
        if chosen.runs:
            trial.runs(chosen.runs)
        if chosen.search:
            trial.search(_files(chosen.search), chosen.partial_plans)
        for paths in chosen.plan or ():
            trial.plan(_files(paths))
        trial.window.close()
    return 0 if trial.passed else 1


if __name__ == "__main__":
    sys.exit(main())
