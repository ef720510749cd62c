"""Watches time and memory."""

from planner.address_space import address_space, resident_bytes
from planner.engine import Options

_MEGABYTE = 1 << 20


def time_message(options: Options) -> str:
    return f"the time limit of {options.time_limit:g} s was reached"


def memory_excess(options: Options, grace: float = 1.0) -> str:
    """A message if this process holds more than `grace` times the limit; otherwise nothing."""
    if resident_bytes() > options.memory_limit * _MEGABYTE * grace:
        return f"the memory limit of {options.memory_limit} MB was reached"
    used, cap = address_space()
    return f"the system's memory limit of {cap / _MEGABYTE:.0f} MB was reached" if used > cap * 0.88 * grace else ""
