"""A task without its bulkiest operators, which is worth a try first: any plan for it is one for the whole task.

Operators with many parameters make most of the ground actions, and so most of the cost of every estimate. Yet they
often do only what others can do in a few steps, such as moving two blocks at once.
"""

from collections import Counter
from dataclasses import replace

from planner.task.task import Task

# With fewer actions the whole task is quick enough, and may have a shorter plan.
_FEWEST_ACTIONS = 1000
# The try may be in vain, so it must be this many times cheaper.
_SHRINKAGE = 4
_FEWEST_PARAMETERS = 3


def lean_task(task: Task) -> Task | None:
    if (left := len(task.actions)) < _FEWEST_ACTIONS:
        return None
    bulky = Counter(action.operator.name for action in task.actions if len(action.arguments) >= _FEWEST_PARAMETERS)
    dropped = set()
    for name, count in bulky.most_common():
        dropped.add(name)
        left -= count
        if 0 < left * _SHRINKAGE <= len(task.actions):
            return replace(task, actions=tuple(a for a in task.actions if a.operator.name not in dropped))
    return None
