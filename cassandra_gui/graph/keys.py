"""Turns the keys on the canvas into what the user means."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent

from cassandra_gui.graph.camera import ARROW_KEYS, ZOOM_STEP
from cassandra_gui.graph.gestures import Carry
from cassandra_gui.graph.painting import to_point, to_rect
from cassandra_gui.graph.view import PlanView
from planner.diagram.drawing import Figure
from planner.diagram.parts import Part
from planner.diagram.shapes import Point, box_at

_Key, _Held = Qt.Key, Qt.KeyboardModifier
_ENTER = (_Key.Key_Return, _Key.Key_Enter)
_STRIDE, _NUDGE = 80, 12


class Keys(QObject):
    stepped_to = Signal(object)
    """A Part. So are the arguments of the next two."""
    toggled = Signal(object)
    deleted = Signal(object)
    lettered = Signal(str)
    """A command's letter, in upper case."""

    def __init__(self, view: PlanView) -> None:
        super().__init__(view)
        self._view, self._scene = view, view.plan_scene
        view.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        return self._look(event) or self._carry(event) or self._walk(event) or self._act(event)

    def _look(self, event: QKeyEvent) -> bool:
        key, view = event.key(), self._view
        if key in ARROW_KEYS and event.modifiers() & _Held.ShiftModifier:
            view.pan(to_point(-_STRIDE * ARROW_KEYS[key]))
        elif key in (_Key.Key_Plus, _Key.Key_Equal, _Key.Key_Minus):
            view.zoom_by(1 / ZOOM_STEP if key == _Key.Key_Minus else ZOOM_STEP)
        elif key == _Key.Key_0:
            view.fit()
        elif key == _Key.Key_1:
            view.zoom_by(1 / view.zoom)
        else:
            return False
        return True

    def _carry(self, event: QKeyEvent) -> bool:
        key, gestures = event.key(), self._view.gestures
        if key == _Key.Key_Escape and gestures.active:
            gestures.cancel()
        elif gestures.carry is not None and key in _ENTER:
            gestures.drop()
        elif gestures.carry is not None and key in ARROW_KEYS:
            self._aim(gestures.carry, ARROW_KEYS[key])
        else:
            return False
        return True

    def _aim(self, carry: Carry, way: Point) -> None:
        # The handle between two lines stands at the side of their box, out of the way of the keys.
        places = {target: at if target.joint else target.middle for target, at in carry.targets.items()}
        here = carry.figure.middle if carry.target is None else places[carry.target]
        if (target := _nearest(places.items(), here, way)) is not None:
            carry.target = target
            self._view.bring_into_view(to_rect(box_at(carry.targets[target], 40, 40)))
            self._view.setAccessibleDescription(self._view.words_for(target.parts[0]))
            self._scene.update()

    def _walk(self, event: QKeyEvent) -> bool:
        key, scene = event.key(), self._scene
        if (key not in ARROW_KEYS and key != _Key.Key_Home) or event.modifiers() & _Held.AltModifier:
            return False
        here = None if key == _Key.Key_Home else scene.figure_of(scene.selection)
        figures = scene.drawing.figures if scene.drawing else ()
        nodes = [f for f in figures if f.parts and not f.arrow and f.parts[0].kind not in ("fold", "signpost")]
        if here is None:
            found = next((figure for figure in nodes if figure.parts[0].kind == "step"), None)
        elif event.modifiers() & _Held.ControlModifier:
            if here.node and not here.arrow:
                self._view.gestures.nudged.emit(here.node, _NUDGE * ARROW_KEYS[key])
            return True
        else:
            found = _nearest(((figure, figure.middle) for figure in nodes), here.middle, ARROW_KEYS[key])
        if found is not None:
            scene.prefer(found)
            self.stepped_to.emit(found.parts[0])
        return True

    def _act(self, event: QKeyEvent) -> bool:
        key = event.key()
        part: Part | None = self._scene.selection
        if event.modifiers() & (_Held.ControlModifier | _Held.AltModifier | _Held.MetaModifier):
            return False
        if key == _Key.Key_Insert or _Key.Key_A <= key <= _Key.Key_Z:
            self.lettered.emit("I" if key == _Key.Key_Insert else chr(key))
            return False
        if key == _Key.Key_Escape and self._scene.lit:
            self._scene.light(frozenset())
        elif part is None:
            return False
        elif key == _Key.Key_Escape:
            self._view.picked.emit(None)
        elif key in _ENTER:
            self._view.activated.emit(part)
        elif key == _Key.Key_Space:
            self.toggled.emit(part)
        elif key in (_Key.Key_Delete, _Key.Key_Backspace):
            self.deleted.emit(part)
        else:
            return False
        return True


def _nearest(places: Iterable[tuple[Figure, Point]], here: Point, way: Point) -> Figure | None:
    offsets = (((at - here) / way, figure) for figure, at in places)
    ahead = [(offset.real + 2.5 * abs(offset.imag), figure) for offset, figure in offsets if offset.real > 4]
    return min(ahead, key=lambda pair: pair[0])[1] if ahead else None
