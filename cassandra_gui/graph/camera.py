"""A view of any scene: zooming, panning, fitting and holding still."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QInputDevice, QNativeGestureEvent, QPainter, QResizeEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QFrame, QGraphicsScene, QGraphicsView

from cassandra_gui import theme
from planner.diagram.shapes import Point

READABLE = 0.6
"""The least zoom at which text can be read, before Larger Text."""
ZOOM_STEP = 1.25
ARROW_KEYS: dict[int, Point] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: -1j, Qt.Key.Key_Down: 1j}

_SMALLEST, _LARGEST = 0.005, 4.0
_LARGEST_FIT = 1.35
_ROOM = 1e6


class Camera(QGraphicsView):
    moved = Signal()

    def __init__(self, scene: QGraphicsScene) -> None:
        super().__init__(scene)
        self._automatic: Callable[[], None] | None = self.fit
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

    @property
    def automatic(self) -> bool:
        """The user has not moved the picture since it was placed."""
        return self._automatic is not None

    def whole(self) -> QRectF:
        """The part of the scene that holds the picture. It is never empty."""
        return self.scene().itemsBoundingRect().adjusted(-1, -1, 1, 1)

    def sight(self) -> QRectF:
        """The part of the scene that is in view."""
        return self.viewportTransform().inverted()[0].mapRect(QRectF(self.viewport().rect()))

    def on_screen(self, point: QPointF) -> QPointF:
        return self.viewportTransform().map(point)

    def in_scene(self, screen: QPointF) -> Point:
        point = self.viewportTransform().inverted()[0].map(screen)
        return complex(point.x(), point.y())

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
        whole = self.whole().adjusted(-reach.x(), -reach.y(), reach.x(), reach.y())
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
        self.pin(self.whole().center(), self._middle(), self._fitting_zoom())

    def bring_into_view(self, area: QRectF) -> None:
        sight = self.sight()
        if not sight.contains(area):
            self.look_at(area.center(), max(self.zoom, READABLE * theme.scale()))

    def hold(self) -> None:
        """From now on the picture stays where it is when the view is resized."""
        self._automatic = None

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

    def _fitting_zoom(self) -> float:
        whole, size = self.whole(), self.viewport().size()
        return max(
            _SMALLEST, min(size.width() / whole.width(), size.height() / whole.height(), _LARGEST_FIT * theme.scale())
        )
