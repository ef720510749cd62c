"""The facts of what is selected, with a box to tick for true, unknown, one of several, and goal."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QFrame,
    QHeaderView,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from cassandra_gui import theme
from cassandra_gui.designer.box import Box
from cassandra_gui.widgets import tip
from cassandra_gui.world.selection import Selection
from cassandra_gui.world.subject import Subject
from planner.authoring.world.choices import filled
from planner.authoring.world.draft import Draft
from planner.authoring.world.model import Fact, World
from planner.authoring.world.ticks import CHANCES, GOAL, ONE_OF, TRUE, UNKNOWN, ticked, toggle

_COLUMNS = {
    TRUE: ("True", "checkbox-marked", "blue", "true at the start"),
    UNKNOWN: ("Unknown", "help-box", "orange", "true or false, and the agent does not know which"),
    GOAL: ("Goal", "flag", "green", "to be made true"),
    ONE_OF: ("One of", "numeric-1-box", "orange", "exactly one of these is true, and the agent does not know which"),
    CHANCES: ("Chances", "percent-box", "orange", "exactly one of these is true, with the chances that you type"),
}
_MOST_ROWS, _MOST_ROWS_SHOWN = 60, 6


class Row(NamedTuple):
    label: str
    facts: tuple[Fact, ...]


def rows_of(subject: Subject, selection: Selection) -> list[Row]:
    things, facts = selection
    if not things:
        if len(facts) > 1:
            return [Row(", ".join(" ".join(fact) for fact in facts), facts)]
        backs = [(f[0], f[2], f[1]) for f in facts if len(f) == 3 and subject.world.ways.get(f[0]) == "edge"]
        sound = (f for f in (*facts, *backs) if subject.world.is_sound(f) and (f in facts or subject.choices.fits(f)))
        return [Row(" ".join(fact), (fact,)) for fact in sound]
    rows = [
        Row(" ".join(each if len(each) > 2 else each[:1]), tuple(filled(each, thing) for thing in things))
        for each in subject.choices.templates(things)
    ]
    listed = {row.facts[0] for row in rows}
    others = (fact for fact in subject.choices.about(things[0]) if fact not in listed) if len(things) == 1 else ()
    return [*rows, *(Row(" ".join(fact), (fact,)) for fact in others)][:_MOST_ROWS]


class _CentredIcons(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> None:
        super().initStyleOption(option, index)
        if index.column():
            option.decorationSize = option.rect.size().boundedTo(QSize(option.rect.width(), theme.icon_size().height()))


class _Table(QTableWidget):
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Space, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.clicked.emit(self.currentIndex())
        else:
            super().keyPressEvent(event)


class FactsCard(Box):
    gesture = Signal(object)
    """With a function that edits a Draft."""
    chances_wanted = Signal(object)
    fact_wanted = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__("paper", "line", 3)
        self.setParent(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.shown: list[Row] = []
        self._world: World | None = None
        self.table = table = _Table(0, 1 + len(_COLUMNS))
        table.setAccessibleName("Facts of the selection")
        table.setFrameShape(QFrame.Shape.NoFrame)
        table.setShowGrid(False)
        table.setWordWrap(False)
        table.setTabKeyNavigation(False)
        table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        table.setItemDelegate(_CentredIcons(table))
        table.verticalHeader().hide()
        table.horizontalHeader().setHighlightSections(False)
        table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        table.clicked.connect(self._tick)
        self.rows.addWidget(table)
        self.hide()

    def show_facts(self, subject: Subject, selection: Selection, widest: int) -> None:
        table, things, metrics = self.table, selection.things, self.fontMetrics()
        self._world, self.shown = subject.world, rows_of(subject, selection)
        title = things[0] if len(things) == 1 else f"{len(things)} things" if things else "Fact"
        table.setRowCount(len(self.shown) + 1)
        table.setHorizontalHeaderLabels([title, *(column[0] for column in _COLUMNS.values())])
        table.verticalHeader().setDefaultSectionSize(metrics.height() + 6)
        for number, row in enumerate(self.shown):
            self._set(number, 0, row.label, row.label)
            for column, count in ticked(subject.world, row.facts).items():
                _, icon, colour, meaning = _COLUMNS[column]
                state = "yes" if count == len(row.facts) else "some" if count else "no"
                item = self._set(number, column, "", f"{row.label}: {meaning}")
                looks = {"yes": (icon, colour), "some": ("minus-box", colour), "no": ("checkbox-blank-outline", "line")}
                item.setIcon(theme.icon(*looks[state]))
                item.setData(Qt.ItemDataRole.AccessibleTextRole, f"{_COLUMNS[column][0]}: {state}")
        for column in _COLUMNS:
            table.takeItem(len(self.shown), column)
            table.setColumnWidth(column, metrics.horizontalAdvance(_COLUMNS[column][0]) + 14)
            table.setColumnHidden(column, column in (ONE_OF, CHANCES) and selection.size < 2)
        self._set(len(self.shown), 0, "Another…", "Type a fact").setForeground(theme.colour("accent"))
        labels = max(metrics.horizontalAdvance(label) for label in (title, "Another…", *(r.label for r in self.shown)))
        bar = table.verticalScrollBar().sizeHint().width() * (table.rowCount() > _MOST_ROWS_SHOWN)
        width = min(labels + 20, 200) + sum(map(table.columnWidth, _COLUMNS)) + bar + 6
        rows = table.rowHeight(0) * min(table.rowCount(), _MOST_ROWS_SHOWN)
        self.setFixedSize(min(width, widest), table.horizontalHeader().sizeHint().height() + rows + 8)

    def _set(self, row: int, column: int, text: str, tool_tip: str) -> QTableWidgetItem:
        item = QTableWidgetItem(text)
        item.setToolTip(tip(tool_tip))
        self.table.setItem(row, column, item)
        return item

    def _tick(self, index: QModelIndex) -> None:
        if index.row() == len(self.shown):
            self.fact_wanted.emit()
        elif index.column() == CHANCES:
            self.chances_wanted.emit(self.shown[index.row()].facts)
        elif self._world is not None and index.isValid():
            facts, column = self.shown[index.row()].facts, index.column() or TRUE
            edit: Callable[[Draft], None] = partial(toggle, world=self._world, facts=facts, tick=column)
            self.gesture.emit(edit)
