"""Shows a document's text with line numbers, colours, matching brackets and marks under its faults."""

from collections.abc import Iterator

from PySide6.QtCore import QMimeData, QRectF, Qt
from PySide6.QtGui import (
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextFormat,
)
from PySide6.QtWidgets import QFrame, QPlainTextEdit, QTextEdit, QWidget

from cassandra_gui import theme
from cassandra_gui.documents.document import Document, for_qt
from cassandra_gui.editor.colouring import Colourer
from cassandra_gui.kinds import kind_role
from planner.authoring.analysis import Report
from planner.authoring.lines import in_comment, partner
from planner.errors import Diagnostic

MOST_MARKS = 200


class TextView(QPlainTextEdit):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.source = document
        self.report = Report()
        self._colourer = Colourer()
        self._faults: list[tuple[QTextCursor, Diagnostic]] = []
        self._fault_marks: list[QTextEdit.ExtraSelection] = []
        self._found: list[QTextEdit.ExtraSelection] = []
        self._comments: list[QTextCursor] = []
        self._gutter = _Gutter(self)
        self.setDocument(document.contents)
        self.setAccessibleName("Text")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.set_style(0, wrap=False)
        self.blockCountChanged.connect(self._fit_gutter)
        self.updateRequest.connect(self._repaint_gutter)
        self.verticalScrollBar().valueChanged.connect(self._colour)
        self.cursorPositionChanged.connect(self._mark)
        document.text_changed.connect(self._colour)
        document.text_changed.connect(self._mark)
        theme.watch(self._follow_theme)

    @property
    def offset(self) -> int:
        return self.source.offset(self.textCursor().position())

    @property
    def span(self) -> tuple[int, int]:
        cursor = self.textCursor()
        return self.source.offset(cursor.selectionStart()), self.source.offset(cursor.selectionEnd())

    def select(self, start: int, end: int) -> None:
        """Select a span and bring it into view, from its start if it is long."""
        self.setTextCursor(self.source.cursor(end, start))
        if not self.viewport().rect().adjusted(0, 30, 0, -60).contains(self.cursorRect().center()):
            self.centerCursor()
        if "\n" not in self.source.text[start:end]:
            self.setTextCursor(self.source.cursor(start, end))

    def set_style(self, extra_points: int, *, wrap: bool) -> None:
        self.setLineWrapMode(self.LineWrapMode.WidgetWidth if wrap else self.LineWrapMode.NoWrap)
        font = theme.fixed_font()
        font.setPointSizeF(max(5.0, font.pointSizeF() + extra_points))
        self.setFont(font)
        self.source.contents.setDefaultFont(font)
        self.setTabStopDistance(8 * self.fontMetrics().horizontalAdvance(" "))
        self._fit_gutter()
        self._colour()

    def show_report(self, report: Report, diagnostics: list[Diagnostic]) -> None:
        """The marks are cursors, so they follow the text until the next report."""
        self.report = report
        self._comments = [self.source.cursor(*span) for span in report.long_comments[:MOST_MARKS]]
        self._faults = []
        for found in diagnostics[:MOST_MARKS]:
            start = min(found.position.start, max(0, len(self.source.text) - 1))
            self._faults.append((self.source.cursor(start, max(found.position.end, start + 1)), found))
        self._follow_theme()

    def show_found(self, spans: list[tuple[int, int]]) -> None:
        self._found = [_shaded(self.source.cursor(*span), "orange-tint") for span in spans[:MOST_MARKS]]
        self._mark()

    def faults_at(self, cursor: QTextCursor, *, whole_line: bool = False) -> list[Diagnostic]:
        start = end = cursor.position()
        if whole_line:
            start, end = cursor.block().position(), cursor.block().position() + cursor.block().length() - 1
        return [found for mark, found in self._faults if mark.selectionStart() <= end and start <= mark.selectionEnd()]

    def canInsertFromMimeData(self, source: QMimeData) -> bool:
        # A dropped file is for the window to open.
        return not any(url.isLocalFile() for url in source.urls()) and source.hasText()

    def createMimeDataFromSelection(self) -> QMimeData:
        # Qt's own would turn no-break spaces into spaces, and line separators into line ends.
        data = QMimeData()
        data.setText(self.source.text[slice(*self.span)])
        return data

    def insertFromMimeData(self, source: QMimeData) -> None:
        if self.canInsertFromMimeData(source) and not self.isReadOnly():
            self.insertPlainText(for_qt(source.text()))
            self.ensureCursorVisible()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_gutter()
        self._colour()

    def paint_gutter(self, painter: QPainter) -> None:
        painter.fillRect(self._gutter.rect(), theme.colour("paper"))
        painter.setFont(self.font())
        find = self.source.contents.findBlock
        faulty = {find(mark.selectionStart()).blockNumber(): found.severity for mark, found in reversed(self._faults)}
        current = self.textCursor().blockNumber()
        for block, area in self._blocks_in_view():
            number = block.blockNumber()
            row = QRectF(0, area.top(), self._gutter.width() - 6, self.fontMetrics().height())
            if number in faulty:
                painter.fillRect(QRectF(0, row.top(), 3, row.height()), theme.colour(kind_role(faulty[number])))
            painter.setPen(theme.colour("ink" if number == current else "line"))
            painter.drawText(row, Qt.AlignmentFlag.AlignRight, str(number + 1))

    def _blocks_in_view(self) -> Iterator[tuple[QTextBlock, QRectF]]:
        block = self.firstVisibleBlock()
        top, bottom = self.blockBoundingGeometry(block).translated(self.contentOffset()).top(), self.height()
        while block.isValid() and top <= bottom:
            area = self.blockBoundingRect(block).translated(0, top)
            yield block, area
            block, top = block.next(), area.bottom()

    def _colour(self) -> None:
        comments = [(cursor.selectionStart(), cursor.selectionEnd()) for cursor in self._comments]
        for block, _ in list(self._blocks_in_view()):
            self._colourer.colour(block, comments)

    def _follow_theme(self) -> None:
        self._colourer.follow_theme()
        self._fault_marks = []
        for cursor, found in reversed(self._faults):
            look = QTextCharFormat()
            look.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
            look.setUnderlineColor(theme.colour(kind_role(found.severity)))
            self._fault_marks.append(_selection(cursor, look))
        self._colour()
        self._mark()
        self._gutter.update()

    def _mark(self) -> None:
        line = self.textCursor()
        line.clearSelection()
        self.setExtraSelections(
            [_shaded(line, "panel", wide=True), *self._found, *self._brackets(), *self._fault_marks]
        )

    def _brackets(self) -> list[QTextEdit.ExtraSelection]:
        text, offset = self.source.text, self.offset
        beside = [at for at, bracket in ((offset - 1, ")"), (offset, "(")) if at >= 0 and text.startswith(bracket, at)]
        if not beside or in_comment(text, beside[0]):
            return []
        other = partner(text, beside[0])
        pair = beside[:1] if other is None else [beside[0], other]
        return [_shaded(self.source.cursor(at, at + 1), "red-tint" if other is None else "faint") for at in pair]

    def _fit_gutter(self) -> None:
        width = 14 + self.fontMetrics().horizontalAdvance("9" * max(2, len(str(self.blockCount()))))
        if width != self.viewportMargins().left():
            self.setViewportMargins(width, 0, 0, 0)
        self._gutter.setGeometry(0, 0, width, self.viewport().height())

    def _repaint_gutter(self) -> None:
        self._gutter.update()


class _Gutter(QWidget):
    def __init__(self, view: TextView) -> None:
        super().__init__(view)
        self._paint = view.paint_gutter

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._paint(painter)


def _selection(cursor: QTextCursor, look: QTextCharFormat) -> QTextEdit.ExtraSelection:
    selection = QTextEdit.ExtraSelection()
    selection.cursor, selection.format = cursor, look
    return selection


def _shaded(cursor: QTextCursor, role: str, *, wide: bool = False) -> QTextEdit.ExtraSelection:
    look = QTextCharFormat()
    look.setBackground(theme.colour(role))
    look.setProperty(QTextFormat.Property.FullWidthSelection, wide)
    return _selection(cursor, look)
