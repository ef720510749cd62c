"""Measures what it costs to record a search for the window's Search pane.

    python -m benchmarks.recording wumpus10/ doors15/ --loops

A task is a file, or a folder that holds its files. Each is solved in turn as on the command line, and as in the
window's planning process, with the reports that it would send. The least processor time of each way is compared.
"""

import gc
import pickle
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from time import process_time

import psutil

from cassandra_gui.planning.reporting import Run
from planner import load_task
from planner.engine import Options
from planner.solving.search import Search

MOST_SHARE = 0.1


def _measure(path: Path, options: Options, record: bool) -> tuple[float, float]:
    """Seconds, and the megabytes in use at the end."""
    task = load_task(*(sorted(path.glob("*.pddl")) if path.is_dir() else [path]))
    gc.disable()
    began, search = process_time(), Search(task, options, record)
    if record:
        run = Run(search, pickle.dumps, paused=False)
        while run.busy:
            run.step()
        result = run.result
    else:
        result = search.run()
    if result is None or result.status == "limit":
        raise SystemExit(f"{path} reached a limit, so its times say nothing")
    return process_time() - began, psutil.Process().memory_info().rss / (1 << 20)


def main(words: Sequence[str] | None = None) -> int:
    parser = ArgumentParser("python -m benchmarks.recording", description=__doc__.partition("\n")[0])
    parser.add_argument("tasks", type=Path, nargs="+", metavar="TASK")
    parser.add_argument("--loops", action="store_true")
    parser.add_argument("--repeats", type=int, default=5, metavar="N")
    chosen = parser.parse_args(words)
    options, passed = Options(loops=chosen.loops, time_limit=600), True
    # A process for each run, so that none finds the caches or the memory of another.
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for path in chosen.tasks:
            ways = [False, True] * chosen.repeats
            runs = [pool.submit(_measure, path, options, record).result() for record in ways]
            (plain, before), (recorded, after) = min(runs[::2]), min(runs[1::2])
            passed &= (holds := recorded <= plain * (1 + MOST_SHARE))
            times = f"{plain:.2f} s, recorded {recorded:.2f} s ({recorded / plain - 1:+.1%})"
            print(f"{'ok  ' if holds else 'MISS'} {path.name}: {times}, {after - before:+.0f} MB", flush=True)
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
