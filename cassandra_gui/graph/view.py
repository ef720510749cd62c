"""Turns the mouse on the canvas into what the user means."""

from typing import Literal

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QFocusEvent, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QToolTip

from cassandra_gui.graph.canvas import Canvas
from cassandra_gui.graph.gestures import Gestures
from cassandra_gui.graph.painting import to_point
from cassandra_gui.graph.scene import PlanScene
from cassandra_gui.widgets import tip
from planner.diagram.captions import caption
from planner.diagram.drawing import Branch
from planner.diagram.parts import Part

_HANDLE_TIP = "Click to insert an action here (I).\nDrag to a step to lead there instead (J)."


class PlanView(Canvas):
    picked = Signal(object)
    """A Part, or None for the background. So are the others' arguments."""
    activated = Signal(object)
    menu_wanted = Signal(object, QPoint)

    def __init__(self, scene: PlanScene) -> None:
        super().__init__(scene)
        self.setAccessibleName("Plan graph")
        self.viewport().setMouseTracking(True)
        self.gestures = Gestures(scene)
        self._grip: QPointF | None = None
        self._drag: Literal["", "picture", "figure"] = ""
        self._clicked: Part | None = None
        self._ringed = False

    def part_under(self, screen: QPoint) -> Part | None:
        figure = self.plan_scene.figure_at(self.mapToScene(screen))
        return figure.parts[0] if figure and figure.parts else None

    def place_of(self, part: Part | None) -> QPoint | None:
        """A point of the viewport that lies on a part."""
        figure = self.plan_scene.figure_of(part)
        return None if figure is None else self.on_screen(to_point(figure.middle)).toPoint()

    def place_of_arrow(self, flow: Branch) -> QPoint | None:
        """Where its + stands."""
        flows = self.plan_scene.flows
        arrow = flows.arrow_for(flow) if flows else None
        return self.on_screen(to_point(flows.handle(arrow))).toPoint() if flows and arrow else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton):
            self._grip, self._drag = event.position(), ""

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at, gestures = event.position(), self.gestures
        if self._grip is None or not event.buttons():
            gestures.hover(self.in_scene(at))
            over = self.part_under(at.toPoint()) is not None or gestures.handle_at(self.in_scene(at)) is not None
            self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if over else Qt.CursorShape.ArrowCursor)
            return
        if not self._drag and (at - self._grip).manhattanLength() > QApplication.startDragDistance():
            free = event.buttons() == Qt.MouseButton.LeftButton and gestures.carry is None
            self._drag = "figure" if free and gestures.grab(self.in_scene(self._grip)) else "picture"
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
        if self._drag == "figure":
            self._follow(at)
            gestures.drag(self.in_scene(at))
        elif self._drag:
            self.pan(at - self._grip)
            self._grip = at

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked = self._grip is not None and not self._drag and event.button() == Qt.MouseButton.LeftButton
        point, gestures, dropped = self.in_scene(event.position()), self.gestures, self._drag == "figure"
        self._grip, self._drag = None, ""
        self.viewport().unsetCursor()
        if dropped or (clicked and gestures.carry is not None):
            gestures.release(point)
        elif clicked and (arrow := gestures.handle_at(point)) is not None:
            gestures.inserted.emit(arrow.flow)
        elif clicked:
            self._clicked = self._point_at(event.position().toPoint())
            self.picked.emit(self._clicked)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            part = self.part_under(event.position().toPoint())
            # The first click may have unfolded a branch, and put something else under the mouse.
            if part is not None and self._clicked in (part, None):
                self.activated.emit(part)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """`Keys` has had its turn. Qt's own scrolling must not have one."""
        event.ignore()

    def leaveEvent(self, event: QEvent) -> None:
        self.gestures.hover(None)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.gestures.cancel()
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            self.menu_wanted.emit(self._point_at(event.pos()), event.globalPos())
        else:
            part = self.plan_scene.selection
            self.menu_wanted.emit(part, self.viewport().mapToGlobal(self.place_of(part) or self.rect().center()))

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            on_handle = self.gestures.handle_at(self.in_scene(QPointF(event.pos()))) is not None
            words = _HANDLE_TIP if on_handle else self.words_for(self.part_under(event.pos()))
            QToolTip.showText(event.globalPos(), tip(words), self)
            return True
        return super().viewportEvent(event)

    def words_for(self, part: Part | None) -> str:
        scene = self.plan_scene
        if part is None or scene.plan is None:
            return ""
        trouble = scene.broken.get(part.step, "") if part.kind == "step" else ""
        return f"{caption(part, scene.plan)}\n{trouble}".rstrip()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._ringed = event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.viewport().update()

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        self.gestures.paint(painter, QRectF(rect))

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._ringed and self.hasFocus():
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().highlight().color())
                painter.drawRect(self.viewport().rect().adjusted(0, 0, -1, -1))

    def _point_at(self, screen: QPoint) -> Part | None:
        """A step may stand in several places of a flowchart. What follows concerns this one."""
        figure = self.plan_scene.figure_at(self.mapToScene(screen))
        if figure is None or not figure.parts:
            return None
        self.plan_scene.prefer(figure)
        return figure.parts[0]

    def _follow(self, at: QPointF) -> None:
        """Dragging beyond the edge scrolls."""
        area = QRectF(self.viewport().rect())
        inside = QPointF(min(max(at.x(), 0), area.right()), min(max(at.y(), 0), area.bottom()))
        if inside != at:
            self.pan((inside - at) / 2)
