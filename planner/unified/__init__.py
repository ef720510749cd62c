"""Cassandra as an engine of Unified Planning. It needs the extra `unified`; see `docs/running.md`."""

from planner.unified.engine import Cassandra

__all__ = ["Cassandra"]
