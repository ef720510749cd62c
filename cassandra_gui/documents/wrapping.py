"""Wraps long lines as code should be wrapped: between names, and further in than the line's own start."""

from itertools import count
from typing import cast

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFontMetricsF, QTextBlock, QTextLine
from PySide6.QtWidgets import QPlainTextDocumentLayout

_LONGEST = 2_000
"""Longer lines keep Qt's own wrapping, which is quicker."""


class WrappingLayout(QPlainTextDocumentLayout):
    def blockBoundingRect(self, block: QTextBlock) -> QRectF:
        """Qt asks this after it lays a line out, and before it draws it."""
        area = super().blockBoundingRect(block)
        if block.lineCount() > 1 and block.length() < _LONGEST:
            rows = block.layout()
            if rows.lineCount() > 1 and rows.lineAt(0).x() == rows.lineAt(1).x():
                self._hang(block)
                return super().blockBoundingRect(block)
        return area

    def _hang(self, block: QTextBlock) -> None:
        rows, before = block.layout(), block.lineCount()
        # One character for each of Qt's UTF-16 positions.
        text = "".join(character if character <= "\uffff" else "__" for character in block.text().replace("\t", " "))
        margin, width = rows.lineAt(0).x(), rows.lineAt(0).width()
        space = QFontMetricsF(self.document().defaultFont()).horizontalAdvance(" ")
        own = _x(rows.lineAt(0), len(text) - len(text.lstrip()))
        indent = max(1.0, min(own + 2 * space, width / 2))
        top = 0.0
        rows.beginLayout()
        for number in count():
            if not (row := rows.createLine()).isValid():
                break
            row.setLeadingIncluded(True)
            _fill(row, text, width - indent * bool(number))
            row.setPosition(QPointF(margin + indent * bool(number), top))
            top += row.height()
        rows.endLayout()
        block.setLineCount(rows.lineCount())
        if rows.lineCount() != before:
            self.documentSizeChanged.emit(self.documentSize())


def _fill(row: QTextLine, text: str, width: float) -> None:
    """Qt also breaks after a hyphen or a question mark, which would cut a name in two."""
    row.setLineWidth(width)
    start, end = row.textStart(), row.textStart() + row.textLength()
    first = end - len(text[start:end].lstrip())
    spaces = [at for at in range(first + 1, end) if text[at] == " " != text[at - 1]]
    if end == len(text) or not spaces:
        return

    def depth(space: int) -> int:
        return text.count("(", start, space) - text.count(")", start, space)

    # The best place is between whole forms, and not between a keyword and its value.
    late = [at for at in spaces if at > first + (end - first) / 3 and text[text.rfind(" ", 0, at) + 1] != ":"]
    space = min(reversed(late), key=depth, default=spaces[-1])
    row.setLineWidth(_x(row, space) + 1)


def _x(row: QTextLine, position: int) -> float:
    """From the row's own left edge."""
    return cast(tuple[float, int], row.cursorToX(position))[0] - row.x()
