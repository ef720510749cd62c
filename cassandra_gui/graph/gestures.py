"""What the user does to a drawing: dragging a node aside, and carrying a step or a branch's end to another place."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, QRectF, Signal
from PySide6.QtGui import QPainter

from cassandra_gui.graph.painting import Sketch, to_point
from cassandra_gui.graph.scene import PlanScene
from planner.diagram import marks
from planner.diagram.arrangement import dragged
from planner.diagram.drawing import Branch, Figure
from planner.diagram.flows import ENDS, Flows, distance
from planner.diagram.shapes import Point, Shape

_REACH = 7.0
"""How near to an arrow a step must be dropped. It is half a line, so that a box has no place between two seams."""


@dataclass
class Carry:
    """A step on its way to an arrow, or else an arrow on its way to a step."""

    figure: Figure
    flow: Branch | None
    targets: dict[Figure, Point]
    target: Figure | None = None
    at: Point | None = None


class Gestures(QObject):
    inserted = Signal(object)
    moved = Signal(str, object)
    rejoined = Signal(object, str)
    nudged = Signal(str, object)
    """A node, and how far it has gone."""

    def __init__(self, scene: PlanScene) -> None:
        super().__init__(scene)
        self.editable = False
        self.carry: Carry | None = None
        self._scene = scene
        self._held: Figure | None = None
        self._origin = 0j
        self._pointer: Point | None = None
        self._hovered: list[Figure] = []
        scene.replaced.connect(self._forget)

    @property
    def flows(self) -> Flows | None:
        return self._scene.flows if self.editable else None

    @property
    def active(self) -> bool:
        return self.carry is not None or self._held is not None

    def set_editable(self, editable: bool) -> None:
        if editable != self.editable:
            self.editable = editable
            self.cancel()

    def handle_at(self, point: Point) -> Figure | None:
        """The arrow whose + is there."""
        if (flows := self.flows) is None:
            return None
        near = (figure for figure in self._scene.figures_near(to_point(point), marks.HANDLE) if flows.is_arrow(figure))
        return next((arrow for arrow in near if abs(flows.handle(arrow) - point) <= marks.HANDLE), None)

    def hover(self, point: Point | None) -> None:
        if self.carry is not None and point is not None:
            self._aim(self.carry, point)
        elif (flows := self.flows) is not None:
            near = [] if point is None else self._scene.figures_near(to_point(point), _REACH)
            self._pointer = point
            self._hovered = [arrow for figure in near for arrow in flows.around(figure)]
            self._scene.update()

    def pick_up(self, figure: Figure, as_arrow: bool = False) -> bool:
        """An action goes to an arrow. An end, or any arrow, goes to a step. Says whether it has anywhere to go."""
        if (flows := self.flows) is None:
            return False
        if flows.kind_of(figure) == "action" and not as_arrow:
            carry = Carry(figure, None, {arrow: flows.handle(arrow) for arrow in flows.places_for(figure.ends[0])})
        elif (as_arrow or flows.kind_of(figure) in ENDS) and (flow := flows.flow_of(figure)):
            carry = Carry(figure, flow, {step: step.middle for step in flows.targets_for(flow)})
        else:
            return False
        self.carry = carry if carry.targets else None
        self._scene.update()
        return self.carry is not None

    def grab(self, point: Point) -> bool:
        """Begins a drag, if there is something there to drag."""
        if self._scene.filling:
            return False
        arrow, figure = self.handle_at(point), self._scene.figure_at(to_point(point))
        if arrow is not None:
            return self.pick_up(arrow, as_arrow=True)
        if figure is None or figure.arrow or not figure.node:
            return False
        self._held, self._origin = figure, point
        self.pick_up(figure)
        return True

    def drag(self, point: Point) -> None:
        """Over a target the node goes back to its place, since it is then the plan that will change."""
        if self.carry is not None:
            self._aim(self.carry, point)
        if self._held is not None and (drawing := self._scene.drawing) is not None:
            offsets = {} if self._editing(point) else {self._held.node: point - self._origin}
            self._scene.preview(dragged(drawing, offsets))
            if offsets and self.carry is not None:
                self.carry.at = None

    def release(self, point: Point) -> None:
        self.drag(point)
        if self._held is not None and not self._editing(point):
            node, self._held, self.carry = self._held.node, None, None
            self.nudged.emit(node, point - self._origin)
        else:
            self.drop()

    def drop(self) -> None:
        carry = self.carry
        self.cancel()
        if carry is not None and carry.target is not None:
            if carry.flow is None:
                self.moved.emit(carry.figure.ends[0], carry.target.flow)
            else:
                self.rejoined.emit(carry.flow, carry.target.ends[0])

    def cancel(self) -> None:
        if self._held is not None and self._scene.drawing is not None:
            self._scene.preview(self._scene.drawing)
        self._forget()

    def paint(self, painter: QPainter, sight: QRectF) -> None:
        if (flows := self.flows) is None:
            return
        shapes: list[Shape] = []
        if (carry := self.carry) is None:
            chosen = self._scene.figure_of(self._scene.selection)
            arrows = (
                [] if self._held else [*flows.unfinished, *self._hovered, *(flows.around(chosen) if chosen else ())]
            )
            for at in dict.fromkeys(map(flows.handle, arrows)):
                shapes += marks.handle(at, self._pointer is not None and abs(at - self._pointer) <= marks.HANDLE)
        else:
            shapes += self._carried(carry, flows, sight)
        Sketch(shapes).paint(painter)

    def _carried(self, carry: Carry, flows: Flows, sight: QRectF) -> list[Shape]:
        shapes: list[Shape] = []
        if carry.flow is None:
            for at in (at for at in carry.targets.values() if sight.contains(to_point(at))):
                shapes += marks.socket(at)
        end = carry.at if carry.target is None else carry.targets[carry.target]
        if end is not None:
            shapes.append(marks.tether(flows.handle(carry.figure) if carry.figure.arrow else carry.figure.middle, end))
        if carry.target is not None and end is not None:
            shapes += (*marks.outlined(carry.target, "accent"), *marks.handle(end, True) * (carry.flow is None))
        return shapes

    def _aim(self, carry: Carry, point: Point) -> None:
        """It looks at the drawing, not at the scene, where the dragged node may have taken its arrows along."""
        gaps = {
            f: gap for f in carry.targets if f.box.grown(_REACH).holds(point) and (gap := distance(f, point)) <= _REACH
        }
        carry.at = point
        carry.target = min(gaps, key=lambda f: (round(gaps[f]), abs(carry.targets[f] - point)), default=None)
        self._scene.update()

    def _editing(self, point: Point) -> bool:
        carry, drawing = self.carry, self._scene.drawing
        if carry is None or drawing is None:
            return False
        # A line that is dragged within its box is being put in order, though it has yet to reach a seam.
        lines = [f for f in drawing.figures if f.node == carry.figure.node and f.parts and marks.is_line(f)]
        return carry.target is not None or (len(lines) > 1 and any(line.box.holds(point) for line in lines))

    def _forget(self) -> None:
        self._held, self.carry, self._hovered, self._pointer = None, None, [], None
        self._scene.update()
