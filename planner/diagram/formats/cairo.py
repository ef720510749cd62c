"""A drawing as PNG or PDF, painted by the Cairo that comes with Graphviz, as the background of an empty graph."""

import math
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

import pygraphviz

from planner.diagram.colours import LIGHT, shade
from planner.diagram.drawing import Drawing
from planner.diagram.lettering import FAMILIES
from planner.diagram.shapes import DASHES, Box, Curve, Point, Shape, rest_of

_UNSEEN = "#ffffff00"
_LONGEST_SIDE = 32_000  # Cairo's limit.
_MOST_PIXELS = 120_000_000
_LONGEST_PAGE = 14_400  # PDF's limit.


def to_png(drawing: Drawing, scale: float) -> bytes:
    box = drawing.box
    most = min(_LONGEST_SIDE / max(box.width, box.height), math.sqrt(_MOST_PIXELS / (box.width * box.height)))
    if scale > most:
        raise ValueError(
            f"a PNG of {box.width * scale:,.0f} by {box.height * scale:,.0f} pixels is too large;"
            f" choose a scale of at most {0.95 * most:.2g}, one contingency, or SVG"
        )
    if scale * min(box.width, box.height) < 1:
        raise ValueError(f"at a scale of {scale:g} the picture would be less than a pixel high or wide")
    return _paint(drawing, "png", scale)


def to_pdf(drawing: Drawing) -> bytes:
    return _paint(drawing, "pdf", min(1.0, _LONGEST_PAGE / max(drawing.box.width, drawing.box.height)))


def _paint(drawing: Drawing, kind: str, scale: float) -> bytes:
    box = drawing.box
    operations = (op for figure in drawing.figures for s in figure.shapes for op in _operations(s, figure.faded, box))
    graph = pygraphviz.AGraph()
    try:
        graph.graph_attr.update(
            _background=" ".join(operations),
            bb=f"0,0,{box.width},{box.height}",
            viewport=f"{box.width * scale},{box.height * scale},{scale},{box.width / 2},{box.height / 2}",
            dpi=72,
            pad=0,
            margin=0,
        )
        with _hushed():
            return bytes(graph.draw(format=kind, prog="nop2"))
    finally:
        graph.close()


@contextmanager
def _hushed() -> Iterator[None]:
    """Graphviz's own Fontconfig is older than most systems' font settings, and complains of them on standard error."""
    with warnings.catch_warnings(), open(os.devnull, "wb") as nowhere:
        warnings.simplefilter("ignore", RuntimeWarning)
        if sys.platform != "linux":
            yield
            return
        kept = os.dup(2)
        os.dup2(nowhere.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(kept, 2)
            os.close(kept)


def _operations(shape: Shape, faded: bool, box: Box) -> Iterator[str]:
    """In Graphviz's xdot language."""

    def place(point: Point) -> str:
        return f"{point.real - box.left:.2f} {box.bottom - point.imag:.2f}"

    if isinstance(shape, Curve):
        pen = _counted(shade(LIGHT, shape.stroke, faded) if shape.stroke else _UNSEEN)
        points = f"{len(shape.points)} {' '.join(map(place, shape.points))}"
        yield f"S {_counted(f'setlinewidth({shape.width})')} c {_counted(_UNSEEN) if shape.dashed else pen}"
        yield f"C {_counted(shade(LIGHT, shape.fill, faded))} b {points}" if shape.fill else f"B {points}"
        if shape.dashed:
            yield f"c {pen}"
            yield from (f"L 2 {place(start)} {place(end)}" for start, end in _dashes(shape))
    else:
        font = ",".join(FAMILIES) + (", Bold" if shape.bold else ",")
        yield f"c {_counted(shade(LIGHT, shape.colour, faded))} F {shape.size} {_counted(font)}"
        yield f"T {place(shape.at + shape.width / 2)} 0 {shape.width:.2f} {_counted(shape.text)}"


def _dashes(curve: Curve) -> Iterator[tuple[Point, Point]]:
    """Graphviz's own dashes are too long for a short arrow."""
    mark, inked = curve.points[0], True
    for first in range(0, len(curve.points) - 3, 3):
        piece = curve.points[first : first + 4]
        count = 1 + round(2 * sum(abs(end - start) for start, end in pairwise(piece)))
        for number in range(1, count + 1):
            if abs((point := rest_of(piece, number / count)[0]) - mark) >= DASHES[not inked] - 0.25:
                if inked:
                    yield mark, point
                mark, inked = point, not inked
    if inked:
        yield mark, curve.points[-1]


def _counted(text: str) -> str:
    return f"{len(text.encode())} -{text}"
