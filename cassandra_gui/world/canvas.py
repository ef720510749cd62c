"""The picture of a world under the mouse and the keys. It says what was done, and changes no text."""

from dataclasses import dataclass
from typing import NamedTuple

from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QGraphicsView, QRubberBand, QWidget

from cassandra_gui.graph.camera import ARROW_KEYS, ZOOM_STEP, Camera
from cassandra_gui.graph.painting import to_point, to_rect
from cassandra_gui.world.scene import WorldScene
from cassandra_gui.world.selection import Selection, selection_of
from planner.authoring.world.model import Fact
from planner.diagram.shapes import Point
from planner.diagram.world.artist import Picture
from planner.diagram.world.pieces import Piece

_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
_ZOOMS = {"+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP}


class Drop(NamedTuple):
    piece: Piece
    things: tuple[str, ...]
    """Those that were dragged. None if the piece is a fact."""
    by: Point
    targets: tuple[str, ...]
    """The thing under the mouse, then those that carry it."""
    as_goal: bool


@dataclass
class _Press:
    start: QPointF
    last: QPointF
    piece: Piece | None
    pans: bool
    moved: bool = False


class WorldCanvas(Camera):
    selected = Signal()
    clicked = Signal(object)
    """With a Piece, while the picture is not editable."""
    double_clicked = Signal(object, object)
    """With the Piece or None, and the Point."""
    hovered = Signal(object)
    dragged = Signal(object)
    """With the Drop that letting go would be, or None when the drag has ended."""
    dropped = Signal(object)

    def __init__(self, parent: QWidget) -> None:
        self.world_scene = WorldScene(parent)
        super().__init__(self.world_scene)
        self.setAccessibleName("World")
        self.setMouseTracking(True)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.SmartViewportUpdate)
        self.editable = True
        self.selection = Selection()
        self._lit: set[Fact] = set()
        self._target = ""
        self._press: _Press | None = None
        self._under: Piece | None = None
        self._band = QRubberBand(QRubberBand.Shape.Rectangle, self)

    def whole(self) -> QRectF:
        return to_rect(picture.box) if (picture := self.world_scene.picture) else QRectF(0, 0, 1, 1)

    def show_picture(self, picture: Picture, *, glide: bool = False) -> None:
        self._press, self._lit, self._under = None, set(), None
        self.world_scene.show(picture, glide=glide)
        things, facts = self.selection
        self.select(Selection(tuple(thing for thing in things if thing in picture.boxes), facts))

    def select(self, selection: Selection) -> None:
        self.selection = selection
        self.light(self._lit)
        self.selected.emit()

    def light(self, facts: set[Fact], target: str = "") -> None:
        self._lit, self._target = facts, target
        self.world_scene.light(self._halo)

    def place_of(self, point: Point) -> QRect:
        """On the screen."""
        return QRect(self.viewport().mapToGlobal(self.mapFromScene(to_point(point))), QPoint())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        piece, left = self._piece_at(event), event.button() == Qt.MouseButton.LeftButton
        # With the whole picture in sight there is nothing to pan to, so a drag selects.
        selects = event.modifiers() & _ADDING or self.sight().adjusted(-4, -4, 4, 4).contains(self.whole())
        pans = not (left and self.editable and (selects or _is_carried(piece)))
        if event.button() != Qt.MouseButton.RightButton:
            self._press = _Press(event.position(), event.position(), piece if left else None, pans)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        press, at = self._press, event.position()
        if press is None:
            if (piece := self._piece_at(event)) != self._under:
                self._under = piece
                self.hovered.emit(piece)
        elif press.moved or (at - press.start).manhattanLength() >= QApplication.startDragDistance():
            if press.pans:
                self.pan(at - press.last)
            elif drop := self._drop(press, event):
                self._carry(drop)
            else:
                self._band.setGeometry(QRect(press.start.toPoint(), at.toPoint()).normalized())
                self._band.show()
            press.moved, press.last = True, at

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        press, picture = self._press, self.world_scene.picture
        if press is None or picture is None or event.button() == Qt.MouseButton.RightButton:
            return
        adding, drop = event.modifiers() & _ADDING, self._drop(press, event)
        self._let_go()
        if not press.moved and not self.editable:
            self.clicked.emit(press.piece)
        elif not press.moved:
            self.select(self.selection.toggled(selection_of(press.piece)) if adding else selection_of(press.piece))
        elif drop is not None:
            self.dropped.emit(drop)
        elif not press.pans:
            band = self.mapToScene(self._band.geometry()).boundingRect()
            caught = [name for name, box in picture.boxes.items() if band.contains(to_point(box.centre))]
            self.select(Selection(tuple(dict.fromkeys([*(self.selection.things if adding else ()), *caught]))))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.double_clicked.emit(self._piece_at(event), self.in_scene(event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and (self._press or self.selection.size):
            self._let_go() if self._press else self.select(Selection())
        elif event.key() in ARROW_KEYS and self.editable:
            self._walk(ARROW_KEYS[event.key()], bool(event.modifiers() & _ADDING))
        elif event.key() in ARROW_KEYS:
            self.pan(to_point(-60 * ARROW_KEYS[event.key()]))
        elif event.text() in _ZOOMS:
            self.zoom_by(_ZOOMS[event.text()])
        else:
            event.ignore()

    def _walk(self, way: Point, adding: bool) -> None:
        """To the nearest thing in a direction. Straying sideways counts double."""
        boxes, things = self.world_scene.picture.boxes if self.world_scene.picture else {}, self.selection.things
        aways = {name: (box.centre - boxes[things[-1]].centre) / way if things else 1 for name, box in boxes.items()}
        ahead = [name for name, away in aways.items() if away.real > 0.5]
        if ahead:
            name = min(ahead, key=lambda name: aways[name].real + 2 * abs(aways[name].imag))
            self.bring_into_view(to_rect(boxes[name]))
            self.select(Selection((*(thing for thing in things if adding and thing != name), name)))

    def _drop(self, press: _Press, event: QMouseEvent) -> Drop | None:
        piece, point, chosen = press.piece, self.in_scene(event.position()), self.selection.things
        if piece is None or press.pans or not _is_carried(piece):
            return None
        things = () if piece.role != "thing" else chosen if piece.thing in chosen else (piece.thing,)
        under = (p for p in self.world_scene.pieces_at(point) if p.role == "thing" and set(things).isdisjoint(p.things))
        as_goal = bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)
        return Drop(piece, things, point - self.in_scene(press.start), next((p.things for p in under), ()), as_goal)

    def _carry(self, drop: Drop) -> None:
        things, pieces = set(drop.things), self.world_scene.picture.pieces if self.world_scene.picture else ()

        def carried(piece: Piece) -> bool:
            return piece == drop.piece or (piece.role != "edge" and not things.isdisjoint(piece.things))

        self.world_scene.drag(carried, drop.by, {p.thing: drop.by for p in pieces if p.role == "thing" and carried(p)})
        self.dragged.emit(drop)

    def _let_go(self) -> None:
        press, self._press = self._press, None
        self._band.hide()
        if press is not None and press.moved and not press.pans and (picture := self.world_scene.picture):
            self.world_scene.show(picture)
            self.dragged.emit(None)

    def _halo(self, piece: Piece) -> str:
        if piece.role == "thing" and piece.thing == self._target:
            return "green"
        lit = piece.fact in self._lit and piece.role not in ("thing", "ornament", "goal")
        return "orange" if lit else "accent" if self.selection.holds(piece) else ""

    def _piece_at(self, event: QMouseEvent) -> Piece | None:
        return next(iter(self.world_scene.pieces_at(self.in_scene(event.position()))), None)


def _is_carried(piece: Piece | None) -> bool:
    return piece is not None and bool(piece.things) and piece.role != "edge"
