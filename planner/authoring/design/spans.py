"""Puts text into a form, or takes it out, in the layout that is there and without harm to a comment."""

import re
from collections.abc import Sequence

from planner.authoring.design.model import Gap, Literal, Slot, Spot, head
from planner.authoring.edits import Edit, column, line_end, line_start
from planner.authoring.formatter import WIDTH
from planner.authoring.lines import in_comment, indent_inside
from planner.language.syntax import Form, Node

_SPACE = re.compile(r"[^\S\n]*")
_SPREAD = re.compile(r"\(?:?(when|oneof|forall|exists|imply)\b", re.IGNORECASE)


def keyword(word: str, pddl: bool) -> str:
    return word if pddl else f":{word}"


def nothing(pddl: bool) -> str:
    return f"({keyword('and', pddl)})"


def hung(new: str, margin: int) -> str:
    return new.replace("\n", "\n" + " " * margin)


def add(text: str, slot: Slot, news: Sequence[str], pddl: bool) -> list[Edit]:
    """Add conjuncts to a lane's value."""
    value, conjunction = slot.value, f"({keyword('and', pddl)} "
    if isinstance(value, Gap):
        joined = _joined(news)
        return [fill_gap(text, value, joined if slot.is_list or len(news) == 1 else f"{conjunction}{joined})")]
    if isinstance(value, Form) and (slot.is_list or head(value) == "and"):
        return [append(text, value, _joined(news))]
    if text[value.start : value.end].lower() in ("()", "nil"):
        return [Edit(value.start, value.end, f"{conjunction}{hung(_joined(news), column(text, value.start) + 5)})")]
    if isinstance(value, Form) and not value.items:
        return [Edit(value.start + 1, value.start + 1, f"{conjunction[1:]}{_joined(news)} ")]
    new, margin = _joined(news), column(text, value.start) + len(conjunction)
    beside = _fits(text, value, new, len(conjunction))
    tail = f" {new})" if beside else hung(f"\n{new})", margin)
    return [Edit(value.start, value.start, conjunction), Edit(value.end, value.end, tail)]


def append(text: str, form: Form, new: str, *, own_line: bool = False) -> Edit:
    """Add an item at the end of a list."""
    if not form.items:
        return Edit(form.start + 1, form.start + 1, hung(new, column(text, form.start) + 1))
    last, members = form.items[-1], form.items[bool(head(form)) :]
    if not members and not own_line:
        return Edit(last.end, last.end, " " + hung(new, column(text, last.end) + 1))
    one_a_line = len(members) > 1 and all(_starts_line(text, member) for member in members[1:])
    if not own_line and not one_a_line and _fits(text, last, new) and _rest(text, last)[:1] != ";":
        return Edit(last.end, last.end, f" {new}")
    return below(text, last, new, margin_in(text, form))


def margin_in(text: str, form: Form) -> int:
    """The column of the lines that a form has, or would have."""
    starters = (item for item in form.items[1:] if _starts_line(text, item))
    return next((column(text, item.start) for item in starters), indent_inside(text, form.start))


def below(text: str, after: Node, new: str, margin: int | None = None, *, blank_line: bool = False) -> Edit:
    """Add an item on a line of its own. A comment at the end of the line above stays there."""
    at = line_end(text, after.end) if _rest(text, after)[:1] == ";" else after.end
    return Edit(at, at, "\n" * blank_line + hung(f"\n{new}", column(text, after.start) if margin is None else margin))


def fill_gap(text: str, gap: Gap, new: str) -> Edit:
    if gap.pattern == "{}":
        return append(text, gap.form, new)
    part = gap.pattern.replace("{}", hung(new, gap.pattern.index("{}")))
    return below(text, gap.after, part, margin_in(text, gap.form))


def remove(text: str, spot: Spot, pddl: bool) -> Edit:
    if spot.listed:
        return cut(text, spot.node.start, spot.node.end)
    return Edit(spot.node.start, spot.node.end, nothing(pddl))


def remove_literal(text: str, literal: Literal) -> Edit:
    slot = literal.lane.slot
    if slot.key is not None and isinstance(slot.value, Form) and len(literal.lane.items) == 1:
        return cut(text, slot.key.start, slot.value.end)
    return remove(text, literal.spot, literal.lane.owner.pddl)


def cut(text: str, start: int, end: int) -> Edit:
    """Delete a span with the white space on one side of it."""
    before, spaces = start, _SPACE.match(text, end)
    while before and text[before - 1].isspace():
        before -= 1
    after = spaces.end() if spaces else end
    following, first_on_line = text[after : after + 1], "\n" in text[before:start]
    if first_on_line and following == "\n" and in_comment(text, before):
        return Edit(line_start(text, start), after + 1)
    if first_on_line and following == ")" and in_comment(text, before):
        return Edit(start, end)
    if before == start or (first_on_line and following not in ("\n", ")")) or in_comment(text, before):
        return Edit(start, after)
    return Edit(before, end)


def _joined(news: Sequence[str]) -> str:
    return ("\n" if any(map(_SPREAD.match, news)) else " ").join(news)


def _fits(text: str, after: Node, new: str, shift: int = 0) -> bool:
    spread = "\n" in new or _SPREAD.match(new) or _SPREAD.match(text, after.start)
    return not spread and column(text, after.end) + shift + len(new) < WIDTH


def _rest(text: str, node: Node) -> str:
    return text[node.end : line_end(text, node.end)].lstrip()


def _starts_line(text: str, node: Node) -> bool:
    return not text[line_start(text, node.start) : node.start].strip()
