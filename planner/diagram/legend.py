"""A key to the shapes and arrows that a picture uses."""

from collections.abc import Iterator, Sequence

from planner.diagram import glyphs
from planner.diagram.arrows import arrow_shapes
from planner.diagram.drawing import ArrowKind, Figure
from planner.diagram.shapes import Box, Curve, Shape, lines, moved, pointed, rounded, text, union
from planner.plan.plan import Step

_SAMPLE = Box(0, -6.5, 24, 6.5)
_ARROWS: dict[ArrowKind, str] = {
    "branch": "branch",
    "next": "next step",
    "again": "way back",
    "link": "causal link",
    "order": "ordering alone",
    "threat": "threat to a link",
}
_NARROWEST = 300.0
_WIDEST = 900.0


def entries(steps: Sequence[Step], figures: Sequence[Figure], chips: bool) -> Iterator[tuple[str, tuple[Shape, ...]]]:
    kinds = {step.kind for step in steps if step.kind != "again"} | {f.joint.kind for f in figures if f.joint}
    action, middle = Curve(rounded(_SAMPLE, 4), "blue", "blue-tint"), _SAMPLE.centre
    if "action" in kinds:
        yield "action", (action,)
    if any(step.kind == "action" and step.senses for step in steps):
        yield "sensing action", (action, *glyphs.eye(middle, "blue"))
    if chips and any(step.kind == "action" and step.sources for step in steps):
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


def legend(steps: Sequence[Step], figures: Sequence[Figure], chips: bool) -> Figure:
    """Rows under the figures, centred on them. `chips` says whether actions show their outcomes."""
    picture = union(figure.box for figure in figures)
    width = min(max(picture.width, _NARROWEST), _WIDEST)
    shapes: list[Shape] = []
    at = 0j
    for words, sample in entries(steps, figures, chips):
        label = text(words, _SAMPLE.right + 6, 10, "muted")
        if at.real and at.real + label.box.right > width:
            at = complex(0, at.imag + 19)
        shapes += moved((*sample, label), at)
        at += label.box.right + 16
    box = union(shape.box for shape in shapes)
    shift = complex(picture.centre.real - box.centre.real, picture.bottom + 32)
    rule = Curve(lines(complex(box.left, -15), complex(box.right, -15)), "faint")
    return Figure(moved((rule, *shapes), shift), box.moved(shift))
