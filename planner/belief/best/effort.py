"""Counts work in place of a clock, so that budgets leave the search deterministic."""

from collections.abc import Generator
from typing import TypeAlias, TypeVar

_T = TypeVar("_T")
Pausing: TypeAlias = Generator[None, None, _T]
"""Work that yields wherever it can pause."""

MILLISECOND = 1000
SECOND = 1000 * MILLISECOND
_SLICE = 2 * MILLISECOND


class Effort:
    """Its unit is about a microsecond on a desktop machine."""

    def __init__(self) -> None:
        self.spent = 0
        self.expanded = 0
        """Situations whose operations were tried."""
        self._pause = _SLICE

    def tires(self, work: int) -> bool:
        """Counts the work, and says whether it is time to pause."""
        self.spent += work
        if self.spent < self._pause:
            return False
        self._pause = self.spent + _SLICE
        return True

    def measured(self, work: Pausing[object]) -> Pausing[int]:
        """Does the work, and returns the effort that it took, without that of others during its pauses."""
        total, resumed = 0, self.spent
        for _ in work:
            total += self.spent - resumed
            yield
            resumed = self.spent
        return total + self.spent - resumed
