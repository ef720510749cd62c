"""A small map of the whole plan, in a corner of the view, while some of the plan is out of sight."""

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent, QPen, QPixmap, QTransform
from PySide6.QtWidgets import QWidget

from cassandra_gui import theme
from cassandra_gui.graph.canvas import Canvas
from cassandra_gui.graph.painting import to_rect
from planner.diagram.drawing import Drawing

_MARGIN = 8
_THINNEST = 36


class Overview(QWidget):
    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self.setAccessibleName("Overview map")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._canvas = canvas
        self._wanted = True
        self._drawing: Drawing | None = None
        self._map: QPixmap | None = None
        canvas.moved.connect(self.refresh)
        canvas.plan_scene.filled.connect(self._forget)
        theme.watch(self._forget)
        self.hide()

    def set_wanted(self, wanted: bool) -> None:
        self._wanted = wanted
        self.refresh()

    def refresh(self) -> None:
        canvas, drawing = self._canvas, self._canvas.plan_scene.drawing
        if drawing is not self._drawing:
            self._drawing, self._map = drawing, None
        if drawing is None or not self._wanted or canvas.sight().contains(to_rect(drawing.box.grown(-12))):
            self.hide()
            return
        room = QSizeF(min(170, canvas.width() / 4), min(130, canvas.height() / 3))
        size = to_rect(drawing.box).size().scaled(room, Qt.AspectRatioMode.KeepAspectRatio)
        size = size.expandedTo(QSizeF(_THINNEST, _THINNEST))
        if size.toSize() != self.size():
            self._map = None
        self.resize(size.toSize())
        self.move(canvas.width() - self.width() - _MARGIN, canvas.height() - self.height() - _MARGIN)
        self.show()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        self._map = self._map or self._drawn_map()
        frame = QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._map)
            painter.setPen(theme.colour("faint"))
            painter.drawRect(frame)
            tint = theme.colour("accent")
            painter.setPen(QPen(tint, 1))
            tint.setAlpha(36)
            painter.setBrush(tint)
            painter.drawRect(self._to_map().mapRect(self._canvas.sight()).intersected(frame))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._canvas.look_at(self._to_map().inverted()[0].map(event.position()))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def _forget(self) -> None:
        self._map = None
        self.update()

    def _to_map(self) -> QTransform:
        whole = to_rect(self._drawing.box) if self._drawing else QRectF(0, 0, 1, 1)
        scale = QTransform.fromScale(self.width() / whole.width(), self.height() / whole.height())
        return scale.translate(-whole.left(), -whole.top())

    def _drawn_map(self) -> QPixmap:
        picture = QPixmap(self.size() * self.devicePixelRatioF())
        picture.setDevicePixelRatio(self.devicePixelRatioF())
        picture.fill(theme.colour("paper"))
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setTransform(self._to_map())
            self._canvas.plan_scene.silhouette.paint(painter)
        return picture
