"""Makes BDD managers that are cheap to create and fit under a cap on address space.

OxiDD is loaded with the first manager, since a task in which the agent sees everything may never need one.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from planner.address_space import address_space
from planner.errors import LimitReached

if TYPE_CHECKING:
    from oxidd.bdd import BDDManager

_STACK = "OXIDD_STACK_SIZE"


# Address space: for a manager's threads, heaps and cache, and for each node with its share of the tables.
_FIXED_BYTES = 200 << 20
_NODE_BYTES = 64


def affordable(nodes: int) -> int:
    """So many nodes, or fewer if address space is short. Raises LimitReached if none is left."""
    used, cap = address_space()
    if (room := cap - used - _FIXED_BYTES) < _NODE_BYTES:
        raise LimitReached(f"the system's memory limit of {int(cap) >> 20} MB leaves no room for BDDs")
    return int(min(nodes, room / _NODE_BYTES))


def new_manager(nodes: int, cache: int) -> "BDDManager":
    from oxidd.bdd import BDDManager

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
    except MemoryError as error:
        from oxidd.util import DDMemoryError

        if not isinstance(error, DDMemoryError):
            raise
        raise LimitReached(f"ran out of BDD nodes while {doing}") from None
