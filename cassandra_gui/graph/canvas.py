"""The view of the scene: zooming, panning, fitting and holding still."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QInputDevice,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QFrame, QGraphicsView

from cassandra_gui.graph.painting import to_rect
from cassandra_gui.graph.scene import PlanScene
from planner.diagram.parts import step_part

_SMALLEST, _LARGEST = 0.005, 4.0
_LARGEST_FIT = 1.35
_READABLE = 0.6
"""A plan that would have to be smaller than this to fit opens at its start instead."""
_OPENING = 0.9
_FAR, _MANY = 0.2, 400
"""Below this zoom, a drawing of so many figures is painted as a silhouette."""
_ROOM = 1e6


class Canvas(QGraphicsView):
    moved = Signal()

    def __init__(self, scene: PlanScene) -> None:
        super().__init__(scene)
        self.plan_scene = scene
        self._automatic: Callable[[], None] | None = self.open_up
        """How to place the picture when the view is resized, until the user moves it."""
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.NoAnchor)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        # Far larger than any drawing, so that Qt never moves the picture to keep it in bounds.
        self.setSceneRect(-_ROOM, -_ROOM, 4 * _ROOM, 2 * _ROOM)
        self.setAcceptDrops(False)

    @property
    def zoom(self) -> float:
        return self.transform().m11()

    def sight(self) -> QRectF:
        """The part of the scene that is in view."""
        return self.viewportTransform().inverted()[0].mapRect(QRectF(self.viewport().rect()))

    def on_screen(self, point: QPointF) -> QPointF:
        return self.viewportTransform().map(point)

    def pin(self, point: QPointF, screen: QPointF, zoom: float | None = None) -> None:
        """Puts a point of the scene at a point of the viewport."""
        zoom = self.zoom if zoom is None else zoom
        self.setTransform(QTransform.fromScale(zoom, zoom))
        self.horizontalScrollBar().setValue(round(point.x() * zoom - screen.x()))
        self.verticalScrollBar().setValue(round(point.y() * zoom - screen.y()))
        self.moved.emit()

    def look_at(self, point: QPointF, zoom: float | None = None) -> None:
        """The user's move. It never takes the whole picture out of view."""
        self._automatic = None
        zoom = self.zoom if zoom is None else zoom
        reach = QPointF(self.viewport().width() - 80, self.viewport().height() - 80) / (2 * zoom)
        whole = self._whole().adjusted(-reach.x(), -reach.y(), reach.x(), reach.y())
        x, y = min(max(point.x(), whole.left()), whole.right()), min(max(point.y(), whole.top()), whole.bottom())
        self.pin(QPointF(x, y), self._middle(), zoom)

    def pan(self, by: QPointF) -> None:
        self.look_at(self.sight().center() - by / self.zoom)

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        offset = QPointF() if about is None else about - self._middle()
        zoom = min(max(self.zoom * factor, min(0.2, self._fitting_zoom() / 2)), _LARGEST)
        self.look_at(self.sight().center() + offset / self.zoom - offset / zoom, zoom)

    def fit(self) -> None:
        self._automatic = self.fit
        self.pin(self._whole().center(), self._middle(), self._fitting_zoom())

    def open_up(self) -> None:
        """Shows the whole plan if it can then be read, and otherwise its start."""
        self._automatic = self.open_up
        whole, zoom = self._whole(), self._fitting_zoom()
        centre = whole.center()
        if zoom < _READABLE:
            zoom, plan = _OPENING, self.plan_scene.plan
            first = self.plan_scene.figure_of(step_part(plan.steps[0].id)) if plan and plan.steps else None
            start, half = to_rect(first.box).center() if first else whole.topLeft(), self._middle() / zoom
            if whole.width() > 2 * half.x():
                centre.setX(min(max(start.x(), whole.left() + half.x()), whole.right() - half.x()))
            if whole.height() > 2 * half.y():
                centre.setY(min(max(start.y(), whole.top() + half.y()), whole.bottom() - half.y()))
        self.pin(centre, self._middle(), zoom)

    def make_room(self) -> None:
        """For a plan that has grown out of view: moves as little as it can, and not at all if the user has."""
        if self._automatic is not None and not self.sight().adjusted(-9, -9, 9, 9).contains(self._whole()):
            zoom = self._fitting_zoom()
            if zoom >= _READABLE:
                # Zooming out in strides leaves room for the next few steps.
                zoom = self.zoom if zoom >= self.zoom else max(0.9 * zoom, _READABLE)
                self.pin(self._whole().center(), self._middle(), zoom)
            elif self.zoom > _OPENING:
                self.open_up()

    def bring_into_view(self, area: QRectF) -> None:
        sight = self.sight()
        if not sight.contains(area):
            self.look_at(area.center(), max(self.zoom, _READABLE))

    def hold(self) -> None:
        """From now on the picture stays where it is when the view is resized."""
        self._automatic = None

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

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._automatic is not None:
            self._automatic()
        self.moved.emit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        turn, keys = event.angleDelta(), event.modifiers()
        touch = event.device().type() == QInputDevice.DeviceType.TouchPad
        if keys & Qt.KeyboardModifier.ControlModifier or not (touch or keys or turn.x()):
            self.zoom_by(1.0015 ** turn.y(), event.position())
        else:
            self.pan(QPointF(turn) / 2 if event.pixelDelta().isNull() else QPointF(event.pixelDelta()))

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.zoom_by(1 + event.value(), event.position())
            return True
        return super().viewportEvent(event)

    def _middle(self) -> QPointF:
        return QRectF(self.viewport().rect()).center()

    def _whole(self) -> QRectF:
        drawing = self.plan_scene.drawing
        return QRectF(0, 0, 1, 1) if drawing is None else to_rect(drawing.box)

    def _fitting_zoom(self) -> float:
        whole, size = self._whole(), self.viewport().size()
        return max(_SMALLEST, min(size.width() / whole.width(), size.height() / whole.height(), _LARGEST_FIT))
