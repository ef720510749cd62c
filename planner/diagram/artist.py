"""Draws a plan: chooses what to show, has it laid out, and marks a contingency and what is new."""

from collections.abc import Iterator
from dataclasses import replace

from planner.diagram import glyphs
from planner.diagram.arranging import arrange
from planner.diagram.branches import Branches
from planner.diagram.drawing import Direction, Drawing, Figure, View
from planner.diagram.graph import Graph, fitting_detail, plan_graph
from planner.diagram.legend import legend
from planner.diagram.lettering import wrap
from planner.diagram.parts import Part
from planner.diagram.shapes import Box, Curve, text, union
from planner.plan.contingency import Contingency
from planner.plan.plan import Plan

_MARGIN = 10.0
_TAGS = {
    "must": ("must", "ink", True),
    "must-not": ("must not", "muted", False),
    "need-not": ("need not", "purple", False),
}
_TRY_BOTH_WAYS = 120
_WIDE = 2.4


class Artist:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.branches = Branches(plan)

    def contingency(self, view: View) -> Contingency:
        return Contingency(self.plan, view.contingency, self.branches.order)

    def graph(self, view: View) -> Graph:
        return plan_graph(self.branches, view.detail or fitting_detail(self.branches), self.branches.opened(view))

    def draw(self, view: View, new: frozenset[Part] = frozenset(), caption: str = "") -> Drawing:
        chosen = self.contingency(view) if view.contingency else None
        ways = chosen.branches if chosen else {}
        opened = self.branches.opened(view, [(name, min(ways[name])) for name in ways if len(ways[name]) == 1])
        detail = view.detail or fitting_detail(self.branches)
        graph = plan_graph(self.branches, detail, opened)
        direction, figures = self._arranged(graph, view)
        if chosen is not None:
            figures = [marked for figure in figures for marked in self._classed(figure, chosen)]
            figures.sort(key=lambda figure: (not figure.arrow, not figure.parts, not figure.faded))
        figures = _picked_out(figures, new)
        box = union(figure.box for figure in figures)
        if caption:
            figures.append(_caption(caption, box))
        if view.legend:
            figures.append(legend(graph, box))
        hidden = len(self.plan.steps) - sum(part.kind == "step" for part in graph)
        return Drawing(tuple(figures), union(f.box for f in figures).grown(_MARGIN), detail, direction, opened, hidden)

    def _arranged(self, graph: Graph, view: View) -> tuple[Direction, list[Figure]]:
        if view.direction is None and self.plan.status == "incomplete":
            # It will grow, and its flaws take far more room side by side than one under another.
            view = replace(view, direction="across" if view.room[0] > _WIDE * view.room[1] else "down")
        direction = view.direction or ("across" if len(graph) <= _TRY_BOTH_WAYS else "down")
        figures = arrange(graph, self.plan.sources, direction)
        if view.direction is None and direction == "across" and (fit := _fit(figures, view.room)) < 1:
            upright = arrange(graph, self.plan.sources, "down")
            if _fit(upright, view.room) > 1.08 * fit:
                return "down", upright
        return direction, figures

    def _classed(self, figure: Figure, chosen: Contingency) -> Iterator[Figure]:
        part = figure.parts[0]
        faded = any(chosen.needs[name] == "must-not" for name in figure.ends)
        if part.kind in ("branch", "fold"):
            faded = faded or part.other not in chosen.branches.get(part.step, ())
        outline, need = figure.shapes[0], chosen.needs.get(part.step, "")
        tagged = part.kind == "step" and self.branches.steps[part.step].kind in ("action", "decision")
        if tagged and need in _TAGS and isinstance(outline, Curve):
            outline = outline._replace(width=1.8 if need == "must" else 1.1, dashed=need == "need-not")
            # A figure of its own, so that it does not fade with its step.
            tag = glyphs.tag(figure.box, *_TAGS[need])
            yield Figure(tag, tag[0].box, ends=figure.ends)
        yield figure._replace(shapes=(outline, *figure.shapes[1:]), faded=faded)


def _fit(figures: list[Figure], room: tuple[float, float]) -> float:
    box = union(figure.box for figure in figures).grown(_MARGIN)
    return min(room[0] / box.width, room[1] / box.height)


def _picked_out(figures: list[Figure], new: frozenset[Part]) -> list[Figure]:
    """Conditions touch one another, so their halos go under them all."""
    marked: list[Figure] = []
    halos: list[Figure] = []
    for figure in figures:
        if new.intersection(figure.parts):
            halo = glyphs.halo(figure.shapes[0], "glow")
            if not figure.arrow and figure.parts[0].kind in ("open", "link"):
                halos.append(Figure(halo, figure.box, ends=figure.ends, faded=figure.faded))
            else:
                tag = glyphs.tag(figure.box, "new", "teal") if figure.parts[0].kind == "step" else ()
                figure = figure._replace(shapes=(*halo, *figure.shapes, *tag))
        marked.append(figure)
    arrows = sum(figure.arrow for figure in marked)
    return [*marked[:arrows], *halos, *marked[arrows:]]


def _caption(words: str, picture: Box) -> Figure:
    rows = wrap(words, max(picture.width, 300), 11)
    top = complex(picture.left, picture.top - 8 - 14 * len(rows))
    shapes = tuple(text(row, top + 14j * number, 11, "muted") for number, row in enumerate(rows))
    return Figure(shapes, union(shape.box for shape in shapes))
