"""Runs one command under limits, and measures the whole process."""

import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event, Thread
from time import perf_counter

import psutil

MEGABYTE = 1 << 20
_POLL_SECONDS = 0.05
_LAUNCHER = Path(__file__).resolve().with_name("launcher.py")


@dataclass(frozen=True, slots=True)
class Measurement:
    status: int | None
    """The exit status. None if a limit ended the process."""
    seconds: float
    megabytes: float
    output: str
    errors: str


def measure(command: Sequence[str], time_limit: float, memory_limit: float) -> Measurement:
    """The command runs in an empty folder, since some planners leave files where they run."""
    with TemporaryDirectory() as folder:
        output, errors, report = (Path(folder, name) for name in ("output", "errors", "report"))
        launch = [sys.executable, "-I", "-S", str(_LAUNCHER), str(report), *command]
        with output.open("wb") as out, errors.open("wb") as err:
            began = perf_counter()
            process = subprocess.Popen(launch, stdin=subprocess.DEVNULL, stdout=out, stderr=err, cwd=folder)
            guard = _Guard(psutil.Process(process.pid), began + time_limit, memory_limit * MEGABYTE)
            guard.start()
            process.wait()
            guard.done.set()
            guard.join()
        reported = [float(word) for word in report.read_text().split()] if report.exists() else []
        seconds, peak = reported or [perf_counter() - began, 0.0]
        texts = [path.read_text(encoding="utf-8", errors="replace") for path in (output, errors)]
    status = None if guard.killed or seconds > time_limit else process.returncode
    return Measurement(status, seconds, max(peak, guard.peak) / MEGABYTE, *texts)


class _Guard(Thread):
    def __init__(self, process: psutil.Process, deadline: float, most_bytes: float) -> None:
        super().__init__(daemon=True)
        self.done = Event()
        self.killed = False
        self.peak = 0
        self._process, self._deadline, self._most_bytes = process, deadline, most_bytes

    def run(self) -> None:
        while not self.done.wait(_POLL_SECONDS):
            with suppress(psutil.Error):
                family = self._process.children(recursive=True)
                self.peak = max(self.peak, sum(member.memory_info().rss for member in family))
                if perf_counter() > self._deadline or self.peak > self._most_bytes:
                    self.killed = True
                    for member in [self._process, *family]:
                        member.kill()
