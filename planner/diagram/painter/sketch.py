"""Paints a drawing's shapes with Qt."""

from collections.abc import Iterable
from functools import cache, lru_cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPainterPath, QPen, QRawFont

from planner.diagram.colours import DARK, LIGHT, shade
from planner.diagram.drawing import Drawing
from planner.diagram.lettering import FAMILIES
from planner.diagram.shapes import DASHES, Box, Curve, Point, Shape, Text

_EM = 48
"""Qt's fonts have whole sizes, so text is set at this one and scaled."""


def to_point(point: Point) -> QPointF:
    return QPointF(point.real, point.imag)


def to_rect(box: Box) -> QRectF:
    return QRectF(box.left, box.top, box.width, box.height)


def to_path(curve: Curve) -> QPainterPath:
    points = [to_point(point) for point in curve.points]
    path = QPainterPath(points[0])
    for start in range(1, len(points) - 2, 3):
        path.cubicTo(points[start], points[start + 1], points[start + 2])
    if curve.fill:
        path.closeSubpath()
    return path


@cache
def _font(bold: bool) -> QFont:
    font = QFont(FAMILIES)
    font.setPixelSize(_EM)
    font.setBold(bold)
    font.setKerning(False)
    # Any spacing turns ligatures off. One would hide its letters from whoever searches a PDF.
    font.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, 1 / 64)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    return font


@lru_cache(maxsize=4096)
def _font_for(words: str, bold: bool) -> QFont:
    """A font that stands in may have no bold, and an imitation blots the letters once they are scaled."""
    if bold and not words.isascii():
        bold = all(map(QRawFont.fromFont(_font(True)).supportsCharacter, map(ord, words)))
    return _font(bold)


@cache
def _colour(role: str, faded: bool, dark: bool) -> QColor:
    return QColor(shade(DARK if dark else LIGHT, role, faded))


class Sketch:
    """Shapes made ready to paint again and again."""

    def __init__(self, shapes: Iterable[Shape]) -> None:
        self._curves_and_texts: list[tuple[Curve, QPainterPath] | tuple[Text, float]] = [
            (shape, to_path(shape)) if isinstance(shape, Curve) else (shape, _squeeze(shape)) for shape in shapes
        ]

    def paint(self, painter: QPainter, faded: bool = False, *, words: bool = True, dark: bool = False) -> None:
        for shape, ready in self._curves_and_texts:
            if isinstance(shape, Curve) and isinstance(ready, QPainterPath):
                painter.setPen(_pen(shape.stroke, shape.width, shape.dashed, faded, dark))
                painter.setBrush(_colour(shape.fill, faded, dark) if shape.fill else Qt.BrushStyle.NoBrush)
                painter.drawPath(ready)
            elif words and isinstance(shape, Text) and isinstance(ready, float):
                painter.save()
                painter.translate(shape.at.real, shape.at.imag)
                painter.scale(ready * shape.size / _EM, shape.size / _EM)
                painter.setFont(_font_for(shape.text, shape.bold))
                painter.setPen(_colour(shape.colour, faded, dark))
                painter.drawText(QPointF(), shape.text)
                painter.restore()


def _squeeze(text: Text) -> float:
    """Keeps text within its measured width, whatever font stands in."""
    real = QFontMetricsF(_font_for(text.text, text.bold)).horizontalAdvance(text.text) * text.size / _EM
    return text.width / real if real > 1.02 * text.width else 1.0


@cache
def _pen(role: str, width: float, dashed: bool, faded: bool, dark: bool) -> QPen:
    if not role:
        return QPen(Qt.PenStyle.NoPen)
    pen = QPen(_colour(role, faded, dark), width, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.RoundJoin)
    if dashed:
        pen.setDashPattern([length / width for length in DASHES])
    return pen


def paint_drawing(painter: QPainter, drawing: Drawing, scale: float) -> None:
    """In the colours for paper, with its upper left corner at the painter's origin."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.scale(scale, scale)
    painter.translate(-drawing.box.left, -drawing.box.top)
    for figure in drawing.figures:
        Sketch(figure.shapes).paint(painter, figure.faded)
    painter.restore()


def paint_image(drawing: Drawing, scale: float) -> QImage:
    box = drawing.box
    image = QImage(max(1, round(box.width * scale)), max(1, round(box.height * scale)), QImage.Format.Format_RGB32)
    image.fill(QColor(LIGHT["paper"]))
    with QPainter(image) as painter:
        paint_drawing(painter, drawing, scale)
    return image
