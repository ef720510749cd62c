"""Redraws the gallery's pictures: `python -m cassandra_gui.gallery [NAME...]`."""

import sys

from cassandra_gui.gallery.catalogue import Example, examples
from planner import load_task, solve
from planner.diagram.artist import Artist
from planner.diagram.drawing import View
from planner.diagram.formats.svg import to_svg
from planner.files import write_atomically

_CARD = (290, 120)


def picture(example: Example) -> str:
    """The plan that Run gives. Failing that, one that gives up where it must; or the best partial plan."""
    task = load_task(*example.files)
    result = solve(task)
    plan = result.plan or solve(task, allow_failure=True).plan or result.best
    if plan is None:
        raise SystemExit(f"{example.name} has no plan to draw")
    return to_svg(Artist(plan).draw(View("order", None, _CARD, opened="some")), example.title)


if __name__ == "__main__":
    for found in examples():
        if found.name in sys.argv[1:] or not sys.argv[1:]:
            write_atomically(found.picture, picture(found).encode())
