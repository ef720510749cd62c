"""Lays a text out. Only white space changes: comments, spelling and the author's own line breaks stay."""

from bisect import bisect_left
from typing import TypeAlias

from planner.authoring.edits import Refused
from planner.authoring.lines import body_column
from planner.language.decoding import SourceText
from planner.language.syntax import Comment, Form, Tree, Word, parse

WIDTH = 100

_Piece: TypeAlias = Word | Form | Comment
_SECTIONED = frozenset({"define", "operator", "action", "durative-action"})


def format_text(text: str) -> str:
    tree = parse(SourceText("", text))
    for found in tree.diagnostics:
        if found.severity == "error":
            raise Refused(f"Mend the syntax error in line {found.position.line} first: {found.message}")
    return _Formatter(tree).whole()


class _Formatter:
    def __init__(self, tree: Tree) -> None:
        self.tree = tree
        self.text = tree.source.text
        self.comment_starts = [comment.start for comment in tree.comments]

    def whole(self) -> str:
        out: list[str] = []
        previous: _Piece | None = None
        for piece in self._pieces(self.tree.forms, 0, len(self.text)):
            if previous is not None:
                breaks = self._breaks(previous, piece)
                if isinstance(piece, Comment) and not breaks:
                    out.append(" ")
                else:
                    out.append("\n" * (2 if isinstance(previous, Form) and previous.head == "define" else breaks or 1))
            out.append(self._mark(previous.end if previous else 0, piece) + self._render(piece, 0))
            previous = piece
        return "".join(out) + "\n" if out else ""

    def _pieces(self, nodes: list[Word | Form], start: int, end: int) -> list[_Piece]:
        """The nodes, with the comments that lie between them."""
        pieces: list[_Piece] = []
        for node in nodes:
            pieces += self._comments(start, node.start)
            pieces.append(node)
            start = node.end
        return pieces + list(self._comments(start, end))

    def _comments(self, start: int, end: int) -> list[Comment]:
        return self.tree.comments[bisect_left(self.comment_starts, start) : bisect_left(self.comment_starts, end)]

    def _breaks(self, before: _Piece, after: _Piece) -> int:
        return min(2, self.text.count("\n", before.end, after.start))

    def _mark(self, start: int, piece: _Piece) -> str:
        """What the reader skips before a piece, such as a quote."""
        return "".join(self.text[start : piece.start].split())

    def _ends_line(self, piece: _Piece) -> bool:
        return isinstance(piece, Comment) and self.text[piece.start] == ";"

    def _render(self, piece: _Piece, at: int) -> str:
        if not isinstance(piece, Form):
            return self.text[piece.start : piece.end].rstrip()
        pieces = self._pieces(piece.items, piece.start, piece.end)
        head = pieces[0].text if pieces and isinstance(pieces[0], Word) else ""
        beside = bool(head) and len(pieces) > 1 and not self._breaks(pieces[0], pieces[1])
        margin = body_column(head, at, at + len(head) + 2 if beside else None)
        out, here, tall, done = ["("], at + 1, False, piece.start + 1
        for index, item in enumerate(pieces):
            breaks = self._breaks_before(piece, pieces, index, here, tall) if index else 0
            gap = "\n" * breaks + " " * margin if breaks else " " if index else ""
            lead = gap + self._mark(done, item)
            shown = self._render(item, _advance(here, lead))
            out += [lead, shown]
            here, tall, done = _advance(here, lead + shown), "\n" in shown, item.end
        if pieces and self._ends_line(pieces[-1]):
            out.append("\n" + " " * margin)
        return "".join(out) + "".join(self.text[done : piece.end].split())

    def _breaks_before(self, form: Form, pieces: list[_Piece], index: int, here: int, after_tall: bool) -> int:
        before, item = pieces[index - 1], pieces[index]
        breaks = self._breaks(before, item)
        if breaks or isinstance(item, Comment):
            return breaks
        is_value = isinstance(before, Word) and (before.is_keyword or before.key == "-")
        if is_value or (index == 1 and isinstance(before, Word)) or (isinstance(item, Word) and item.key == "-"):
            return 0
        if form.head in _SECTIONED and (isinstance(item, Form) or item.is_keyword):
            return 1
        following = pieces[index + 1 : index + 2] if isinstance(item, Word) and item.is_keyword else []
        wanted = sum(self._flat_width(part) + 1 for part in (item, *following))
        return int(after_tall or here + wanted > WIDTH)

    def _flat_width(self, piece: _Piece) -> int:
        """The width of a piece on one line; too much for any line if the author broke it."""
        if not isinstance(piece, Form):
            return piece.end - piece.start
        pieces = self._pieces(piece.items, piece.start, piece.end)
        if any(map(self._ends_line, pieces)) or any(map(self._breaks, pieces, pieces[1:])):
            return WIDTH
        return 1 + sum(self._flat_width(item) + 1 for item in pieces)


def _advance(column: int, text: str) -> int:
    last = text.rfind("\n")
    return column + len(text) if last < 0 else len(text) - last - 1
