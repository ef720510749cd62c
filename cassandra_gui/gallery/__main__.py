"""Redraws the gallery's pictures: `python -m cassandra_gui.gallery [NAME...]`."""

import sys
from dataclasses import replace

from cassandra_gui.gallery.catalogue import Example, examples
from planner import load_task, solve
from planner.diagram.artist import Artist
from planner.diagram.drawing import Drawing, View
from planner.diagram.formats.svg import to_svg
from planner.diagram.shapes import union
from planner.files import write_atomically

_CARD = (290, 120)
_SMALLEST = 0.26
"""Of a plan that would be smaller than this, a card shows only the beginning."""


def picture(example: Example) -> str:
    """The plan that Run gives. Failing that, one that gives up where it must; or the best partial plan."""
    task = load_task(*example.files)
    result = solve(task, loops=True)
    plan = result.plan or solve(task, allow_failure=True).plan or result.best
    if plan is None:
        raise SystemExit(f"{example.name} has no plan to draw")
    drawing = Artist(plan).draw(View("order", None, _CARD, opened="some"))
    if min(_CARD[0] / drawing.box.width, _CARD[1] / drawing.box.height) < _SMALLEST:
        drawing = _beginning(Artist(plan).draw(View("order", "across", opened="some")))
    return to_svg(drawing, example.title)


def _beginning(drawing: Drawing) -> Drawing:
    right = drawing.box.left + 0.75 * _CARD[0] / _SMALLEST
    figures = tuple(figure for figure in drawing.figures if figure.box.left < right)
    return replace(drawing, figures=figures, box=union(f.box for f in figures).grown(10)._replace(right=right))


if __name__ == "__main__":
    for found in examples():
        if found.name in sys.argv[1:] or not sys.argv[1:]:
            write_atomically(found.picture, picture(found).encode())
