"""Syntax colours. Only the lines in view are coloured, so a file's length costs nothing."""

import re
from collections.abc import Iterable, Iterator

from PySide6.QtGui import QFont, QTextBlock, QTextCharFormat, QTextLayout

from cassandra_gui import theme

LONGEST_LINE = 3000

_END = r"(?![^\s();])"
_TOKEN = re.compile(
    r"(?P<comment>;.*|#\|.*?(?:\|#|$))"
    r'|(?P<string>"[^"]*")'
    r"|(?P<variable>\?[^\s();?]*)"
    rf"|(?P<uncertain>(?:(?<=\():?(?:unknown|oneof|probabilistic|know-if)|:observe){_END})"
    rf"|(?P<keyword>:[^\s();]+|(?<=\()(?:define|domain|problem|and|or|not|imply|forall|exists|when|either){_END})"
    rf"|(?P<name>(?:(?<=:operator )|(?<=[:-]action )|(?<=\(domain )|(?<=\(problem ))[^\s();]+)"
    r"|(?P<type>(?<=\s-\s)[^\s();]+)"
    r"|(?P<bracket>[()]+)"
    r"|[^\s();?]+",
    re.IGNORECASE,
)
_ROLES = {
    "comment": "muted",
    "string": "muted",
    "variable": "purple",
    "uncertain": "orange",
    "keyword": "blue",
    "name": "ink",
    "type": "green",
    "bracket": "line",
}


def tokens(line: str) -> Iterator[tuple[str, int, int]]:
    """Each coloured piece of a line: its kind, start and end."""
    for found in _TOKEN.finditer(line, 0, LONGEST_LINE):
        if found.lastgroup:
            yield found.lastgroup, found.start(), found.end()


class Colourer:
    def __init__(self) -> None:
        self._formats: dict[str, QTextCharFormat] = {}
        self.follow_theme()

    def follow_theme(self) -> None:
        # Not the theme's own flag: a line may be coloured after the theme has changed, and before this is called.
        self._dark = theme.is_dark()
        for kind, role in _ROLES.items():
            look = self._formats[kind] = QTextCharFormat()
            look.setForeground(theme.colour(role))
            look.setFontItalic(kind == "comment")
            if kind in ("name", "uncertain"):
                look.setFontWeight(QFont.Weight.Bold)

    def colour(self, block: QTextBlock, comments: Iterable[tuple[int, int]]) -> None:
        """`comments` are the spans of long comments, which a line cannot tell by itself."""
        line, at = block.text(), block.position()
        hidden = max((end - at for start, end in comments if start < at < end), default=0)
        stamp = hash((line, hidden, block.blockNumber(), self._dark)) & 0x7FFFFFFF
        if block.userState() == stamp:
            return
        block.setUserState(stamp)
        ranges = []
        for kind, start, end in [("comment", 0, hidden), *tokens(" " * min(hidden, len(line)) + line[hidden:])]:
            span = QTextLayout.FormatRange()
            span.start = start if line.isascii() else _units(line[:start])
            span.length = end - start if line.isascii() else _units(line[start:end])
            span.format = self._formats[kind]
            ranges.append(span)
        block.layout().setFormats(ranges)
        block.document().markContentsDirty(at, block.length())


def _units(text: str) -> int:
    return len(text.encode("utf-16-le", "surrogatepass")) // 2
