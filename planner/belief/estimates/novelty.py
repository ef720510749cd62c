"""How new a belief is among those with the same estimate (Lipovetzky and Geffner 2017).

Where the estimate is flat, preferring new beliefs keeps a search from trying every arrangement of the same few facts.
"""

from collections import defaultdict

from planner.task.masks import literals_in


class Novelty:
    def __init__(self, start: int) -> None:
        self._start = start
        self._seen_with: dict[int, dict[int, int]] = defaultdict(dict)

    def width(self, estimate: int, known: int) -> int:
        """1 if it has a literal that none before it had, 2 if it has such a pair, and otherwise 3."""
        seen_with, width = self._seen_with[estimate], 3
        for literal in literals_in(known & ~self._start):
            seen = seen_with.get(literal, 0)
            if known & ~seen:
                width = min(width, 2 if seen else 1)
                seen_with[literal] = seen | known
        return width if known != self._start else 1
