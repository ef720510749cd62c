"""The box that finds steps by their call, or else by a condition."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHBoxLayout, QLineEdit

from cassandra_gui import theme
from cassandra_gui.widgets import PlainLabel
from planner.diagram.captions import step_words
from planner.diagram.parts import step_part
from planner.diagram.questions import question
from planner.plan.plan import Plan, Step


def matches(plan: Plan, query: str) -> list[str]:
    """The steps with that number, or with all those words in their call or, failing that, in a condition."""
    words = query.casefold().replace("(", " ").replace(")", " ").split()
    if not words:
        return []

    def fits(text: str) -> bool:
        text = text.casefold()
        return all(word in text for word in words)

    found = [step.id for step in plan.steps if step.id == query.strip()]
    found += [step.id for step in plan.steps if fits(_title(step)) or step_words(step) == query.strip()]
    if not found:
        conditions = set(filter(fits, {link.condition for link in plan.links}))
        found = [link.consumer for link in plan.links if link.condition in conditions]
    return list(dict.fromkeys(found))


def _title(step: Step) -> str:
    return f"{question(step)} {step.title}" if step.kind == "decision" else step.title


class Finder(QLineEdit):
    found = Signal(object)
    left = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Find in the plan")
        self.setPlaceholderText("Find step")
        self.setToolTip("Find steps by their call, their number or a condition. Enter: next. Shift+Enter: previous.")
        self.addAction(theme.icon("magnify", "muted"), QLineEdit.ActionPosition.LeadingPosition)
        self.setMinimumWidth(60)
        self.setMaximumWidth(230)
        self.tally = PlainLabel(muted=True)
        inside = QHBoxLayout(self)
        inside.setContentsMargins(0, 0, 6, 0)
        inside.addWidget(self.tally, alignment=Qt.AlignmentFlag.AlignRight)
        self._plan: Plan | None = None
        self._matches: list[str] | None = None
        self._place = 0
        self.textEdited.connect(self._search)

    def set_plan(self, plan: Plan | None) -> None:
        self._plan, self._matches = plan, None
        self._say("")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.clear()
            self.set_plan(self._plan)
            self.left.emit()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self._matches is None:
            self._search()
        else:
            self._go(self._place + (-1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1))

    def _search(self) -> None:
        self._matches = matches(self._plan, self.text()) if self._plan else []
        self._go(0)

    def _go(self, place: int) -> None:
        if self._matches:
            self._place = place % len(self._matches)
            self._say(f"{self._place + 1}/{len(self._matches)}")
            self.found.emit(step_part(self._matches[self._place]))
        else:
            self._say("none" if self.text().strip() else "")

    def _say(self, words: str) -> None:
        self.tally.setText(words)
        self.setTextMargins(0, 0, self.tally.sizeHint().width() + 4 if words else 0, 0)
