"""Shows one Markdown page, with the spacing, tables and code that Qt's importer leaves bare."""

import re
from collections.abc import Iterator

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QImage,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser

from cassandra_gui import theme
from cassandra_gui.shipped import DOCS

_PICTURE_WIDTH = 640


class Page(QTextBrowser):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Page")
        self.setOpenLinks(False)
        self._markdown = ""
        theme.watch(self._draw)

    def show_markdown(self, markdown: str, anchor: str = "") -> None:
        self._markdown = markdown
        self._draw()
        for block in self._blocks():
            if anchor and block.blockFormat().headingLevel() and _slug(block.text()) == anchor:
                # From below, so that the heading comes to rest at the top.
                self.moveCursor(QTextCursor.MoveOperation.End)
                self.setTextCursor(QTextCursor(block))
                return

    def loadResource(self, kind: int, name: QUrl | str) -> QImage:
        """Pictures are scaled here, because Qt would not smooth them."""
        picture = QImage(str(DOCS / QUrl(name).path()))
        if picture.width() > _PICTURE_WIDTH:
            density = self.devicePixelRatioF()
            picture = picture.scaledToWidth(int(_PICTURE_WIDTH * density), Qt.TransformationMode.SmoothTransformation)
            picture.setDevicePixelRatio(density)
        return picture

    def _draw(self) -> None:
        document = self.document()
        document.setMarkdown(self._markdown)
        document.setDocumentMargin(20)
        cursor = QTextCursor(document)
        cursor.beginEditBlock()
        for block in self._blocks():
            _style_block(block)
            _style_text(block)
        for frame in document.rootFrame().childFrames():
            if isinstance(frame, QTextTable):
                _style_table(frame)
        cursor.endEditBlock()
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def _blocks(self) -> Iterator[QTextBlock]:
        block = self.document().begin()
        while block.isValid():
            yield block
            block = block.next()


def _slug(heading: str) -> str:
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def _style_block(block: QTextBlock) -> None:
    style = block.blockFormat()
    if style.headingLevel():
        style.setTopMargin(18 if block.blockNumber() else 0)
        style.setBottomMargin(8)
    elif style.hasProperty(QTextFormat.Property.BlockCodeLanguage):
        style.setBackground(theme.colour("panel"))
        style.setNonBreakableLines(False)
    QTextCursor(block).setBlockFormat(style)


def _style_text(block: QTextBlock) -> None:
    is_code = block.blockFormat().hasProperty(QTextFormat.Property.BlockCodeLanguage)
    for span in block.textFormats():
        style: QTextCharFormat = span.format
        if is_code or style.fontFixedPitch():
            style.setFont(theme.fixed_font())
        if style.isAnchor():
            style.setForeground(theme.colour("accent"))
        cursor = QTextCursor(block)
        cursor.setPosition(block.position() + span.start)
        cursor.setPosition(cursor.position() + span.length, QTextCursor.MoveMode.KeepAnchor)
        cursor.setCharFormat(style)


def _style_table(table: QTextTable) -> None:
    style = table.format()
    style.setBorder(1)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setBorderBrush(theme.colour("faint"))
    style.setBorderCollapse(True)
    style.setCellSpacing(0)
    style.setCellPadding(5)
    style.setTopMargin(6)
    style.setBottomMargin(6)
    table.setFormat(style)
