"""Solves an absorbing Markov chain by eliminating one state at a time.

Invariant: among the states that remain, the chance of going from one to another is what it was in the whole chain.
The chance of leaving a state is a sum, never one minus the chance of staying, so tiny chances keep their precision
(the method of Grassmann, Taksar and Heyman).
"""

from collections.abc import Collection, Iterable, Sequence
from heapq import heapify, heappop, heappush
from typing import NamedTuple

from planner.execution.components import components
from planner.execution.explicit import Budget

Row = dict[int, float]
_START = 0


class _Pivot(NamedTuple):
    """A state as it was when it was eliminated."""

    state: int
    leaving: float
    row: Row
    column: Row


class _Matrix:
    def __init__(self, rows: dict[int, Row], budget: Budget) -> None:
        self.rows = {state: dict(row) for state, row in rows.items()}
        self._budget = budget
        self._users: dict[int, set[int]] = {state: set() for state in rows}
        for state, row in rows.items():
            for target in row:
                self._users[target].add(state)

    def eliminate(self, states: Collection[int]) -> list[_Pivot]:
        """Those that add the fewest entries go first."""
        if len(states) == 1:
            return [self._pivot(*states)]
        heap, pivots = [(self._fill(state), state) for state in states], []
        heapify(heap)
        while heap:
            fill, state = heappop(heap)
            if (now := self._fill(state)) > fill:
                heappush(heap, (now, state))
            else:
                pivots.append(self._pivot(state))
        return pivots

    def _fill(self, state: int) -> int:
        return len(self._users[state]) * len(self.rows[state])

    def _pivot(self, state: int) -> _Pivot:
        row, users = self.rows.pop(state), self._users.pop(state)
        row.pop(state, None)
        users.discard(state)
        leaving, column = sum(row.values()), {}
        for target in row:
            self._users[target].discard(state)
            self._users[target] |= users
        for user in users:
            own = self.rows[user]
            column[user] = chance = own.pop(state)
            for target, onward in row.items():
                own[target] = own.get(target, 0.0) + chance * (onward / leaving)
        if users:
            self._budget.spend(1 + len(users) * len(row) // 16)
        return _Pivot(state, leaving, row, column)


class Solution:
    """Runs begin in state 0, and end in the state whose row is empty.

    Raises OverBudget, and ZeroDivisionError if the chance of leaving a loop is too small for a float.
    """

    def __init__(self, rows: Sequence[Row], budget: Budget) -> None:
        self._size = len(rows)
        self._pivots: list[_Pivot] = []
        for part in reversed(components(rows)):
            first = part[0]
            if len(part) > 1 or first in rows[first]:
                outside = {target: Row() for state in part for target in rows[state]}
                self._pivots += _Matrix(outside | {state: rows[state] for state in part}, budget).eliminate(part)
            elif rows[first]:
                self._pivots.append(_Pivot(first, 1.0, rows[first], {}))

    def visits(self) -> list[float]:
        """How often a run is in each state, on average."""
        visits = [0.0] * self._size
        visits[_START] = 1.0
        for state, leaving, row, _ in self._pivots:
            for target, chance in row.items():
                visits[target] += visits[state] * (chance / leaving)
        for state, leaving, _, column in reversed(self._pivots):
            if column or leaving != 1:
                visits[state] = (visits[state] + sum(visits[user] * p for user, p in column.items())) / leaving
        return visits

    def totals(self, costs: Sequence[float]) -> list[float]:
        """From each state, the mean sum of the costs of the states passed."""
        totals = list(costs)
        for state, leaving, _, column in self._pivots:
            for user, chance in column.items():
                totals[user] += chance * totals[state] / leaving
        for state, leaving, row, _ in reversed(self._pivots):
            total = totals[state]
            for target, chance in row.items():
                total += chance * totals[target]
            totals[state] = total / leaving
        return totals

    def backwards(self) -> Iterable[int]:
        """In a chain without cycles, each state after all those that it leads to."""
        return (pivot.state for pivot in reversed(self._pivots))


def chances_of_reaching(rows: Sequence[Row], groups: Sequence[list[int]], budget: Budget) -> list[float]:
    """For each group of states, the chance that a run ever enters it.

    That is read off the start's row once all other states are eliminated. Halving the groups shares that work.
    """

    def within(matrix: _Matrix, some: Sequence[list[int]]) -> list[float]:
        kept = {state for group in some for state in group}
        matrix.eliminate([state for state, row in matrix.rows.items() if row and state != _START and state not in kept])
        if len(some) == 1:
            return [sum(matrix.rows[_START].get(state, 0.0) for state in kept)]
        half = len(some) // 2
        return within(_Matrix(matrix.rows, budget), some[:half]) + within(matrix, some[half:])

    return within(_Matrix(dict(enumerate(rows)), budget), groups) if groups else []
