"""The rows of a table, and how they follow the text."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QTreeWidgetItem

from cassandra_gui import theme
from cassandra_gui.designer import lane_parts
from cassandra_gui.designer.chip import LOOKS, look_icon
from cassandra_gui.designer.parts import Part
from cassandra_gui.designer.session import Session
from cassandra_gui.kinds import kind_icon
from cassandra_gui.widgets import tip
from planner.authoring.design.model import Group, Lane
from planner.errors import Diagnostic

ADD, MORE = 2, 3


class Line(NamedTuple):
    """What a row shows. A drop on it goes to `lane`, and its plus sign runs `adder`."""

    part: Part
    lane: Lane | None = None
    adder: Part | None = None
    inner: Sequence["Line"] = ()


class Row(QTreeWidgetItem):
    def __init__(self, line: Line) -> None:
        super().__init__([line.part.text, line.part.detail])
        self.part, self.lane, self.adder, _ = line
        self.below: list[Row] = []
        self._fault: Diagnostic | None = None
        self.setIcon(MORE, look_icon("more"))
        if self.adder is not None:
            self.setIcon(ADD, look_icon("add"))
            self.setToolTip(ADD, tip(self.adder.text))
        if self.part.look in ("false", "fork", "outcome", "group"):
            self.setForeground(0, theme.colour(LOOKS[self.part.look].edge))
        self._mark()

    def show_fault(self, fault: Diagnostic | None) -> None:
        if fault != self._fault:
            self._fault = fault
            self._mark()

    def _mark(self) -> None:
        fault, part = self._fault, self.part
        self.setIcon(0, kind_icon(fault.severity) if fault else look_icon(part.look))
        self.setToolTip(0, tip(fault.message if fault else part.text if part.look == "raw" else ""))


def follow(parent: QTreeWidgetItem, olds: list[Row], lines: Sequence[Line]) -> list[Row]:
    """Replaces the rows between the first and the last that look different. Returns the rows as they are then."""
    pairs = min(len(olds), len(lines))
    head = next((n for n in range(pairs) if olds[n].part.appearance != lines[n].part.appearance), pairs)
    rest = pairs - head
    tail = next((n for n in range(rest) if olds[~n].part.appearance != lines[~n].part.appearance), rest)
    for place in reversed(range(head, len(olds) - tail)):
        parent.takeChild(place)
    news = [Row(line) for line in lines[head : len(lines) - tail]]
    parent.insertChildren(head, list(news))
    rows = [*olds[:head], *news, *olds[len(olds) - tail :]]
    for row, line in zip(rows, lines, strict=True):
        row.part, row.lane, row.adder, _ = line
        if row.below or line.inner:
            row.below = follow(row, row.below, line.inner)
    return rows


def flat(rows: Sequence[Row]) -> Iterator[Row]:
    for row in rows:
        yield row
        yield from flat(row.below)


def lane_lines(session: Session, lane: Lane) -> Iterator[Line]:
    for item in lane.items:
        part = lane_parts.item_part(session, item, lane.owner.pddl)
        if not isinstance(item, Group):
            yield Line(part, lane)
        elif item.kind != "fork" and len(item.lanes) == 1:
            yield _holding(session, part, item.lanes[0])
        else:
            labels = (lane_parts.outcome_part(session, item, i) if i.spot else _label(session, i) for i in item.lanes)
            inner = [_holding(session, *pair) for pair in zip(labels, item.lanes, strict=True)]
            yield Line(part, None, lane_parts.outcome_adder(session, item) if item.kind == "fork" else None, inner)
    if lane.guard is not None and lane.guard.items:
        yield _holding(session, _label(session, lane.guard), lane.guard)


def _label(session: Session, lane: Lane) -> Part:
    return Part(session, lane.title, lane_parts.adder(session, lane).choices, look="group")


def _holding(session: Session, part: Part, lane: Lane) -> Line:
    return Line(part, lane, lane_parts.adder(session, lane), list(lane_lines(session, lane)))
