"""Guesses where a bracket is missing or is one too many, from what forms may hold and from the indenting."""

from collections.abc import Iterator
from typing import NamedTuple

from planner.language import vocabulary
from planner.language.nodes import Form, Node, Word

_SECTIONS = {*vocabulary.DOMAIN_SECTIONS, *vocabulary.PROBLEM_SECTIONS, *vocabulary.REFUSED_SECTIONS}
_KEYS = {*vocabulary.OPERATOR_KEYS, "inits", "goal"}
_MOST_ITEMS = {"not": 2, "know-if": 2, "unknown": 3, "imply": 3, "forall": 3, "exists": 3, "when": 3, "goal": 2}
_HOLD_FORMS = {*vocabulary.CONNECTIVES, *vocabulary.UNCERTAINTY, *vocabulary.REFUSED_FORMS, "define", *"+-*/"}
_TIMES = ("start", "end", "all", "minimize")


class Gap(NamedTuple):
    """`form` should close after its first `kept` items."""

    form: Form
    kept: int

    @property
    def offset(self) -> int:
        return self.form.items[self.kept - 1].end if self.kept else self.form.start + 1


def missing_bracket(unclosed: list[Form]) -> Gap:
    """`unclosed` holds the forms that were still open at the end of the text, the outermost first."""
    whole = unclosed[0]
    gaps = (gap for gap in _gaps(whole) if _is_misplaced(gap, whole.head == "define"))
    latest = next(gaps, Gap(unclosed[-1], len(unclosed[-1].items)))
    # The bracket is missing by then, and the indenting may show that it is missing earlier.
    suspects = latest.form.items[: latest.kept]
    if latest.form.head == "define":
        suspects = suspects[-1:]
    for suspect in suspects:
        if isinstance(suspect, Form):
            for gap in _gaps(suspect):
                if _is_outdented(gap):
                    return gap
    return latest


def extra_bracket(forms: list[Node], stray: int) -> int:
    """The offset of the bracket to remove, given that the one at `stray` closes nothing."""
    before = [form for form in forms if form.start < stray]
    for index in reversed(range(len(before))):
        define = before[index]
        if isinstance(define, Form) and define.head == "define":
            early = _closed_early(define)
            if early is None and before[index + 1 :] and _is_part_of_define(before[index + 1]):
                early = define
            return early.end - 1 if early else stray
    return stray


def _is_part_of_define(node: Node) -> bool:
    first = node.first if isinstance(node, Form) else node
    return first is not None and first.is_keyword


def _closed_early(form: Form) -> Form | None:
    """The form that an item follows, though the item can only be part of it."""
    for before, item in zip(form.items[1:], form.items[2:], strict=False):
        if isinstance(before, Form):
            if before.head in vocabulary.OPERATORS and (inner := _closed_early(before)):
                return inner
            if isinstance(item, Form) and not _is_section(item):
                return before
            if isinstance(item, Word) and form.head == "define" and item.key[1:] in vocabulary.OPERATOR_KEYS:
                return before
    return None


def _gaps(form: Form) -> Iterator[Gap]:
    """Each place where a form could close, in the order of the text."""
    stack = [(form, 0)]
    while stack:
        form, index = stack.pop()
        if index:
            yield Gap(form, index)
        if index < len(form.items):
            stack.append((form, index + 1))
            if isinstance(item := form.items[index], Form):
                stack.append((item, 0))


def _is_section(form: Form) -> bool:
    return form.first is not None and form.first.is_keyword and form.head in _SECTIONS


def _is_misplaced(gap: Gap, in_define: bool) -> bool:
    form, kept = gap
    if kept == len(form.items):
        return False
    item, before, head = form.items[kept], form.items[kept - 1], form.head
    if isinstance(item, Form) and item.head == "define":
        return in_define or item.position.column == 1
    if not in_define or head == "define":
        return False
    if isinstance(item, Word):
        takes_it = _is_section(form) or (head == "when" and kept == 2)
        return item.is_keyword and item.key[1:] in _KEYS and not takes_it
    if _is_section(item):
        return True
    if head in _MOST_ITEMS:
        return kept >= _MOST_ITEMS[head] and not (isinstance(before, Word) and before.is_keyword)
    is_atom = form.first is not None and not form.first.is_keyword and head not in _HOLD_FORMS
    return is_atom and not (isinstance(before, Word) and before.key in ("-", *_TIMES)) and item.head != "either"


def _is_outdented(gap: Gap) -> bool:
    form, kept = gap
    closes = kept == len(form.items)
    column, indent = _columns(form, form.end - 1 if closes else form.items[kept].start)
    if column != indent:
        return False
    own_column, own_indent = _columns(form, form.start)
    return column < own_indent if closes else column <= own_indent or column == own_column


def _columns(form: Form, offset: int) -> tuple[int, int]:
    """The column of an offset, and that of the first word on its line."""
    width = min(form.source.position(offset, offset).column - 1, 400)
    line = form.source.text[offset - width : offset].expandtabs()
    return len(line), len(line) - len(line.lstrip())
