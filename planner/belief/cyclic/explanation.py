"""Says why a task has no plan, even with loops."""

from collections.abc import Generator

from planner.belief.cyclic.context import Context
from planner.belief.worlds.world import Belief
from planner.engine import Reason


def explained(context: Context, dead: Belief, proved: bool) -> Generator[None, None, tuple[Reason, ...]]:
    yield
    return (Reason("Every way to the goal risks a dead end.", context.world.task.problem.position),)
