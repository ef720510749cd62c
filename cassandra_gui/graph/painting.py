"""Paints a drawing's shapes in the window's theme."""

from PySide6.QtGui import QImage, QPainter

from cassandra_gui import theme
from planner.diagram.drawing import Drawing
from planner.diagram.painter import sketch
from planner.diagram.painter.sketch import to_path, to_point, to_rect

__all__ = ["Sketch", "to_image", "to_path", "to_point", "to_rect"]

_LONGEST_SIDE = 6000


class Sketch(sketch.Sketch):
    def paint(self, painter: QPainter, faded: bool = False, *, words: bool = True, dark: bool | None = None) -> None:
        super().paint(painter, faded, words=words, dark=theme.is_dark() if dark is None else dark)


def to_image(drawing: Drawing, scale: float) -> QImage:
    """On white, whatever the theme, like the exports. A very large one gets a smaller scale."""
    return sketch.paint_image(drawing, min(scale, _LONGEST_SIDE / max(drawing.box.width, drawing.box.height)))
