"""The view of a plan's scene: where it opens, and how it looks from far off."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen

from cassandra_gui import theme
from cassandra_gui.graph.camera import READABLE, Camera
from cassandra_gui.graph.painting import to_rect
from cassandra_gui.graph.scene import PlanScene
from planner.diagram.parts import step_part

_OPENING = 0.9
"""The zoom for a plan that cannot be read whole, and so opens at its start."""
_FAR, _MANY = 0.2, 400
"""Below this zoom, a drawing of so many figures is painted as a silhouette."""


class Canvas(Camera):
    def __init__(self, scene: PlanScene) -> None:
        super().__init__(scene)
        self.plan_scene = scene
        self._automatic = self.open_up

    def whole(self) -> QRectF:
        drawing = self.plan_scene.drawing
        return QRectF(0, 0, 1, 1) if drawing is None else to_rect(drawing.box)

    def open_up(self) -> None:
        """Shows the whole plan if it can then be read, and otherwise its start."""
        self._automatic = self.open_up
        whole, zoom = self.whole(), self._fitting_zoom()
        centre = whole.center()
        if zoom < READABLE * theme.scale():
            zoom, plan = _OPENING * theme.scale(), self.plan_scene.plan
            first = self.plan_scene.figure_of(step_part(plan.steps[0].id)) if plan and plan.steps else None
            start, half = to_rect(first.box).center() if first else whole.topLeft(), self._middle() / zoom
            if whole.width() > 2 * half.x():
                centre.setX(min(max(start.x(), whole.left() + half.x()), whole.right() - half.x()))
            if whole.height() > 2 * half.y():
                centre.setY(min(max(start.y(), whole.top() + half.y()), whole.bottom() - half.y()))
        self.pin(centre, self._middle(), zoom)

    def make_room(self) -> None:
        """For a plan that has grown out of view: moves as little as it can, and not at all if the user has."""
        if self._automatic is not None and not self.sight().adjusted(-9, -9, 9, 9).contains(self.whole()):
            zoom = self._fitting_zoom()
            if zoom >= READABLE * theme.scale():
                # Zooming out in strides leaves room for the next few steps.
                zoom = self.zoom if zoom >= self.zoom else max(0.9 * zoom, READABLE * theme.scale())
                self.pin(self.whole().center(), self._middle(), zoom)
            elif self.zoom > _OPENING * theme.scale():
                self.open_up()

    def paintEvent(self, event: QPaintEvent) -> None:
        scene = self.plan_scene
        if self.zoom > _FAR or len(scene.figure_items) < _MANY:
            super().paintEvent(event)
            return
        with QPainter(self.viewport()) as painter:
            painter.setTransform(self.viewportTransform())
            scene.silhouette.paint(painter)
            if (chosen := scene.figure_of(scene.selection)) is not None:
                painter.setPen(QPen(self.palette().highlight(), 2 / self.zoom))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                painter.drawRect(to_rect(chosen.box.grown(4 / self.zoom)))
