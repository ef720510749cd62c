"""Where a search's time goes. Engines keep no clock: they say what they are at, and their driver says for how long."""

from collections import defaultdict

from planner.belief.recording.history import Row
from planner.belief.worlds.operations import Operation

_MOST_GOAL_SETS = 2000


class Timing:
    def __init__(self) -> None:
        self.focus: Row | None = None
        """The branch being worked on."""
        self.unmet = 0
        """The goal's literals that are lacking where the search for that branch's path has come nearest."""
        self.trying: Operation | None = None
        self.preparing = self.searching = self.finishing = 0.0
        self.by_operation: dict[Operation, float] = defaultdict(float)
        self.by_unmet: dict[int, float] = defaultdict(float)

    def turn_to(self, row: Row) -> None:
        self.focus, self.unmet, self.trying = row, 0, None

    def charge(self, seconds: float, finishing: bool = False) -> None:
        """`finishing` is time spent on making a plan of what was found, and verifying it."""
        if finishing:
            self.finishing += seconds
        elif self.focus is None:
            self.preparing += seconds
        else:
            self.searching += seconds
            self.focus.seconds += seconds
            if self.unmet in self.by_unmet or len(self.by_unmet) < _MOST_GOAL_SETS:
                self.by_unmet[self.unmet] += seconds
            if self.trying is not None:
                self.by_operation[self.trying] += seconds
