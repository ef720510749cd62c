"""The pieces of a world's picture as items. A new picture replaces only those that differ."""

from collections import Counter
from collections.abc import Callable, Mapping
from functools import cached_property

from PySide6.QtCore import QEasingCurve, QObject, QVariantAnimation
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsRectItem, QGraphicsScene, QStyleOptionGraphicsItem, QWidget

from cassandra_gui.graph.painting import Sketch, to_point, to_rect
from planner.diagram.shapes import Curve, Point, rest_of, rounded
from planner.diagram.world.artist import Picture
from planner.diagram.world.pieces import Piece

GLIDE_MS = 280
_TOO_SMALL_TO_READ = 0.3
_REACH = 5.0
"""How far from a line the mouse still meets it."""
_LIFTED = 1e6


class PieceItem(QGraphicsRectItem):
    def __init__(self, piece: Piece) -> None:
        super().__init__(to_rect(piece.figure.box.grown(6)))
        self.piece = piece
        self.halo = ""
        """A colour's role."""

    @cached_property
    def _sketch(self) -> Sketch:
        return Sketch(self.piece.figure.shapes)

    def paint(self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None) -> None:
        figure = self.piece.figure
        self._sketch.paint(
            painter, figure.faded and not self.halo, words=painter.worldTransform().m11() > _TOO_SMALL_TO_READ
        )
        if self.halo:
            line = figure.shapes[0]
            outline = rounded(figure.box.grown(3 if self.piece.role == "thing" else 1), 8)
            Sketch(
                [Curve(line.points if figure.arrow and isinstance(line, Curve) else outline, self.halo, width=2.4)]
            ).paint(painter)


class WorldScene(QGraphicsScene):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.picture: Picture | None = None
        self.piece_items: list[PieceItem] = []
        """As the picture has its pieces."""
        self._astray: dict[PieceItem, Point] = {}
        self._glide = QVariantAnimation(self)
        self._glide.setStartValue(1.0)
        self._glide.setEndValue(0.0)
        self._glide.setDuration(GLIDE_MS)
        self._glide.setEasingCurve(QEasingCurve.Type.InOutQuad)
        self._glide.valueChanged.connect(self._displace)

    def show(self, picture: Picture, *, glide: bool = False) -> None:
        """With `glide`, the agent and the things that have moved slide to their new places."""
        self._glide.stop()
        self._displace(0)
        before = _places(self.picture) if glide and self.picture else {}
        olds: dict[Piece, list[PieceItem]] = {}
        for item in self.piece_items:
            olds.setdefault(item.piece, []).append(item)
        self.picture = picture
        self.piece_items = [alike.pop() if (alike := olds.get(p)) else self._add(p) for p in picture.pieces]
        for item in (item for alike in olds.values() for item in alike):
            self.removeItem(item)
        shifts = {name: before[name] - at for name, at in _places(picture).items() if before.get(name, at) != at}
        self._astray = {item: shifts[name] for item in self.piece_items if (name := _mover(item.piece)) in shifts}
        for layer, item in enumerate(self.piece_items):
            item.setZValue(layer + _LIFTED * (item in self._astray))
        if self._astray:
            self._displace(1)
            self._glide.start()

    def drag(self, carried: Callable[[Piece], bool], by: Point, things: Mapping[str, Point]) -> None:
        """The lines of `things` follow them. Showing the picture again puts everything back."""
        assert self.picture is not None
        self._astray = {item: by for item in self.piece_items if carried(item.piece)}
        self._displace(1)
        for item in self._astray:
            item.setZValue(item.zValue() % _LIFTED + _LIFTED)
        for number, piece in self.picture.links_moved(things):
            self.removeItem(self.piece_items[number])
            self.piece_items[number] = self._add(piece)

    def light(self, halo_of: Callable[[Piece], str]) -> None:
        for item in self.piece_items:
            if (halo := halo_of(item.piece)) != item.halo:
                item.halo = halo
                item.update()

    def pieces_at(self, point: Point) -> list[Piece]:
        """From front to back."""
        pieces = reversed(self.picture.pieces) if self.picture else ()
        return [piece for piece in pieces if piece.role != "ornament" and _meets(piece, point)]

    def _add(self, piece: Piece) -> PieceItem:
        self.addItem(item := PieceItem(piece))
        return item

    def _displace(self, share: float) -> None:
        for item, by in self._astray.items():
            item.setPos(to_point(by * share))


def _mover(piece: Piece) -> tuple[str, str]:
    """What it moves with."""
    if piece.role == "agent":
        return "agent", piece.fact[0]
    return ("", "") if piece.role in ("edge", "ornament") else ("thing", piece.thing)


def _places(picture: Picture) -> dict[tuple[str, str], Point]:
    movers = [piece for piece in picture.pieces if piece.role in ("agent", "thing")]
    counts = Counter(map(_mover, movers))
    return {_mover(p): complex(p.figure.box.left, p.figure.box.top) for p in movers if counts[_mover(p)] == 1}


def _meets(piece: Piece, point: Point) -> bool:
    box, line = piece.figure.box, piece.figure.shapes[0]
    if not (piece.figure.arrow and isinstance(line, Curve)):
        return box.holds(point)
    steps = int((box.width + box.height) / _REACH) + 1
    along = (rest_of(line.points, step / steps)[0] for step in range(steps + 1))
    return box.grown(_REACH).holds(point) and any(abs(at - point) < _REACH for at in along)
