"""What the window calls an engine's figures, and what they mean."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cassandra_gui.planning.messages import Progress, Sample
from planner.plurals import counted


class Series(NamedTuple):
    name: str
    meaning: str
    across: str
    """What the horizontal axis counts."""
    points: Sequence[tuple[float, float]]
    bound: Sequence[tuple[float, float]] = ()
    """A second line, which no plan can pass."""


_MEANINGS = {
    "plan-space": {
        "rank": ("Rank", "Steps so far, plus a guess at those to come"),
        "flaws": ("Flaws", "Open conditions and unsafe links left"),
        "frontier": ("Frontier", "Partial plans that wait to be refined"),
        "generated": ("Partial plans", "One for each way to repair a flaw"),
    },
    "belief": {
        "solved": ("Steps planned", "Flat while it is stuck on a branch"),
        "expanded": ("Beliefs", "Sets of possible worlds examined"),
        "reused": ("Paths closed", "Those that met the goal or a planned step"),
        "dead_ends": ("Dead ends", "Beliefs and steps shown to be of no use"),
        "open": ("Still to try", "Unfinished steps, and actions that wait"),
    },
}
_COUNTS = {
    "plan-space": {"generated": "partial plan", "dead_ends": "dead end", "flaws": "open flaw"},
    "belief": {"expanded": "belief", "dead_ends": "dead end"},
}
_MOST_POINTS = 300


def number(value: float) -> str:
    if not math.isfinite(value):
        return "–"
    return f"{value:,.0f}" if value >= 100 or value == int(value) else f"{value:.3g}"


def counts(progress: Progress) -> str:
    """The status bar's line during a search."""
    if progress.engine not in _COUNTS:
        return "Checking the given plan…"
    names, figures = _COUNTS[progress.engine], progress.figures
    parts = [counted(figures[key], name) for key, name in names.items() if key in figures]
    return f"{progress.engine.capitalize()} search: {', '.join(parts)}, {progress.elapsed:.1f} s"


def series(engine: str, samples: Sequence[Sample], costs: Sequence[tuple[float, float, float]]) -> list[Series]:
    """All that can be charted of one stage, the most telling first. `costs` are given for a stage that improves."""
    thinned, found = samples[:: -(1 + len(samples) // _MOST_POINTS)][::-1], list[Series]()

    def over_time(key: str, scale: float = 1) -> list[tuple[float, float]]:
        return [(sample.elapsed, scale * sample.figures[key]) for sample in thinned if key in sample.figures]

    if costs:
        now = max(samples[-1].elapsed, costs[-1][0])
        cost = _stairs([(seconds, cost) for seconds, _, cost in costs], now)
        meaning = "Best so far. Dashed: a bound on the best"
        found.append(Series("Mean cost", meaning, "seconds", cost, over_time("bound")))
        if costs[0][1] < 1:
            chance = _stairs([(seconds, 100 * chance) for seconds, chance, _ in costs], now)
            found.append(Series("Chance, in %", meaning, "seconds", chance, over_time("chance_bound", 100)))
    for key, (name, meaning) in _MEANINGS.get(engine, {}).items():
        if key in samples[-1].figures:
            points = [(sample.step, sample.figures.get(key, 0)) for sample in thinned]
            found.append(Series(name, meaning, "search steps", points))
    return found


def _stairs(changes: Sequence[tuple[float, float]], end: float) -> list[tuple[float, float]]:
    """A value holds until the next one comes."""
    ends = [*(seconds for seconds, _ in changes[1:]), end]
    return [(time, value) for (began, value), ended in zip(changes, ends, strict=True) for time in (began, ended)]
