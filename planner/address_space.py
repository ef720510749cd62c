"""A cap on the process's address space, as `ulimit -v` sets. Native code aborts at it, so we stop short."""

import sys
from math import inf
from pathlib import Path


def address_space() -> tuple[float, float]:
    """The bytes in use and the cap, which is infinite where there is none."""
    if sys.platform == "linux":
        import resource

        cap = resource.getrlimit(resource.RLIMIT_AS)[0]
        if cap != resource.RLIM_INFINITY:
            return int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize(), cap
    return 0, inf
