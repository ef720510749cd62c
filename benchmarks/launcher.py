"""Runs a command, and writes its seconds and peak resident bytes to a file: launcher.py FILE COMMAND...

Linux starts a process's peak at its parent's, so the parent must be small: this one imports next to nothing.
"""

import os
import sys
from time import perf_counter


def run(command: list[str]) -> tuple[int, int]:
    """The exit status, and the peak where the system records it."""
    if sys.platform == "win32":
        import subprocess

        return subprocess.call(command), 0
    _, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ), 0)
    return os.waitstatus_to_exitcode(status), usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)


if __name__ == "__main__":
    began = perf_counter()
    status, peak = run(sys.argv[2:])
    with open(sys.argv[1], "w") as report:
        print(perf_counter() - began, peak, file=report)
    sys.exit(status)
