"""Where a search over beliefs spent its time: on which branches, goals and operators."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from heapq import nlargest
from typing import TypeVar

from cassandra_gui.planning.browsing.branch_words import trail
from cassandra_gui.planning.browsing.browser import Spending, Summary
from cassandra_gui.planning.browsing.places import goal_position, operator_position
from planner.belief.recording.recorder import Recorder
from planner.belief.worlds.world import World
from planner.engine import Reason
from planner.errors import Position
from planner.plurals import counted
from planner.task.masks import literals_in

_MOST_LISTED = 8
_STANDS_OUT = 0.2
"""With less of the time than this, no one branch is to blame."""

_Key = TypeVar("_Key")


def summary(recorder: Recorder, world: World) -> Summary:
    timing, task = recorder.timing, world.task
    total = timing.preparing + timing.searching + timing.finishing or 1

    def spent(name: str, seconds: float, position: Position | None = None, row: int | None = None) -> Spending:
        return Spending(name, seconds / total, _duration(seconds), position, row)

    branches = nlargest(_MOST_LISTED, (row for row in recorder.rows if row.seconds), key=lambda row: row.seconds)
    return {
        "Time spent on": [
            spent("Preparing the task", timing.preparing),
            spent("Searching", timing.searching),
            spent("Making and verifying the plan", timing.finishing),
        ],
        "Time on the branch": [spent(trail(row, world), row.seconds, row=row.number) for row in branches],
        "Time with this goal unmet": [
            spent(task.text(literal), seconds, goal_position(task, task.atoms[literal >> 1]))
            for literal, seconds in _by_goal(recorder)
        ],
        "Time trying the operator": [
            spent(name, seconds, operator_position(task, name)) for name, seconds in _by_operator(recorder)
        ],
    }


def stuck(recorder: Recorder, world: World) -> tuple[Reason, ...]:
    task, searching = world.task, recorder.timing.searching
    row = max(recorder.rows, key=lambda row: row.seconds)
    if row.seconds >= _STANDS_OUT * searching:
        where = trail(row, world)
        text = f"It has spent {_duration(row.seconds)} looking for a way to the goal {where[0].lower()}{where[1:]}."
        lines = [Reason(text, row.operation.action.operator.position if row.operation is not world.start else None)]
    else:
        ((name, number),) = Counter(row.operation.action.operator.name for row in recorder.rows).most_common(1)
        text = f"No one branch is hard, but there are many: {counted(number, 'branch', 'branches')} of {name} so far."
        lines = [Reason(text, operator_position(task, name))]
    for literal, seconds in _by_goal(recorder)[:1]:
        text = f"For {_duration(seconds)}, the nearest that it came lacked the goal {task.text(literal)}."
        lines.append(Reason(text, goal_position(task, task.atoms[literal >> 1])))
    for name, seconds in _by_operator(recorder)[:1]:
        lines.append(Reason(f"It spent {_duration(seconds)} trying {name}.", operator_position(task, name)))
    return tuple(lines)


def _by_goal(recorder: Recorder) -> list[tuple[int, float]]:
    unmet = recorder.timing.by_unmet
    return _most((literal, seconds) for mask, seconds in unmet.items() for literal in literals_in(mask))


def _by_operator(recorder: Recorder) -> list[tuple[str, float]]:
    return _most((tried.action.operator.name, seconds) for tried, seconds in recorder.timing.by_operation.items())


def _most(spent: Iterable[tuple[_Key, float]]) -> list[tuple[_Key, float]]:
    totals: dict[_Key, float] = defaultdict(float)
    for key, seconds in spent:
        totals[key] += seconds
    return nlargest(_MOST_LISTED, totals.items(), key=lambda pair: pair[1])


def _duration(seconds: float) -> str:
    return f"{seconds:,.1f} s" if seconds >= 1 else f"{seconds * 1000:.0f} ms" if seconds >= 0.001 else "< 1 ms"
