"""Enforces the limits where a search cannot: while reading, grounding, or inside native code."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread
from time import monotonic

from planner.engine import Options
from planner.solving.limits import memory_excess, time_message

LIMIT_STATUS = 3

# The search gets the first chance to stop, because it can still report the plans that it has.
_GRACE_SECONDS = 2.0
_GRACE_MEMORY = 1.08


@contextmanager
def watchdog(options: Options) -> Iterator[None]:
    """Ends the whole process if the block overruns a limit."""
    done, deadline = Event(), monotonic() + options.time_limit + _GRACE_SECONDS

    def watch() -> None:
        while not done.wait(0.5):
            excess = time_message(options) if monotonic() > deadline else memory_excess(options, _GRACE_MEMORY)
            if excess:
                print(f"Stopped: {excess}.", file=sys.stderr, flush=True)
                os._exit(LIMIT_STATUS)

    Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        done.set()
