"""A key to the shapes and arrows that a picture uses."""

from collections.abc import Iterator

from planner.diagram import glyphs
from planner.diagram.arrows import arrow_shapes
from planner.diagram.drawing import ArrowKind, Figure
from planner.diagram.graph import Graph, arrows
from planner.diagram.shapes import Box, Curve, Shape, lines, moved, pointed, rounded, text, union

_SAMPLE = Box(0, -6.5, 24, 6.5)
_ARROWS: dict[ArrowKind, str] = {
    "branch": "branch",
    "link": "causal link",
    "order": "ordering alone",
    "threat": "threat to a link",
}
_NARROWEST = 330.0
_WIDEST = 900.0


def entries(graph: Graph) -> Iterator[tuple[str, tuple[Shape, ...]]]:
    steps = [graph.nodes[part]["step"] for part in graph if part.kind == "step"]
    kinds = {step.kind for step in steps} | {arrow.kind for _, _, arrow in arrows(graph)}
    action, middle = Curve(rounded(_SAMPLE, 4), "blue", "blue-tint"), _SAMPLE.centre
    if "action" in kinds:
        yield "action", (action,)
    if any(step.kind == "action" and step.senses for step in steps):
        yield "sensing action", (action, *glyphs.eye(middle, "blue"))
    if any(step.kind == "action" and step.sources for step in steps):
        yield "outcome", (Curve(rounded(Box(8, -5, 24, 5), 5), "orange", "paper", 0.6),)
    if "decision" in kinds:
        yield "decision", (Curve(pointed(_SAMPLE, 6), "orange", "orange-tint"),)
    if "goal" in kinds:
        yield "goal", (Curve(rounded(_SAMPLE, 7), "green", "green-tint"), *glyphs.tick(middle, "green"))
    if "failure" in kinds:
        yield "failure", (Curve(rounded(_SAMPLE, 0.5), "red", "red"), *glyphs.cross(middle, "paper"))
    for kind, words in _ARROWS.items():
        if kind in kinds:
            yield words, arrow_shapes(kind, lines(0, _SAMPLE.right), None, None)
    if "open" in kinds:
        yield "open condition", (Curve(rounded(_SAMPLE, 3), "red", "red-tint", 0.7), *glyphs.ring(middle, "red"))


def legend(graph: Graph, picture: Box) -> Figure:
    """Rows under the picture, centred on it."""
    width = min(max(picture.width, _NARROWEST), _WIDEST)
    shapes: list[Shape] = []
    at = 0j
    for words, sample in entries(graph):
        label = text(words, _SAMPLE.right + 6, 10, "muted")
        if at.real and at.real + label.box.right > width:
            at = complex(0, at.imag + 19)
        shapes += moved((*sample, label), at)
        at += label.box.right + 16
    box = union(shape.box for shape in shapes)
    shift = complex(picture.centre.real - box.centre.real, picture.bottom + 32)
    rule = Curve(lines(complex(box.left, -15), complex(box.right, -15)), "faint")
    return Figure(moved((rule, *shapes), shift), box.moved(shift))
