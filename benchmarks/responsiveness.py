"""Measures whether the window stays quick: in a long search, with large plans, and over many runs.

    python -m benchmarks.responsiveness --search domain.pddl problem.pddl --plan doors15/ --plan plan.json --runs 50

A task is its files, or a folder that holds them. Set QT_QPA_PLATFORM=offscreen to run without a display.
"""

import gc
import os
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import psutil

from benchmarks.trial import Trial
from planner.diagram.parts import step_part

MOST_TO_JUDGE = 1.0
MOST_A_FRAME = 1 / 30
MOST_TO_DRAW = 2.0
MOST_TO_STOP = 0.5
MOST_GROWTH_MB = 2.0
_WARM_UP_RUNS = 10


def search(trial: Trial, files: Sequence[Path], partial_plans: int) -> None:
    window, generated = trial.window, [0.0]
    trial.open(files, "plan-space")
    window.worker.progressed.connect(lambda progress: generated.append(progress.figures.get("generated", 0)))
    with trial.watching("search"):
        began = perf_counter()
        window.running.start()
        trial.until(lambda: generated[-1] >= partial_plans or window.worker.state == "idle")
        asked = perf_counter()
        window.worker.stop()
        trial.until(lambda: window.worker.state == "idle")
        stopped = perf_counter()
        trial.until(lambda: not window.stage.graph.busy)
    rate = len(generated) / (asked - began)
    line = f"search: {generated[-1]:,.0f} partial plans, {rate:.1f} reports a second"
    trial.report(generated[-1] >= partial_plans, line)
    trial.report(stopped - asked <= MOST_TO_STOP, f"search: stopped in {(stopped - asked) * 1000:.0f} ms")


def plan(trial: Trial, files: Sequence[Path]) -> None:
    """With the Search pane open. The clock runs from the result, or from opening a saved plan, until it is drawn."""
    window, name, saved = trial.window, Path(os.path.commonpath(files)).name, files[0].suffix == ".json"
    if not saved:
        trial.open(files, "auto")
    window.stage.clear()
    window.docks.reveal(window.search, pin=True)
    with trial.watching(name):
        if saved:
            window.files.open(files)
        else:
            window.running.start()
            trial.until(lambda: window.worker.state == "idle")
            if window.stage.origin != "found":
                trial.report(False, f"{name}: {window.status.line.text()}")
                return
        began = perf_counter()
        trial.until(lambda: window.stage.settled and not window.stage.graph.busy)
        seconds = perf_counter() - began
        trial.rest(0.5)
    steps = len(window.stage.plan.steps) if window.stage.plan else 0
    trial.report(seconds <= MOST_TO_DRAW, f"{name}: {steps:,} steps drawn in {seconds:.2f} s")
    for _ in range(2):
        switch = window.stage.graph.controls.flowchart_action
        view = f"{name} as {'links' if switch.isChecked() else 'a flowchart'}"
        with trial.watching(view):
            began = perf_counter()
            switch.trigger()
            trial.until(lambda: not window.stage.graph.busy)
            seconds = perf_counter() - began
            trial.rest(0.5)
        trial.report(seconds <= MOST_TO_DRAW, f"{view}: drawn in {seconds:.2f} s")


def runs(trial: Trial, number: int) -> None:
    from cassandra_gui.shipped import EXAMPLES

    window, sizes = trial.window, []
    trial.open([EXAMPLES / "coin-heads.cas"], "auto")
    for _ in range(_WARM_UP_RUNS + number):
        window.running.start()
        trial.until(lambda: window.worker.state == "idle" and window.stage.settled and not window.stage.graph.busy)
        gc.collect()
        sizes.append(psutil.Process().memory_info().rss / (1 << 20))
    before, after = median(sizes[_WARM_UP_RUNS - 3 : _WARM_UP_RUNS]), median(sizes[-3:])
    trial.report(after - before <= MOST_GROWTH_MB, f"{number} runs: from {before:.1f} MB to {after:.1f} MB")


def edit(trial: Trial, files: Sequence[Path]) -> None:
    """Deletes a step near the start, the middle and the end, and waits for each verdict."""
    window, seconds = trial.window, []
    trial.open(files, "auto")
    window.running.start()
    trial.until(lambda: window.worker.state == "idle" and window.stage.settled)
    document = window.stage.document
    assert document is not None
    actions = [step for step in document.plan.steps if step.action]
    for step in (actions[2], actions[len(actions) // 2], actions[-2]):
        began = perf_counter()
        window.stage.graph.delete_requested.emit(step_part(step.id))
        trial.until(lambda: document.maker == "edited" and document.verdict is not None)
        seconds.append(perf_counter() - began)
        document.history.undo()
        trial.until(lambda: window.stage.settled and not window.stage.graph.busy)
    line = f"{len(actions)} actions: an edit's verdict in {max(seconds):.2f} s at most"
    trial.report(max(seconds) <= MOST_TO_JUDGE, f"{files[0].parent.name}, {line}")


def world(trial: Trial, files: Sequence[Path]) -> None:
    """Draws the problem, and drags a thing about."""
    from PySide6.QtCore import QPoint, Qt
    from PySide6.QtTest import QTest

    from cassandra_gui.graph.painting import to_point
    from cassandra_gui.world.view import WorldView

    name, frames = files[0].parent.name, []
    trial.open(files, "auto")
    assert trial.window.workspace.tabs.page is not None
    began, view = perf_counter(), trial.window.workspace.tabs.page.show_view("World")
    assert isinstance(view, WorldView)
    view.repaint()
    seconds, picture, viewport = perf_counter() - began, view.canvas.world_scene.picture, view.canvas.viewport()
    assert picture is not None
    trial.report(seconds <= MOST_TO_JUDGE, f"{name}: a world of {len(picture.boxes)} things drawn in {seconds:.2f} s")
    start = view.canvas.mapFromScene(to_point(list(picture.boxes.values())[len(picture.boxes) // 2].centre))
    QTest.mousePress(viewport, Qt.MouseButton.LeftButton, pos=start)
    for distance in range(10, 130, 2):
        began = perf_counter()
        QTest.mouseMove(viewport, start + QPoint(distance, distance // 2))
        QTest.qWait(0)
        frames.append(perf_counter() - began)
    QTest.keyClick(view.canvas, Qt.Key.Key_Escape)
    QTest.mouseRelease(viewport, Qt.MouseButton.LeftButton, pos=start)
    line = f"a frame of a drag takes {median(frames) * 1000:.0f} ms, and {max(frames) * 1000:.0f} ms at most"
    trial.report(median(frames) <= MOST_A_FRAME, f"{name}: {line}")


def _files(paths: Sequence[Path]) -> list[Path]:
    return [file for path in paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])]


def main() -> int:
    parser = ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--search", type=Path, nargs="+", metavar="PATH", help="a task too hard for plan-space search")
    parser.add_argument("--partial-plans", type=int, default=200_000, metavar="N")
    parser.add_argument("--plan", type=Path, nargs="+", action="append", metavar="PATH", help="a task, or a saved plan")
    parser.add_argument(
        "--edit", type=Path, nargs="+", action="append", metavar="PATH", help="a task whose plan to edit"
    )
    parser.add_argument("--world", type=Path, nargs="+", action="append", metavar="PATH", help="a task to draw")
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
            runs(trial, chosen.runs)
        if chosen.search:
            search(trial, _files(chosen.search), chosen.partial_plans)
        for paths in chosen.plan or ():
            plan(trial, _files(paths))
        for paths in chosen.edit or ():
            edit(trial, _files(paths))
        for paths in chosen.world or ():
            world(trial, _files(paths))
        trial.window.close()
    return 0 if trial.passed else 1


if __name__ == "__main__":
    sys.exit(main())
