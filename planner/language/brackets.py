"""Guesses where a bracket is missing or is one too many, from what forms may hold and from the indenting."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from planner.language import vocabulary
from planner.language.nodes import Form, Node, Word

_SECTIONS = {*vocabulary.DOMAIN_SECTIONS, *vocabulary.PROBLEM_SECTIONS, *vocabulary.REFUSED_SECTIONS}
_KEYS = {*vocabulary.OPERATOR_KEYS, "inits", "goal"}
_MOST_ITEMS = {
    **dict.fromkeys(("not", "know-if", "goal", "domain", "problem"), 2),
    **dict.fromkeys(("unknown", "imply", "forall", "exists", "when"), 3),
}
_HOLD_FORMS = {*vocabulary.CONNECTIVES, *vocabulary.UNCERTAINTY, *vocabulary.REFUSED_FORMS, "define", *"+-*/"}
_TIMES = ("start", "end", "all", "minimize")
# The plain run goes last: early releases of Python 3.11 lose their place if the last alternative fails partway.
_NEXT_BRACKET = re.compile(r'(?:\([^();"#]*+\)|;[^\r\n]*+|[^();"#]++)*+(.?)', re.DOTALL)


class Gap(NamedTuple):
    """`form` should close after its first `kept` items."""

    form: Form
    kept: int

    @property
    def offset(self) -> int:
        return self.form.items[self.kept - 1].end if self.kept else self.form.start + 1


def unmatched_bracket(text: str, most_depth: int) -> tuple[int, int] | None:
    """A quick look that builds no tree: the offset and the depth of a bracket that has no match or is too deep."""
    stack: list[int] = []
    for found in _NEXT_BRACKET.finditer(text):
        if found[1] == "(":
            stack.append(found.start(1))
            if len(stack) > most_depth:
                break
        elif found[1] == ")":
            if not stack:
                return found.start(1), 0
            stack.pop()
        elif found[1]:
            return None
    return (stack[-1], len(stack)) if stack else None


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
    define = following = None
    for node in forms:
        if node.start < stray and isinstance(node, Form) and node.head == "define":
            define, following = node, None
        elif node.start < stray:
            following = following or node
    if define is None:
        return stray
    early = next((gap.form.items[gap.kept - 1] for gap in _gaps(define) if _is_left_out(gap)), None)
    # A form that ends too soon makes those around it end too soon as well, and the indenting may show the first.
    suspect = early or define.items[-1]
    if isinstance(suspect, Form):
        early = next((gap.form.items[gap.kept - 1] for gap in _gaps(suspect) if _is_indented(gap)), early)
    if early is None and following is not None and _is_part_of_define(following):
        early = define
    return early.end - 1 if early else stray


def _is_part_of_define(node: Node) -> bool:
    first = node.first if isinstance(node, Form) else node
    return first is not None and first.is_keyword


def _is_left_out(gap: Gap) -> bool:
    """Whether the item after the gap can only be part of the form before it."""
    form, kept = gap
    if not 0 < kept < len(form.items) or isinstance(form.items[kept - 1], Word):
        return False
    item = form.items[kept]
    if isinstance(item, Word):
        return item.key[1:] in vocabulary.OPERATOR_KEYS and form.head not in (*vocabulary.OPERATORS, "when")
    if form.head == "define":
        return not (item.first and item.first.is_keyword and item.head not in vocabulary.CONNECTIVES)
    return form.head in vocabulary.OPERATORS or kept >= _MOST_ITEMS.get(form.head, kept + 1)


def _is_indented(gap: Gap) -> bool:
    """Whether the item after the gap starts a line, right under a part of the form before it."""
    form, kept = gap
    before = form.items[kept - 1] if 0 < kept < len(form.items) else None
    if not isinstance(before, Form):
        return False
    column, indent = _columns(form, form.items[kept].start)
    parts = (part for part in before.items if isinstance(part, Form))
    return column == indent and any(_columns(form, part.start)[0] == column for part in parts)


def _gaps(form: Form) -> Iterator[Gap]:
    """Each place where a form could close, in the order of the text."""
    stack = [(form, 0)]
    while stack:
        form, index = stack.pop()
        yield Gap(form, index)
        if index < len(form.items):
            stack.append((form, index + 1))
            if isinstance(item := form.items[index], Form):
                stack.append((item, 0))


def _is_section(form: Form) -> bool:
    return form.first is not None and form.first.is_keyword and form.head in _SECTIONS


def _is_misplaced(gap: Gap, in_define: bool) -> bool:
    form, kept = gap
    if kept == len(form.items) or not kept:
        return False
    item, before, head = form.items[kept], form.items[kept - 1], form.head
    if isinstance(item, Form) and item.head == "define":
        return in_define or item.position.column == 1
    if not in_define or head == "define":
        return False
    if isinstance(item, Word):
        takes_it = _is_section(form) or (head == "when" and kept == 2)
        return item.is_keyword and item.key[1:] in _KEYS and not takes_it
    if _is_section(item) or (head == "unknown" and isinstance(before, Form)):
        return True
    if head in _MOST_ITEMS:
        return kept >= _MOST_ITEMS[head] and not (isinstance(before, Word) and before.is_keyword)
    is_atom = form.first is not None and not form.first.is_keyword and head not in _HOLD_FORMS
    return is_atom and not (isinstance(before, Word) and before.key in ("-", *_TIMES)) and item.head != "either"


def _is_outdented(gap: Gap) -> bool:
    form, kept = gap
    if kept < 2 - (form.first is None):
        return False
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
