"""A search over beliefs as a tree of branches."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from cassandra_gui.planning.browsing import branch_times, branch_words
from cassandra_gui.planning.browsing.browser import Browser, Column, Look, Mark, Row, Summary
from planner.belief.recording import history
from planner.belief.recording.drafts import draft, steps_of
from planner.belief.recording.recorder import Recorder
from planner.belief.worlds.world import World
from planner.engine import Reason
from planner.plurals import amount, counted

_ALL, _OPEN, _DEAD_ENDS = "All branches", "Open", "Dead ends"
_FULL = "The record is full, so the tree has stopped growing. The search goes on."


class Branches(Browser):
    """It reads the record as it is when it is made. A view is a row's number or, if negative, a moment."""

    columns = (
        Column("Observed", 0.37, "What the agent has seen, if it takes this branch"),
        Column("Worlds", 0.09, "How many states the agent still thinks possible there"),
        Column("State", 0.3, "What became of the branch"),
        Column("Steps", 0.24, "What the agent does on it, up to the next step that has branches"),
    )
    filters = (_ALL, _OPEN, _DEAD_ENDS)
    levels = 7

    def __init__(self, recorder: Recorder, world: World) -> None:
        self._recorder, self._world, self._rows = recorder, world, recorder.rows

    def here(self, live: bool) -> int:
        return -len(self._recorder.moments)

    def row_of(self, view: int) -> int:
        return view if view >= 0 else self._recorder.moments[~view].row.number

    def replay(self, row: int) -> Sequence[int]:
        return range(-1, ~len(self._recorder.moments), -1)

    def listed(self, only: str, focus: int) -> Sequence[int] | None:
        if only == _ALL:
            return None
        wanted = "open" if only == _OPEN else "dead end"
        return [
            row.number for row in self._rows if self._mark(row) == wanted and (only != _OPEN or not row.now.children)
        ]

    def line(self, only: str, row: int) -> Sequence[int]:
        return [above.number for above in self._rows[row].lineage()]

    def below(self, only: str, row: int, needed: Sequence[int]) -> Sequence[int]:
        return [child.number for child in self._rows[row].children if child in self._shown or child.number in needed]

    def rows(self, ids: Sequence[int], flat: bool = False) -> tuple[Row, ...]:
        world, rows = self._world, []
        for row in (self._rows[number] for number in ids):
            seen = branch_words.trail(row, world) if flat else branch_words.observation(row, world)
            texts = (
                seen,
                amount(branch_words.worlds(row, world)),
                self._state(row),
                branch_words.steps(row.now, world),
            )
            rows.append(Row(row.number, texts, self._mark(row), not self._shown.isdisjoint(row.children)))
        return tuple(rows)

    def look(self, view: int) -> Look:
        row, world, moments = self._rows[self.row_of(view)], self._world, self._recorder.moments
        moment = ~view if view < 0 else len(moments) - 1 if self._mark(row) == "open" else row.now.moment
        plan = draft(self._rows[0], moment, world)
        own = set(steps_of(row, moment, plan, world))
        others = replace(plan, steps=tuple(step for step in plan.steps if step.id not in own))
        what = self._deed(moments[moment], moment) if view < 0 else self._state(row)
        left = len({condition.step for condition in plan.open_conditions})
        figures = f"{counted(branch_words.worlds(row, world), 'world')} possible here. "
        figures += f"The plan then had {counted(left, 'open branch', 'open branches')}."
        lines = (Reason(figures), *[Reason(_FULL)] * self._recorder.full)
        caption = f"{branch_words.trail(row, world)}: {what}."
        situation, facts = branch_words.knowledge(row, world)
        return Look(view, row.number, self.replay(0), moment, plan, others, caption, lines, None, situation, facts)

    def summary(self) -> Summary:
        return branch_times.summary(self._recorder, self._world)

    def stuck(self) -> tuple[Reason, ...]:
        return branch_times.stuck(self._recorder, self._world)

    @cached_property
    def _in_plan(self) -> set[history.Row]:
        found = {self._rows[0]}
        for row in self._rows:
            if row in found and row.now.fate != "dead end":
                found.update(row.now.children)
        return found

    @cached_property
    def _shown(self) -> set[history.Row]:
        """Those in the plan, and the dead ends with the rows that lead to them."""
        found = set[history.Row]()
        for row in reversed(self._rows):
            if row in self._in_plan or row.now.fate == "dead end" or not found.isdisjoint(row.children):
                found.add(row)
        return found

    def _mark(self, row: history.Row) -> Mark:
        if row.now.fate != "dead end" and row not in self._in_plan:
            return "dropped"
        # One rule may serve several outcomes, and then the search need not visit each.
        served = row.now.fate == "open" and row.parent is not None and row.parent.now.fate == "solved"
        return "solved" if served else row.now.fate

    def _state(self, row: history.Row) -> str:
        mark = self._mark(row)
        if mark == "dropped":
            return "dropped for another path"
        return "solved along with another branch" if mark != row.now.fate else branch_words.fate(row.now, self._world)

    def _deed(self, moment: history.Moment, number: int) -> str:
        if moment.kind == "begun":
            return "the search begins"
        if moment.kind == "whole plan":
            return "the search has a whole plan"
        if moment.kind == "path":
            return f"found a path of {counted(moment.steps, 'step')}, hoping for the best wherever it branches"
        stand = moment.row.at(number)
        return "reaches the goal" if stand.fate == "solved" else branch_words.fate(stand, self._world)
