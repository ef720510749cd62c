"""Times key presses in a long file, each from the key to the repainted text.

python -m benchmarks.typing_latency [--lines 5000]
"""

import argparse
import os
import statistics
import sys
import tempfile
import time

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cassandra_gui.documents.project import PAUSE_MS
from cassandra_gui.folders import HOME_VARIABLE, locate_settings
from cassandra_gui.window.main_window import MainWindow

TARGET_MS = 30
TYPED = "\n(not (stage-12 ?from)) (link ?from ?to) ; why\b\b\b\b\b"
_KEYS = {"\n": Qt.Key.Key_Return, "\b": Qt.Key.Key_Backspace}
_OPERATOR = """  ; Goes from stage {0} to stage {1}.
  (:action move-{0}
    :parameters (?from ?to - place)
    :precondition (and (stage-{0} ?from)
                       (link ?from ?to))
    :effect (and (not (stage-{0} ?from))
                 (stage-{1} ?to)))

"""


def long_domain(lines: int) -> str:
    count = lines // 9
    predicates = "".join(f"\n    (stage-{number} ?p - place)" for number in range(count + 1))
    operators = "".join(_OPERATOR.format(number, number + 1) for number in range(count))
    return f"(define (domain long)\n  (:types place)\n  (:predicates (link ?a ?b - place){predicates})\n{operators})\n"


def measure(lines: int) -> list[tuple[float, float]]:
    """For each key, the milliseconds on the clock and those of the window's own thread."""
    window = MainWindow()
    window.show()
    document = window.workspace.open_text("long.pddl", long_domain(lines))
    window.workspace.refresh()
    page, times = window.workspace.tabs.page, []
    assert page is not None
    for tenth in range(10):
        offset = document.text.index("?to)))", len(document.text) * tenth // 10) + len("?to)")
        page.editor.select(offset, offset)
        for number, character in enumerate(TYPED):
            # A pause now and then lets the analysis start, so that its answer arrives among the keys.
            QTest.qWait(PAUSE_MS + 20 if number % 25 == 24 else 15)
            clock, own = time.perf_counter(), time.thread_time()
            target = QApplication.activePopupWidget() or page.editor
            if character in _KEYS:
                QTest.keyClick(target, _KEYS[character])
            else:
                QTest.keyClicks(target, character)
            QApplication.processEvents()
            times.append((1000 * (time.perf_counter() - clock), 1000 * (time.thread_time() - own)))
    window.shut_down()
    return times


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", type=int, default=5000)
    lines = parser.parse_args().lines
    application = QApplication([])
    with tempfile.TemporaryDirectory() as home:
        os.environ[HOME_VARIABLE] = home
        locate_settings()
        times = measure(lines)
    print(f"{len(times)} keys in {lines:,} lines, on {application.platformName()}")
    worst = []
    for title, column in zip(("clock", "thread CPU"), zip(*times, strict=True), strict=True):
        worst.append(statistics.quantiles(column, n=20)[-1])
        print(f"{title}: median {statistics.median(column):.1f} ms, 95% {worst[-1]:.1f} ms, most {max(column):.1f} ms")
    return int(worst[0] > TARGET_MS)


if __name__ == "__main__":
    sys.exit(main())
