"""A small form that stays open, and says why, when its answer is refused."""

from collections.abc import Callable
from itertools import pairwise

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QAbstractButton, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QVBoxLayout, QWidget

from cassandra_gui import theme
from cassandra_gui.widgets import PlainLabel, button_box, named
from planner.authoring.edits import Refused


class Question(QDialog):
    """Add rows to `form`, then call `ask`."""

    def __init__(self, parent: QWidget, title: str, hint: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(380)
        self.form = QFormLayout()
        self.refusal = PlainLabel(wrap=True)
        self.refusal.setStyleSheet(f"color: {theme.css('red')}")
        self._attempt: Callable[[], object] = lambda: None
        buttons = button_box(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self._buttons = buttons
        self._first: QWidget = buttons
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        if hint:
            layout.addWidget(PlainLabel(hint, wrap=True, muted=True))
        layout.addLayout(self.form)
        layout.addStretch()
        layout.addWidget(self.refusal)
        layout.addWidget(buttons)
        self.refusal.hide()

    def add_line(self, label: str, text: str = "", example: str = "") -> QLineEdit:
        line = named(QLineEdit(text, placeholderText=example), label)
        line.selectAll()
        self.form.addRow(label, line)
        return line

    def order_tabs(self) -> None:
        """Make Tab follow the rows, also those that were added late."""
        items = (self.form.itemAt(row, QFormLayout.ItemRole.FieldRole) for row in range(self.form.rowCount()))
        fields = [widget for item in items if item and (widget := item.widget())]
        widgets = [w for field in [*fields, self._buttons] for w in (field, *field.findChildren(QWidget))]
        stops = [
            w
            for w in widgets
            if w.window() is self and w.focusPolicy() & Qt.FocusPolicy.TabFocus and not w.focusProxy()
        ]
        for first, second in pairwise(stops):
            self.setTabOrder(first, second)

    def ask(self, attempt: Callable[[], object], focus: QWidget) -> None:
        """`attempt` acts on the answer, or raises Refused."""
        self._attempt, self._first = attempt, focus
        self.order_tabs()
        self.open()
        focus.setFocus()

    def event(self, event: QEvent) -> bool:
        handled = super().event(event)
        # A window does not grow by itself for wrapped text.
        if event.type() == QEvent.Type.LayoutRequest and (needed := self.heightForWidth(self.width())) > self.height():
            self.resize(self.width(), needed)
        return handled

    def accept(self) -> None:
        try:
            self._attempt()
        except Refused as refusal:
            self.refusal.setText(str(refusal))
            self.refusal.show()
            if isinstance(self.focusWidget(), QAbstractButton):
                self._first.setFocus()
        else:
            super().accept()


def ask_name(parent: QWidget, title: str, attempt: Callable[[str], object], name: str = "", hint: str = "") -> None:
    question = Question(parent, title, hint)
    line = question.add_line("Name", name)
    question.ask(lambda: attempt(line.text()), line)
