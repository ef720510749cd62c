"""The program that `formats/painted.py` runs: drawings on standard input, and a PNG or a PDF on standard output."""

import pickle
import sys

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QFontDatabase, QGuiApplication, QImageWriter, QPageSize, QPainter, QPdfWriter

from planner.diagram.drawing import Drawing
from planner.diagram.lettering import printable
from planner.diagram.painter.sketch import paint_drawing, paint_image

_DOTS = 10
"""To a point. Qt rounds some lengths to whole dots."""


def main() -> None:
    kind, pages, scale, title = pickle.load(sys.stdin.buffer)
    application = QGuiApplication(["cassandra"])
    if not QFontDatabase.families():
        sys.exit("no font is installed")
    file = QBuffer(application)
    file.open(QBuffer.OpenModeFlag.WriteOnly)
    if kind == "pdf":
        _write_pdf(file, pages, scale, title)
    elif not (writer := QImageWriter(file, b"png")).write(paint_image(pages[0], scale)):
        sys.exit(writer.errorString())
    sys.stdout.buffer.write(file.data().data())


def _write_pdf(file: QBuffer, pages: list[Drawing], scale: float, title: str) -> None:
    writer, painter = QPdfWriter(file), QPainter()
    writer.setTitle(printable(title))
    writer.setCreator("Cassandra")
    writer.setResolution(72 * _DOTS)
    for page in pages:
        size = QSizeF(page.box.width * scale, page.box.height * scale)
        writer.setPageSize(QPageSize(size, QPageSize.Unit.Point, "", QPageSize.SizeMatchPolicy.ExactMatch))
        writer.setPageMargins(QMarginsF())
        if painter.isActive():
            writer.newPage()
        else:
            painter.begin(writer)
        paint_drawing(painter, page, scale * _DOTS)
    painter.end()
