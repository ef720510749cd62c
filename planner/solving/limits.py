"""Watches time and memory."""

import sys

from planner.engine import Options

_MEGABYTE = 1 << 20


def time_message(options: Options) -> str:
    return f"the time limit of {options.time_limit:g} s was reached"


def memory_excess(options: Options, grace: float = 1.0) -> str:
    """A message if this process holds more than `grace` times the limit; otherwise nothing."""
    import psutil  # Late: a short search ends before the first look.

    used = psutil.Process().memory_info()
    if used.rss > options.memory_limit * _MEGABYTE * grace:
        return f"the memory limit of {options.memory_limit} MB was reached"
    if sys.platform == "linux":
        import resource

        # Native code aborts when an allocation fails, so stop short of a cap that the system enforces.
        cap = resource.getrlimit(resource.RLIMIT_AS)[0]
        if cap != resource.RLIM_INFINITY and used.vms > cap * 0.88 * grace:
            return f"the system's memory limit of {cap // _MEGABYTE} MB was reached"
    return ""
