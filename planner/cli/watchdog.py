"""Enforces the limits where a search cannot: while reading, grounding, or inside native code."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Event, Lock, Thread
from time import monotonic

from planner.engine import Options
from planner.solving.limits import memory_excess, time_message

LIMIT_STATUS = 3

# The search gets the first chance to stop, because it can still report the plans that it has.
_GRACE_SECONDS = 2.0
_GRACE_MEMORY = 1.08


@dataclass
class Watch:
    last_words: Callable[[str], int | None] = lambda why: None
    """Hands over what the work has to show, and gives the exit status; None if it has nothing."""


@contextmanager
def watchdog(options: Options) -> Iterator[Watch]:
    """Ends the whole process if the block overruns a limit."""
    watch, done, ending = Watch(), Event(), Lock()
    deadline = monotonic() + options.time_limit + _GRACE_SECONDS

    def end(why: str) -> None:
        status = None
        try:
            if (status := watch.last_words(why)) is None:
                print(f"Stopped: {why}.", file=sys.stderr)
            sys.stdout.flush()
            sys.stderr.flush()
        finally:
            os._exit(LIMIT_STATUS if status is None else status)

    def keep_watch() -> None:
        while not done.wait(0.5):
            excess = time_message(options) if monotonic() > deadline else memory_excess(options, _GRACE_MEMORY)
            with ending:
                if excess and not done.is_set():
                    end(excess)

    Thread(target=keep_watch, daemon=True).start()
    try:
        yield watch
    finally:
        # Only one of the two threads may write the plan.
        with ending:
            done.set()
