"""Draws a plan in either view: chooses what to show, has it laid out, and marks a contingency and what is new."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from planner.diagram import glyphs, pages
from planner.diagram.arrangement import dragged, pinned
from planner.diagram.arranging import arrange
from planner.diagram.branches import Branches
from planner.diagram.cards import WORDS
from planner.diagram.drawing import MARGIN, Branch, Direction, Drawing, Figure, View, ViewName
from planner.diagram.flowchart.blocks import Block, blocks_of, fade
from planner.diagram.flowchart.wrapping import Wrapper
from planner.diagram.graph import Graph, fitting_detail, plan_graph
from planner.diagram.legend import legend
from planner.diagram.lettering import wrap
from planner.diagram.parts import Part
from planner.diagram.shapes import Box, Curve, text, union
from planner.plan.contingency import Contingency
from planner.plan.machine import AmbiguousLoop, State, machine_of
from planner.plan.plan import Plan

_TAGS = {
    "must": ("must", "ink", True),
    "must-not": ("must not", "muted", False),
    "need-not": ("need not", "purple", False),
}
_TRY_BOTH_WAYS = 120
_WIDE = 2.4
_FEW = 16
"""A plan of more steps than this opens as a flowchart."""
_CAPTION, _LEGEND = 40j, 90j
"""The room that they may take on a page."""


class Artist:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.branches = Branches(plan)
        self.trouble = ""
        """Why there was no flowchart, if one was asked for."""

    @cached_property
    def _states(self) -> list[State]:
        """Empty if the plan has no flowchart, because a way back leads to no one place."""
        try:
            return machine_of(self.plan)
        except AmbiguousLoop as error:
            self.trouble = str(error)
            return []

    def view_name(self, view: View) -> ViewName:
        # A partial plan of plan-space search is about its links, whatever its size.
        refining = self.plan.status == "incomplete" and any(step.added is not None for step in self.plan.steps)
        large = len(self.plan.steps) > _FEW and not refining
        wanted = view.name or ("flowchart" if large else "links")
        return wanted if wanted == "links" or self._states else "links"

    def contingency(self, view: View) -> Contingency:
        return Contingency(self.plan, view.contingency, self.branches.order)

    def graph(self, view: View) -> Graph:
        return plan_graph(self.branches, view.detail or fitting_detail(self.branches), self.branches.opened(view))

    def blocks(self, opened: frozenset[Branch], chosen: Contingency | None = None) -> list[Block]:
        blocks = blocks_of(self._states, self.branches, opened)
        if chosen is not None:
            fade(blocks, chosen.branches)
        return blocks

    def draw(self, view: View, new: frozenset[Part] = frozenset(), caption: str = "") -> Drawing:
        name = self.view_name(view)
        arrangement = self.plan.arrangement if view.arrangement is None else view.arrangement
        view, offsets = pinned(replace(view, name=name), name, arrangement)
        chosen = self.contingency(view) if view.contingency else None
        ways = chosen.branches if chosen else {}
        opened = self.branches.opened(view, [(step, min(ways[step])) for step in ways if len(ways[step]) == 1])
        detail = view.detail or fitting_detail(self.branches)
        if name == "flowchart":
            direction, figures = self._wrapper(opened, chosen).to_fit(complex(*view.room), view.direction)
        else:
            direction, figures = self._arranged(plan_graph(self.branches, detail, opened), view)
        hidden = len(self.plan.steps) - len(self.branches.visible(opened))
        box = union(figure.box for figure in figures)
        drawing = dragged(Drawing(tuple(figures), box, detail, direction, opened, hidden, name, view.room), offsets)
        return self._finished(drawing, view, chosen, new, caption)

    def sheets(self, view: View, page: pages.Page | None, caption: str = "") -> pages.Sheets:
        """On one page if it can be read there, and otherwise on several, where it is tidy again."""
        if page is None:
            return pages.sheets_of(self.draw(view, caption=caption), None)
        extras = _CAPTION * bool(caption) + _LEGEND * view.legend
        room = (page.room - extras) * WORDS / page.largest
        view = replace(view, room=(room.real, room.imag))
        drawing = self.draw(view, caption=caption)
        if not pages.fits(drawing, page) and (view.arrangement or self.plan.arrangement):
            view = replace(view, arrangement={})
            drawing = self.draw(view, caption=caption)
        if pages.fits(drawing, page):
            return pages.sheets_of(drawing, page)
        room = pages.readable_room(drawing, page) - extras
        chosen = self.contingency(view) if view.contingency else None
        if drawing.view == "flowchart":
            paged = self._wrapper(drawing.opened, chosen).in_pages(room, view.direction)
            parts = [replace(drawing, figures=tuple(figures)) for figures in paged]
        else:
            bare = replace(view, legend=False, direction=drawing.direction)
            parts, chosen = pages.tiles(self.draw(bare), room), None
        parts = [self._finished(part, view, chosen, frozenset(), caption) for part in parts]
        return pages.on_pages(parts, page, pages.text_size(drawing))

    def _wrapper(self, opened: frozenset[Branch], chosen: Contingency | None) -> Wrapper:
        return Wrapper(self.blocks(opened, chosen), {flaw.step for flaw in self.plan.open_conditions})

    def _finished(
        self, drawing: Drawing, view: View, chosen: Contingency | None, new: frozenset[Part], caption: str
    ) -> Drawing:
        figures = self._stated(drawing.figures) if drawing.view == "flowchart" else list(drawing.figures)
        if chosen is not None:
            figures = [marked for figure in figures for marked in self._classed(figure, chosen, drawing.view)]
            if drawing.view == "links":
                figures.sort(key=lambda figure: (not figure.arrow, not figure.parts, not figure.faded))
        if drawing.view == "links":
            figures = _picked_out(figures, new)
        extras = [_caption(caption, union(figure.box for figure in figures))] if caption else []
        if view.legend:
            shown = {part.step for figure in figures for part in figure.parts if part.kind == "step"}
            extras.append(legend([s for s in self.plan.steps if s.id in shown], figures, drawing.view == "links"))
        figures += extras
        return replace(drawing, figures=tuple(figures), box=union(figure.box for figure in figures).grown(MARGIN))

    def _stated(self, figures: Sequence[Figure]) -> list[Figure]:
        """A flowchart has a start and a goal even where the plan states none. Those cannot be pointed at."""
        known = self.branches.steps.keys()
        return [f if all(end in known for end in f.ends) else f._replace(parts=(), ends=()) for f in figures]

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

    def _classed(self, figure: Figure, chosen: Contingency, name: ViewName) -> Iterator[Figure]:
        """A flowchart shows the path that is taken, and has no room for a tag on every line."""
        if not figure.parts:
            yield figure
            return
        part = figure.parts[0]
        faded = figure.faded or any(chosen.needs[step] == "must-not" for step in figure.ends)
        if part.kind in ("branch", "fold"):
            faded = faded or part.other not in chosen.branches.get(part.step, ())
        outline, need = figure.shapes[0], chosen.needs.get(part.step, "")
        tagged = part.kind == "step" and self.branches.steps[part.step].kind in ("action", "decision")
        if tagged and name == "links" and need in _TAGS and isinstance(outline, Curve):
            outline = outline._replace(width=1.8 if need == "must" else 1.1, dashed=need == "need-not")
            # A figure of its own, so that it does not fade with its step.
            tag = glyphs.tag(figure.box, *_TAGS[need])
            yield Figure(tag, tag[0].box, ends=figure.ends, node=figure.node)
        yield figure._replace(shapes=(outline, *figure.shapes[1:]), faded=faded)


def _fit(figures: list[Figure], room: tuple[float, float]) -> float:
    box = union(figure.box for figure in figures).grown(MARGIN)
    return min(room[0] / box.width, room[1] / box.height)


def _picked_out(figures: list[Figure], new: frozenset[Part]) -> list[Figure]:
    """Conditions touch one another, so their halos go under them all."""
    marked: list[Figure] = []
    halos: list[Figure] = []
    for figure in figures:
        if new.intersection(figure.parts):
            halo = glyphs.halo(figure.shapes[0], "glow")
            if not figure.arrow and figure.parts[0].kind in ("open", "link"):
                halos.append(Figure(halo, figure.box, ends=figure.ends, faded=figure.faded, node=figure.node))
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
