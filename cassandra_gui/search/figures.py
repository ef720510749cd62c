"""What the window calls an engine's figures, and which of them it charts."""

import math

from cassandra_gui.jobs.messages import Progress

RATE = "rate"
CHARTS = {
    "plan-space": {"rank": "Best rank", "flaws": "Open flaws", "frontier": "Frontier", RATE: "Plans a second"},
    "belief": {"open": "Branches open", "solved": "Solved", "reused": "Reused", "dead_ends": "Dead ends"},
}
_COUNTS = {
    "plan-space": {"generated": "partial plans", "expanded": "expanded", "flaws": "open flaws"},
    "belief": {"expanded": "beliefs expanded", "open": "branches open", "solved": "solved"},
}


def number(value: float) -> str:
    if not math.isfinite(value):
        return "–"
    return f"{value:,.0f}" if value >= 100 or value == int(value) else f"{value:.1f}"


def counts(progress: Progress) -> str:
    """The status bar's line during a search."""
    names = _COUNTS[progress.engine]
    parts = [f"{number(progress.figures.get(key, 0))} {name}" for key, name in names.items()]
    return f"{progress.engine.capitalize()} search: {', '.join(parts)}, {progress.elapsed:.1f} s"
