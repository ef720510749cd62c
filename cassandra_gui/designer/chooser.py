"""The strips above and below a sheet: one chooses and makes sheets, the other says what is wrong."""

from PySide6.QtCore import QPoint, QRect, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QPushButton, QToolButton, QWidget

from cassandra_gui.designer.parts import Part
from cassandra_gui.designer.session import Session
from cassandra_gui.designer.sheet_parts import KINDS, creations, sheet_part
from cassandra_gui.kinds import kind_icon
from cassandra_gui.widgets import PlainLabel, make_action, named, tip, tool_button
from planner.authoring.design.model import DomainDesign, Sheet
from planner.errors import Diagnostic, Fix


class Chooser(QWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._sheets: list[Sheet] = []
        self._parts: dict[QToolButton, Part] = {}
        self.list = named(QComboBox(maxVisibleItems=24), "Domain, operator or problem")
        self.list.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.list.setMinimumContentsLength(8)
        self.list.setMaximumWidth(340)
        self.list.activated.connect(lambda index: self.chosen.emit(self._sheets[index]))
        self.previous = tool_button(make_action(self, "Previous", lambda: self._turn(-1), icon="chevron-left"))
        self.next = tool_button(make_action(self, "Next", lambda: self._turn(1), icon="chevron-right"))
        self.new = tool_button(make_action(self, "New", lambda: self._open(self.new), icon="plus"), text=True)
        more = make_action(self, "Rename, Duplicate or Delete", lambda: self._open(self.more), icon="dots-horizontal")
        self.more = tool_button(more)
        self.last_stop: QWidget = self.new
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 0, 4, 4)
        row.setSpacing(2)
        row.addWidget(self.list, 100)
        for button in (self.previous, self.next, self.more):
            row.addWidget(button)
        row.addStretch(1)
        row.addWidget(self.new)
        self.setFocusProxy(self.list)

    def fill(self, session: Session, sheet: Sheet, domain: DomainDesign | None) -> None:
        olds, self._sheets = self._sheets, session.design.sheets()
        same = [(type(old), old.name) for old in olds] == [(type(new), new.name) for new in self._sheets]
        if not same:
            self.list.clear()
        for each in () if same else self._sheets:
            kind = KINDS[type(each)]
            self.list.addItem(kind_icon(kind), each.name if kind == "operator" else f"{kind.title()} {each.name}")
        self.list.setCurrentIndex(self._sheets.index(sheet))
        making = Part(session, "New", lambda: list(creations(session, domain).values()))
        self._parts = {self.new: making, self.more: sheet_part(session, sheet)}

    def _turn(self, step: int) -> None:
        self.chosen.emit(self._sheets[(self.list.currentIndex() + step) % len(self._sheets)])

    def _open(self, button: QToolButton) -> None:
        self._parts[button].open_menu(QRect(button.mapToGlobal(QPoint()), button.size()))


class Remark(QWidget):
    fix_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._fix: Fix | None = None
        self._icon, self.label, self.button = PlainLabel(), PlainLabel(wrap=True), QPushButton("Fix")
        self.button.clicked.connect(lambda: self.fix_chosen.emit(self._fix))
        row = QHBoxLayout(self)
        row.setContentsMargins(6, 4, 6, 2)
        row.addWidget(self._icon)
        row.addWidget(self.label, 1)
        row.addWidget(self.button)
        self.hide()

    def show_faults(self, faults: list[Diagnostic]) -> None:
        if faults:
            more = f" (and {len(faults) - 1} more)" if faults[1:] else ""
            self._say(faults[0].severity, faults[0].message + more, next(iter(faults[0].fixes), None))
        else:
            self.hide()

    def show_refusal(self, reason: str) -> None:
        self._say("note", reason, None)

    def _say(self, severity: str, text: str, fix: Fix | None) -> None:
        self._fix = fix
        self._icon.setPixmap(kind_icon(severity).pixmap(16))
        self.label.setText(text)
        self.button.setVisible(fix is not None)
        self.button.setToolTip(tip(fix.title if fix else ""))
        self.show()
