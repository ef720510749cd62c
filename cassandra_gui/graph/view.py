"""Turns the mouse and the keys on the canvas into what the user means."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QToolTip

from cassandra_gui.graph.canvas import Canvas
from cassandra_gui.graph.painting import to_point
from cassandra_gui.graph.scene import PlanScene
from cassandra_gui.widgets import tip
from planner.diagram.captions import caption
from planner.diagram.parts import Part
from planner.diagram.shapes import Point

ZOOM_STEP = 1.25

_Key = Qt.Key
_WAYS: dict[int, Point] = {_Key.Key_Left: -1, _Key.Key_Right: 1, _Key.Key_Up: -1j, _Key.Key_Down: 1j}
_STRIDE = 80


class PlanView(Canvas):
    picked = Signal(object)
    """A Part, or None for the background. So are the others' arguments."""
    stepped_to = Signal(object)
    activated = Signal(object)
    toggled = Signal(object)
    deleted = Signal(object)
    menu_wanted = Signal(object, QPoint)

    def __init__(self, scene: PlanScene) -> None:
        super().__init__(scene)
        self.setAccessibleName("Plan graph")
        self.viewport().setMouseTracking(True)
        self._grip: QPointF | None = None
        self._dragging = False
        self._clicked: Part | None = None
        self._ringed = False

    def part_under(self, screen: QPoint) -> Part | None:
        return self.plan_scene.part_at(self.mapToScene(screen))

    def place_of(self, part: Part | None) -> QPoint | None:
        """A point of the viewport that lies on a part."""
        figure = self.plan_scene.figure_of(part)
        return None if figure is None else self.on_screen(to_point(figure.middle)).toPoint()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            self._grip, self._dragging = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is None or not event.buttons():
            over = self.part_under(event.position().toPoint()) is not None
            self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if over else Qt.CursorShape.ArrowCursor)
        elif self._dragging or (event.position() - self._grip).manhattanLength() > QApplication.startDragDistance():
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self.pan(event.position() - self._grip)
            self._grip, self._dragging = event.position(), True

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked = self._grip is not None and not self._dragging and event.button() == Qt.MouseButton.LeftButton
        self._grip = None
        self.viewport().unsetCursor()
        if clicked:
            self._clicked = self.part_under(event.position().toPoint())
            self.picked.emit(self._clicked)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            part = self.part_under(event.position().toPoint())
            # The first click may have unfolded a branch, and put something else under the mouse.
            if part is not None and self._clicked in (part, None):
                self.activated.emit(part)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self.menu_wanted.emit(self.part_under(event.pos()), event.globalPos())
        else:
            part = self.plan_scene.selection
            self.menu_wanted.emit(part, self.viewport().mapToGlobal(self.place_of(part) or self.rect().center()))

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            part, plan = self.part_under(event.pos()), self.plan_scene.plan
            QToolTip.showText(event.globalPos(), tip(caption(part, plan)) if part and plan else "", self)
            return True
        return super().viewportEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._ringed = event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._ringed and self.hasFocus():
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().highlight().color())
                painter.drawRect(self.viewport().rect().adjusted(0, 0, -1, -1))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, part = event.key(), self.plan_scene.selection
        if key in _WAYS and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.pan(to_point(-_STRIDE * _WAYS[key]))
        elif key in _WAYS or key == _Key.Key_Home:
            if (found := self._neighbour(None if key == _Key.Key_Home else part, _WAYS.get(key, 1))) is not None:
                self.stepped_to.emit(found)
        elif key in (_Key.Key_Plus, _Key.Key_Equal, _Key.Key_Minus):
            self.zoom_by(1 / ZOOM_STEP if key == _Key.Key_Minus else ZOOM_STEP)
        elif key == _Key.Key_0:
            self.fit()
        elif key == _Key.Key_1:
            self.zoom_by(1 / self.zoom)
        elif part is None:
            event.ignore()
        elif key == _Key.Key_Escape:
            self.picked.emit(None)
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            self.activated.emit(part)
        elif key == _Key.Key_Space:
            self.toggled.emit(part)
        elif key in (_Key.Key_Delete, _Key.Key_Backspace):
            self.deleted.emit(part)
        else:
            event.ignore()

    def _neighbour(self, part: Part | None, way: Point) -> Part | None:
        """The nearest node that way, or the first step if nothing is selected."""
        drawing, here = self.plan_scene.drawing, self.plan_scene.figure_of(part)
        figures = drawing.figures if drawing else ()
        nodes = [f for f in figures if f.parts and not f.arrow and f.parts[0].kind not in ("fold", "signpost")]
        if here is None:
            steps = [f for f in nodes if f.parts[0].kind == "step"]
            axis = 1 if drawing and drawing.direction == "across" else 1j
            return min(steps, key=lambda f: (f.middle / axis).real).parts[0] if steps else None
        offsets = [((figure.middle - here.middle) / way, figure.parts[0]) for figure in nodes]
        ahead = [(offset.real + 2.5 * abs(offset.imag), found) for offset, found in offsets if offset.real > 4]
        return min(ahead, key=lambda pair: pair[0])[1] if ahead else None
