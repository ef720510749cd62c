"""Compares how many actions the default plan performs, on average, with a peer's plan.

    python -m benchmarks.runs means.csv

Each row of the table after its heading has a task's folder, relative to the table, and the peer's mean.
"""

import csv
import sys
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from statistics import geometric_mean

from planner import load_task, solve

MOST_OVERALL, MOST_ON_ONE = 0.95, 1.2


def main(words: Sequence[str] | None = None) -> int:
    parser = ArgumentParser("python -m benchmarks.runs", description=__doc__.partition("\n")[0])
    parser.add_argument("table", type=Path)
    parser.add_argument("--time-limit", type=float, default=30, metavar="SECONDS")
    chosen = parser.parse_args(words)
    with chosen.table.open(newline="", encoding="utf-8") as file:
        _, *rows = csv.reader(file)

    line = "{:<28} {:<11} {:>7} {:>8} {:>8} {:>6}".format
    print(line("task", "engine", "actions", "mean", "peer's", "ratio"))
    ratios = {}
    for name, theirs in rows:
        folder = chosen.table.parent / name
        task = load_task(folder / "domain.pddl", folder / "problem.pddl")
        plan = solve(task, time_limit=chosen.time_limit).plan
        if plan is None or "mean_cost" not in plan.figures:
            print(f"MISS {name}: no plan with a mean cost")
            return 1
        ours = plan.figures["mean_cost"]
        ratio = ratios[name] = ours / float(theirs)
        print(line(name, plan.engine, plan.count("action"), f"{ours:.2f}", theirs, f"{ratio:.2f}"), flush=True)
    overall, worst = geometric_mean(ratios.values()), max(ratios, key=ratios.__getitem__)
    checks = {
        f"geometric mean of the ratios: {overall:.3f}": overall <= MOST_OVERALL,
        f"greatest ratio: {ratios[worst]:.3f}, on {worst}": ratios[worst] <= MOST_ON_ONE,
    }
    for text, holds in checks.items():
        print(f"{'ok  ' if holds else 'MISS'} {text}")
    return 0 if all(checks.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
