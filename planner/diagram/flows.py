"""The arrows of a drawing along which control passes. They are what an edit points at."""

import math
from collections import defaultdict
from itertools import pairwise

from planner.diagram.drawing import Branch, Drawing, Figure
from planner.diagram.shapes import Curve, Point, rest_of
from planner.plan.plan import Plan

ENDS = ("goal", "failure", "again")

_CLEAR = 6.5
"""How far a handle stands from the box or the answer that its wire leaves."""
_STRIDE = 1.5


class Flows:
    """A flow is the step that an arrow leaves, with its branch or ""."""

    def __init__(self, plan: Plan, drawing: Drawing) -> None:
        self._drawing = drawing
        self.kinds = {step.id: step.kind for step in plan.steps}
        self.arrows = [figure for figure in drawing.figures if self.is_arrow(figure)]
        flawed = {flaw.step for flaw in plan.open_conditions if self.kinds[flaw.step] == "goal"}
        self.unfinished = [arrow for arrow in self.arrows if arrow.ends and arrow.ends[-1] in flawed]
        """The arrows into a goal that is not yet reached."""
        self._answers = {(f.joint, f.parts): f for f in drawing.figures if f.joint and not f.arrow}
        self._at: dict[str, list[Figure]] = defaultdict(list)
        for arrow in self.arrows:
            for name in dict.fromkeys(arrow.ends):
                self._at[name].append(arrow)

    def is_arrow(self, figure: Figure) -> bool:
        """Of an arrow with words in its middle, only the half with the head counts."""
        if figure.flow is None or not figure.parts or (figure.joint and not figure.joint.tipped):
            return False
        kind = self.kinds.get(figure.flow[0])
        asks = kind == "decision" and self._drawing.view == "links"
        return bool(figure.flow[1]) if asks else kind is not None and kind not in ENDS

    def kind_of(self, figure: Figure | None) -> str:
        """Of the step that a figure is, or else ""."""
        part = figure.parts[0] if figure and figure.parts else None
        return self.kinds[part.step] if part and part.kind == "step" else ""

    def around(self, figure: Figure) -> list[Figure]:
        """The arrows that enter or leave this copy of a step; or that carry this branch, link or ordering."""
        if not figure.parts or not figure.ends:
            return []
        part = figure.parts[0]
        if part.kind != "step":
            own = (arrow for arrow in self._at[figure.ends[0]] if part in arrow.parts)
            return [arrow for arrow in own if figure.joint is None or arrow.joint == figure.joint]
        return [a for a in self._at[part.step] if figure.node == a.node or (a.joint and figure.node in a.joint[:2])]

    def flow_of(self, figure: Figure) -> Branch | None:
        """An arrow's own, the one that leaves a step, or the one into an end. None unless there is just one."""
        arrows, kind = self.around(figure), self.kind_of(figure)
        if kind:
            arrows = [arrow for arrow in arrows if (arrow.ends[0] == figure.ends[0]) != (kind in ENDS)]
        flows = {arrow.flow for arrow in arrows}
        if not flows and kind in ("start", "action"):
            # The link view draws no arrow for an order that a longer path implies, or into folded steps.
            return figure.ends[0], ""
        return flows.pop() if len(flows) == 1 else None

    def arrow_for(self, flow: Branch) -> Figure | None:
        return next((arrow for arrow in self._at[flow[0]] if arrow.flow == flow), None)

    def places_for(self, name: str) -> list[Figure]:
        """The arrows to which a step could move: all but those on which it stands."""
        own = {arrow.flow for arrow in self._at[name]}
        return [arrow for arrow in self.arrows if arrow.flow not in own]

    def targets_for(self, flow: Branch) -> list[Figure]:
        """The steps to which an arrow could lead instead."""
        now = {arrow.ends[-1] for arrow in self._at[flow[0]] if arrow.flow == flow}
        steps = (figure for figure in self._drawing.figures if self.kind_of(figure) in ("action", "decision"))
        return [figure for figure in steps if figure.ends[0] not in now]

    def handle(self, arrow: Figure) -> Point:
        """Wires in a flowchart merge, so a handle stands where its wire is still alone."""
        line = arrow.shapes[0]
        if self._drawing.view == "links" or not isinstance(line, Curve):
            return arrow.middle
        if arrow.joint is None:
            return line.points[-1]
        points, answer = _samples(line), self._answers.get((arrow.joint, arrow.parts))
        covered = [number for number, point in enumerate(points) if answer and answer.box.holds(point)]
        start = max(covered, default=0)
        return next((point for point in points[start:] if abs(point - points[start]) >= _CLEAR), points[-1])


def distance(figure: Figure, point: Point) -> float:
    """From an arrow's line. Anything else is hit or missed."""
    line = figure.shapes[0]
    if figure.arrow and isinstance(line, Curve):
        return min(abs(sample - point) for sample in _samples(line))
    return 0.0 if figure.box.holds(point) else math.inf


def _samples(line: Curve) -> list[Point]:
    points = []
    for start, end in pairwise(range(0, len(line.points), 3)):
        piece = line.points[start : end + 1]
        count = max(1, round(abs(piece[3] - piece[0]) / _STRIDE))
        points += [rest_of(piece, number / count)[0] for number in range(count)]
    return [*points, line.points[-1]]
