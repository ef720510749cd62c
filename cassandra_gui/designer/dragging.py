"""Drags a part to a lane. It follows the mouse itself, because the drop rebuilds the widgets that began it."""

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QMouseEvent, QPixmap
from PySide6.QtWidgets import QApplication, QLabel, QScrollArea, QWidget

from cassandra_gui.designer.parts import Part
from planner.authoring.design.model import Lane

_EDGE = 24


class Target:
    """A widget that shows lanes."""

    def aim(self, point: QPoint | None) -> Lane | None:
        """Light the lane at a point of the screen, and return it. None ends the lighting."""
        raise NotImplementedError


class Drag:
    def __init__(self, part: Part, start: QPoint, picture: QPixmap) -> None:
        self._part, self._start, self._picture = part, start, picture
        self._window = part.session.window
        self._ghost: QLabel | None = None
        self._target: Target | None = None

    def move(self, event: QMouseEvent) -> None:
        point = event.globalPosition().toPoint()
        if self._ghost is None:
            if (point - self._start).manhattanLength() < QApplication.startDragDistance():
                return
            self._ghost = QLabel(self._window, pixmap=self._picture)
            self._ghost.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
            self._ghost.show()
        self._ghost.move(self._window.mapFromGlobal(point) + QPoint(10, 8))
        self._aim(point)

    def finish(self, event: QMouseEvent) -> bool:
        """False if the mouse never moved, so that it was a click."""
        if self._ghost is None:
            return False
        lane, drop = self._aim(event.globalPosition().toPoint()), self._part.drop
        self.cancel()
        if lane is not None and drop is not None:
            self._part.session.place = QRect(event.globalPosition().toPoint(), QSize())
            copy = bool(event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier))
            self._part.session.attempt(lambda: drop(lane, copy))
        return True

    def cancel(self) -> None:
        if self._target is not None:
            self._target.aim(None)
        if self._ghost is not None:
            self._ghost.hide()
            self._ghost.deleteLater()
        self._ghost = self._target = None

    def _aim(self, point: QPoint) -> Lane | None:
        around: list[QWidget] = []
        widget = self._window.childAt(self._window.mapFromGlobal(point))
        while widget is not None:
            around.append(widget)
            widget = widget.parentWidget()
        for area in around:
            if isinstance(area, QScrollArea) and (content := area.widget()):
                inside = content.mapFromGlobal(point)
                area.ensureVisible(inside.x(), inside.y(), 0, _EDGE)
        target = next((widget for widget in around if isinstance(widget, Target)), None)
        if self._target is not None and self._target is not target:
            self._target.aim(None)
        self._target = target
        return target.aim(point) if target is not None else None
