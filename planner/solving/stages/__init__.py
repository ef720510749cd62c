"""The stages of a search: which engine works when, and for how long.

`STAGES` is gone through once. Each entry looks at what has been found so far, and offers any number of stages; it is
resumed when the stage that it offered has ended. Budgets count work, not time, so a task always gets the same plan.
"""

from collections.abc import Callable, Iterator

from planner.solving.stages.first_plan import plan_space_alone, without_loops
from planner.solving.stages.improving import improving
from planner.solving.stages.repairing import repairing
from planner.solving.stages.retrying import with_loops
from planner.solving.stages.stage import Situation, Stage

__all__ = ["STAGES", "Situation", "Stage"]

STAGES: list[Callable[[Situation], Iterator[Stage]]] = [
    repairing,
    plan_space_alone,
    with_loops,
    without_loops,
    improving,
]
