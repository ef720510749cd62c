"""Text to a tree of words and forms. Brackets that do not match are reported and mended, so that reading goes on."""

import re

from planner.errors import Diagnostic, Fix
from planner.language.brackets import extra_bracket, missing_bracket, unmatched_bracket
from planner.language.decoding import MOST_BYTES, TOO_LARGE, SourceText, is_binary
from planner.language.model import fold
from planner.language.nodes import Comment, Form, Node, Word
from planner.language.reporting import Report
from planner.language.vocabulary import CONNECTIVES
from planner.records import record

__all__ = ["CONNECTIVES", "MOST_DEPTH", "Comment", "Form", "Node", "Tree", "Word", "parse"]

MOST_DEPTH = 200
_TOO_DEEP = f"brackets are nested deeper than the limit of {MOST_DEPTH}"
_STRAY = "this closing bracket is one too many"

# Each mend parses the text again, so a long text gets fewer.
_MOST_MENDS = 12
_MENDING_BUDGET = 2_000_000
_MOST_TOP_LEVEL = 20_000

_BLANK = r"\s\ufeff\u200b\u2060\x1a"
_ENDS_WORD = rf'{_BLANK}();"'
_TOKEN = re.compile(
    rf"""(?:[{_BLANK}'`]+|\#')*+
    (?: (\() | (\)) | (;[^\r\n]*) | (\#\|) | ("(?:[^"\\]+|\\.)*+"?)
      | (\#\\. | \??[^{_ENDS_WORD}?]+(?:\?++(?![^{_ENDS_WORD}]))? | \?) | \Z)""",
    re.VERBOSE | re.DOTALL,
)
_OPEN, _CLOSE, _LINE_COMMENT, _BLOCK_COMMENT, _STRING, _WORD = range(1, 7)
_BLOCK_EDGE = re.compile(r"#\||\|#")


@record
class Tree:
    source: SourceText
    forms: list[Node]
    comments: list[Comment]
    diagnostics: tuple[Diagnostic, ...]


def parse(source: SourceText) -> Tree:
    """Never raises: faults are in the tree's diagnostics."""
    mends = Report()
    if (refusal := _refusal(source.text)) is not None:
        mends.add("error", source, source.position(refusal[0], refusal[0]), refusal[1])
        return Tree(source, [], [], tuple(mends.diagnostics))
    added: list[int] = []
    removed: set[int] = set()
    attempt = _Pass(source, added, removed)
    for left in reversed(range(min(_MOST_MENDS, _MENDING_BUDGET // (len(source.text) + 1)) + 1)):
        if attempt.strays:
            offset = extra_bracket(attempt.forms, attempt.strays[0])
            offset = attempt.strays[0] if offset in removed or source.text[offset] != ")" else offset
            removed.add(offset)
            at = source.position(offset, offset + 1)
            mends.add("error", source, at, _STRAY, Fix("Remove the bracket", at, ""))
        elif attempt.unclosed:
            gap = missing_bracket(attempt.unclosed)
            added.append(gap.offset)
            at = source.position(gap.offset, gap.offset)
            message = f"the bracket of {gap.form} is never closed; expected ) at line {at.line}, column {at.column}"
            mends.error(gap.form, message, Fix("Add the closing bracket", at, ")"))
            if gap.form is attempt.unclosed[-1] and gap.kept == len(gap.form.items):
                break
        else:
            break
        if left:
            attempt = _Pass(source, added, removed)
    found = sorted([*attempt.report.diagnostics, *mends.diagnostics], key=lambda each: each.position.start)
    return Tree(source, attempt.forms, attempt.comments, tuple(found))


def _refusal(text: str) -> tuple[int, str] | None:
    """Where and why a text is not worth parsing."""
    if len(text) > MOST_BYTES:
        return 0, TOO_LARGE
    if is_binary(text):
        return 0, "this is binary data, not text"
    if len(text) > _MENDING_BUDGET and (unmatched := unmatched_bracket(text, MOST_DEPTH)):
        offset, depth = unmatched
        unclosed = "this bracket is never closed; the file may be cut off"
        return offset, _TOO_DEEP if depth > MOST_DEPTH else unclosed if depth else _STRAY
    return None


class _Pass:
    """Parses the text as if it had closing brackets at the offsets `added`, and none at `removed`."""

    def __init__(self, source: SourceText, added: list[int], removed: set[int]) -> None:
        self.source = source
        self.report = Report()
        self.forms: list[Node] = []
        self.comments: list[Comment] = []
        self.unclosed: list[Form] = []
        self.strays: list[int] = []
        if not self._scan([len(source.text) + 1, *sorted(added, reverse=True)], removed):
            del self.forms[len(self.forms) - bool(self.unclosed) :]
            self.unclosed, self.strays = [], []

    def _scan(self, added: list[int], removed: set[int]) -> bool:
        """False if a fault leaves the rest of the text without meaning."""
        source, text, stack, items = self.source, self.source.text, self.unclosed, self.forms
        spellings: dict[str, tuple[str, str]] = {}
        offset = 0
        while (token := _TOKEN.match(text, offset)) is not None:
            while offset >= added[-1]:
                end = added.pop()
                if stack:
                    stack.pop().end = end
                    items = stack[-1].items if stack else self.forms
            if (kind := token.lastindex) is None:
                break
            start, end = token.span(kind)
            if not stack and len(items) > _MOST_TOP_LEVEL:
                return self._stop(start, f"expected (define ...), but found over {_MOST_TOP_LEVEL:,} loose items")
            if kind == _WORD:
                spelt = token[kind]
                spelt, key = spellings.get(spelt) or spellings.setdefault(spelt, self._spelling(spelt, start))
                if start == offset and spelt[0] == "?" and items and isinstance(items[-1], Word):
                    self.report.once("warning", items[-1], f"expected a space after {items[-1]}", "glued")
                items.append(Word(spelt, key, start, source))
            elif kind == _OPEN:
                if len(stack) == MOST_DEPTH:
                    return self._stop(start, _TOO_DEEP)
                form = Form([], start, len(text), source)
                items.append(form)
                stack.append(form)
                items = form.items
            elif kind == _CLOSE:
                if start in removed:
                    pass
                elif stack:
                    stack.pop().end = end
                    items = stack[-1].items if stack else self.forms
                elif len(self.strays) > MOST_DEPTH:
                    return self._stop(self.strays[0], f"{_STRAY}, and so are many more")
                else:
                    self.strays.append(start)
            else:
                if kind != _LINE_COMMENT and (end := self._lisp_comment(start, end)) < 0:
                    return False
                self.comments.append(Comment(start, end))
            offset = end
        return True

    def _spelling(self, spelt: str, start: int) -> tuple[str, str]:
        if any(c < " " or "\x7f" <= c < "\xa0" or "\ud800" <= c <= "\udfff" for c in spelt[:200]):
            self._error(start, "this name holds a control character")
        return spelt, fold(spelt)

    def _lisp_comment(self, start: int, end: int) -> int:
        """Where the string or block comment ends, or -1 if it never does."""
        text = self.source.text
        if text[start] == '"':
            what, closer, closed = "string", '"', end - start > 1 and text[end - 1] == '"'
        else:
            what, closer, depth = "#| |# comment", "|#", 0
            for edge in _BLOCK_EDGE.finditer(text, start):
                depth, end = depth + (1 if edge[0] == "#|" else -1), edge.end()
                if not depth:
                    break
            closed = not depth
        if not closed:
            self._error(start, f"this {what} is never closed; expected {closer}")
            return -1
        self.report.once("note", Word(text[start], "", start, self.source), f"skipped this {what}, and any others")
        return end

    def _error(self, offset: int, message: str) -> None:
        self.report.add("error", self.source, self.source.position(offset, offset + 1), message)

    def _stop(self, offset: int, message: str) -> bool:
        self._error(offset, message)
        return False
