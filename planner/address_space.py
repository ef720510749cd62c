"""The process's memory. Native code aborts at a cap on address space, as `ulimit -v` sets, so we stop short."""

import sys
from math import inf
from mmap import PAGESIZE
from pathlib import Path

_STATM = Path("/proc/self/statm")


def address_space() -> tuple[float, float]:
    """The bytes in use and the cap, which is infinite where there is none."""
    if sys.platform == "linux":
        import resource

        cap = resource.getrlimit(resource.RLIMIT_AS)[0]
        if cap != resource.RLIM_INFINITY:
            return _statm(0), cap
    return 0, inf


def resident_bytes() -> int:
    if sys.platform == "linux" and _STATM.exists():
        return _statm(1)
    import psutil  # It takes as long to load as a small task takes to solve.

    return int(psutil.Process().memory_info().rss)


def _statm(field: int) -> int:
    return int(_STATM.read_text().split()[field]) * PAGESIZE
