"""The designer's small forms: for a name with a type, a predicate, a source of uncertainty, and plain text."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QPlainTextEdit, QPushButton, QWidget

from cassandra_gui import theme
from cassandra_gui.editor.asking import Question, named
from planner.authoring.names import checked
from planner.language.model import OBJECT

_ANY = "any object"


class NamePicker(QComboBox):
    """Offers names, and takes a new one."""

    def __init__(self, title: str, choices: Sequence[str], text: str, example: str = "") -> None:
        super().__init__()
        self.setAccessibleName(title)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.addItems(list(choices))
        self.setEditable(True)
        self.setCurrentIndex(self.findText(text))
        self.setEditText(text)
        line, completer = self.lineEdit(), self.completer()
        assert line is not None and completer is not None
        line.setPlaceholderText(example)
        # Completing in the line would turn a new "on" into an old "on-edge".
        completer.setCompletionMode(completer.CompletionMode.PopupCompletion)
        line.textEdited.connect(self._end_completion, Qt.ConnectionType.QueuedConnection)

    def _end_completion(self) -> None:
        """A whole name needs no list, which would take the next Enter."""
        completer = self.completer() if self.findText(self.currentText()) >= 0 else None
        if completer is not None and (popup := completer.popup()):
            popup.hide()


class TypePicker(NamePicker):
    def __init__(self, kinds: Sequence[str], chosen: str = OBJECT, *, editable: bool = False) -> None:
        chosen = _ANY if chosen in ("", OBJECT) else chosen
        super().__init__("Type", list(dict.fromkeys([_ANY, *kinds, chosen])), chosen)
        self.setEditable(editable)

    def kind(self) -> str:
        shown = self.currentText().strip()
        return OBJECT if shown in ("", _ANY) else shown if self.findText(shown) >= 0 else checked(shown)


class Rows(QWidget):
    """Two buttons that add rows to the end of a form, or take them away."""

    def __init__(self, question: Question, what: str, make: Callable[[int], tuple[str, QWidget]]) -> None:
        super().__init__()
        self.fields: list[QWidget] = []
        self._question, self._make = question, make
        self.more, self.fewer = QPushButton(f"&Add {what}"), QPushButton("Re&move Last")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for button in (self.more, self.fewer):
            button.setAutoDefault(False)
            layout.addWidget(button)
        self.more.clicked.connect(self._add_and_focus)
        self.fewer.clicked.connect(lambda: self.set_count(len(self.fields) - 1))
        self._row = question.form.rowCount()
        question.form.addRow("", self)

    def set_count(self, count: int) -> None:
        form = self._question.form
        while len(self.fields) > max(0, count):
            form.removeRow(self.fields.pop())
        while len(self.fields) < count:
            label, field = self._make(len(self.fields))
            form.insertRow(self._row + len(self.fields), label, field)
            field.show()
            self.fields.append(field)
        self.fewer.setEnabled(bool(self.fields))
        self._question.order_tabs()

    def _add_and_focus(self) -> None:
        self.set_count(len(self.fields) + 1)
        self.fields[-1].setFocus()


def ask_typed_name(
    parent: QWidget,
    title: str,
    hint: str,
    picker: TypePicker,
    attempt: Callable[[str, str], object],
    label: str = "Type",
) -> None:
    question = Question(parent, title, hint)
    name = question.add_line("Name")
    question.form.addRow(label, picker)
    question.ask(lambda: attempt(name.text(), picker.kind()), name)


def ask_type(parent: QWidget, title: str, picker: TypePicker, attempt: Callable[[str], object]) -> None:
    question = Question(parent, title)
    question.form.addRow("Type", picker)
    question.ask(lambda: attempt(picker.kind()), picker)


class _Argument(QWidget):
    def __init__(self, number: int, name: str, picker: TypePicker) -> None:
        super().__init__()
        self.name, self.picker = named(QLineEdit(name), f"Argument {number}"), picker
        self.name.selectAll()
        self.setFocusProxy(self.name)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.name)
        layout.addWidget(picker)


def ask_predicate(
    parent: QWidget,
    kinds: Sequence[str],
    attempt: Callable[[str, list[tuple[str, str]]], object],
    name: str = "",
    arguments: Sequence[tuple[str, str]] = (),
) -> None:
    """With a name, only the arguments can change."""
    hint = "A predicate is a kind of fact, true or false: “door-open”, or “at” with the arguments who and where."
    question = Question(parent, "Arguments" if name else "New Predicate", hint)
    line = question.add_line("Name", name)
    line.setEnabled(not name)
    fields: dict[int, _Argument] = {}

    def make(index: int) -> tuple[str, QWidget]:
        label, kind = arguments[index] if index < len(arguments) else ("xyz"[index] if index < 3 else f"x{index}", "")
        fields[index] = _Argument(index + 1, label, TypePicker(kinds, kind))
        fields[index].picker.setVisible(bool(kinds))
        return f"Argument {index + 1}", fields[index]

    def answer() -> None:
        attempt(line.text(), [(fields[i].name.text(), fields[i].picker.kind()) for i in range(len(rows.fields))])

    rows = Rows(question, "Argument", make)
    rows.set_count(len(arguments))
    question.ask(answer, rows.more if name else line)


def ask_fork(parent: QWidget, attempt: Callable[[str, list[str]], object]) -> None:
    hint = "Name what is uncertain, and the ways it can turn out. Exactly one happens, and the agent cannot choose it."
    question = Question(parent, "New Source of Uncertainty", hint)
    source = question.add_line("Source", example="such as toss")

    def make(index: int) -> tuple[str, QWidget]:
        label, example = f"Outcome {index + 1}", ("such as heads", "such as tails", "")[min(index, 2)]
        return label, named(QLineEdit(placeholderText=example), label)

    def answer() -> None:
        names = [field.text() for field in rows.fields if isinstance(field, QLineEdit)]
        attempt(source.text(), [name for name in names if name.strip()])

    rows = Rows(question, "Outcome", make)
    rows.set_count(2)
    question.ask(answer, source)


def ask_text(parent: QWidget, text: str, attempt: Callable[[str], object]) -> None:
    question = Question(parent, "Edit as Text")
    box = named(QPlainTextEdit(text, tabChangesFocus=True), "Text")
    box.setFont(theme.fixed_font())
    box.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
    box.setMinimumWidth(520)
    question.form.addRow(box)
    question.ask(lambda: attempt(box.document().toRawText().replace("\u2029", "\n")), box)
