"""What the window calls an engine's figures, and which of them it charts."""

import math

from cassandra_gui.planning.messages import Progress
from planner.plurals import counted

RATE = "rate"
CHARTS = {
    "plan-space": {"rank": "Best rank", "flaws": "Open flaws", "frontier": "Frontier", RATE: "Plans a second"},
    "belief": {"open": "Branches open", "solved": "Solved", "reused": "Reused", "dead_ends": "Dead ends"},
}
_COUNTS = {
    "plan-space": {"generated": "partial plan", "dead_ends": "dead end", "flaws": "open flaw"},
    "belief": {"expanded": "belief", "dead_ends": "dead end"},
}


def number(value: float) -> str:
    if not math.isfinite(value):
        return "–"
    return f"{value:,.0f}" if value >= 100 or value == int(value) else f"{value:.1f}"


def counts(progress: Progress) -> str:
    """The status bar's line during a search."""
    names = _COUNTS[progress.engine]
    parts = [counted(progress.figures[key], name) for key, name in names.items()]
    return f"{progress.engine.capitalize()} search: {', '.join(parts)}, {progress.elapsed:.1f} s"
