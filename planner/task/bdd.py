"""Makes BDD managers that are cheap to create and fit under a cap on address space."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from oxidd.bdd import BDDManager
from oxidd.util import DDMemoryError

from planner.errors import LimitReached

_STACK = "OXIDD_STACK_SIZE"


def new_manager(nodes: int, cache: int) -> BDDManager:
    # Unless told otherwise, OxiDD reserves a gigabyte of stack for each manager's worker thread.
    chosen = _STACK in os.environ
    os.environ.setdefault(_STACK, str(32 << 20))
    try:
        return BDDManager(nodes, cache, 1)
    finally:
        if not chosen:
            del os.environ[_STACK]


@contextmanager
def node_limit(doing: str) -> Iterator[None]:
    try:
        yield
    except DDMemoryError:
        raise LimitReached(f"ran out of BDD nodes while {doing}") from None
