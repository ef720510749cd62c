"""The form for one fact. Its pickers offer what fits the place, and a new name can be typed."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox, QWidget

from cassandra_gui.designer.forms import NamePicker, Rows
from cassandra_gui.editor.asking import Question, named
from cassandra_gui.widgets import PlainLabel
from planner.authoring.design import vocabulary
from planner.authoring.design.lanes import modes, path
from planner.authoring.design.model import EQUALS, Lane, Mode, OperatorDesign, Statement
from planner.authoring.edits import Refused
from planner.authoring.names import checked
from planner.language.model import OBJECT, fold

_SAME = "= (the same object)"
_MEANINGS: dict[Mode, str] = {"true": "is true", "false": "is false", "known": "is known", "unknown": "is unknown"}
_AS_EFFECT: dict[Mode, str] = {"true": "becomes true", "false": "becomes false", "known": "is observed"}


class LiteralForm(Question):
    def __init__(self, parent: QWidget, lane: Lane, start: Statement | None, attempt: Callable[[Statement], object]):
        super().__init__(parent, f"Fact in {path(lane)}")
        self._lane, self._domain = lane, lane.owner.domain
        self._start = start or Statement("")
        self._signature: list[tuple[str, tuple[str, ...]]] | None = None
        names = [predicate.name for predicate in self._domain.predicates.values()] if self._domain else []
        names += [_SAME] if lane.role in ("condition", "guard") and lane.variables else []
        shown = _SAME if self._start.predicate == EQUALS else self._start.predicate
        self.predicate = NamePicker("Predicate", names, shown, "Pick one, or type a new name")
        self.form.addRow("Predicate", self.predicate)
        self.arguments = Rows(self, "Argument", self._argument)
        self.mode = named(QComboBox(), "Value")
        wording = _AS_EFFECT if lane.role in ("effect", "observation") else _MEANINGS
        self.mode.addItems([wording[mode] for mode in modes(lane)])
        self.mode.setCurrentText(wording.get(self._start.mode, ""))
        self.form.addRow("The fact", self.mode)
        self.note = PlainLabel(wrap=True, muted=True)
        self.form.addRow(self.note)
        # An undeclared predicate keeps these. A declared one gets those of its declaration instead.
        self.arguments.set_count(len(self._start.arguments))
        self._follow_predicate()
        self.predicate.editTextChanged.connect(self._follow_predicate)
        fields = self.arguments.fields
        self.ask(lambda: attempt(self._statement()), fields[0] if fields and self._start.arguments else self.predicate)

    def _name(self) -> str:
        typed = self.predicate.currentText()
        return EQUALS if typed == _SAME else "-".join(typed.split())

    def _follow_predicate(self) -> None:
        name, was_known = self._name(), self._signature is not None
        self._signature = vocabulary.signature(self._domain, name)
        if name != self._start.predicate:
            self._start = vocabulary.guess(self._lane, name)
        if self._signature is not None or was_known:
            self.arguments.set_count(0)
        self.arguments.set_count(len(self.arguments.fields if self._signature is None else self._signature))
        is_new = bool(name) and self._signature is None
        self.form.setRowVisible(self.arguments, is_new)
        note = "This is a new predicate. Add an argument for each object that it speaks of." if is_new else ""
        if self._signature and isinstance(self._lane.owner, OperatorDesign):
            note = "A name that starts with ? is a parameter. A new one is added to the operator."
        self.note.setText(note)

    def _argument(self, index: int) -> tuple[str, QWidget]:
        label, kinds = self._signature[index] if self._signature else (f"Argument {index + 1}", (OBJECT,))
        label = label.lstrip("?") + ("" if kinds == (OBJECT,) else f" ({' or '.join(kinds)})")
        likely = self._start.arguments or [entry.name for entry in self._lane.variables]
        chosen = likely[index] if index < len(likely) else ""
        example = "an object, or ?name for a parameter" if isinstance(self._lane.owner, OperatorDesign) else "an object"
        return label, NamePicker(f"Argument {index + 1}", vocabulary.terms(self._lane, kinds), chosen, example)

    def _statement(self) -> Statement:
        known = vocabulary.predicate_named(self._domain, name := self._name())
        name = known.name if known else name if name == EQUALS else checked(name)
        fields = [field for field in self.arguments.fields if isinstance(field, QComboBox)]
        return Statement(name, tuple(map(self._term, fields)), modes(self._lane)[self.mode.currentIndex()])

    def _term(self, field: QComboBox) -> str:
        typed = field.currentText().strip()
        if not typed:
            raise Refused("Give each argument a name.")
        fitting = {fold(field.itemText(row)): field.itemText(row) for row in range(field.count())}
        if fold(typed) in fitting:
            return fitting[fold(typed)]
        if self._lane.owner.pddl and fold(typed) in map(fold, vocabulary.terms(self._lane, (OBJECT,))):
            raise Refused(f"{typed} is not of the type that this argument takes.")
        return checked(typed, variable=typed.startswith("?"))
