"""The designer's hold on a document: the design of its text, and the one way to change it."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from cassandra_gui.documents.document import Document
from cassandra_gui.documents.project import Project
from cassandra_gui.editor.asking import ask_name
from planner.authoring.design.model import Design
from planner.authoring.design.reading import read_design
from planner.authoring.edits import Edit, Refused
from planner.language.decoding import SourceText
from planner.language.syntax import Node, Word


class Session(QObject):
    """Lasts as long as the text stays as it is. A form that outlives it can change nothing."""

    refused = Signal(str)
    text_wanted = Signal(object)
    design_wanted = Signal(object)
    sheet_wanted = Signal(type, str)

    def __init__(self, document: Document, project: Project, window: QWidget) -> None:
        """Raises Unreadable."""
        super().__init__()
        self.window = window
        self.sources = project.sources(document)
        self.text = document.text
        self.design: Design = read_design(
            SourceText(document.file, self.text), self.sources[:-1], pddl=document.prefers_pddl
        )
        self.applied = False
        self._document, self._project = document, project

    def apply(self, edits: list[Edit]) -> None:
        self._check()
        self.applied = True
        self._document.apply(edits)
        self._project.refresh()

    def create(self, kind: type, name: str, edits: list[Edit]) -> None:
        """Add a domain, operator or problem, and show it."""
        self.apply(edits)
        self.sheet_wanted.emit(kind, name)

    def attempt(self, gesture: Callable[[], object]) -> None:
        try:
            gesture()
        except Refused as refusal:
            self.refused.emit(str(refusal))

    def rename(self, word: Word, what: str, also: Callable[[str], list[Edit]] = lambda _: []) -> None:
        """`also` gives further edits for the new name."""

        def attempt(typed: str) -> None:
            self._check()
            symbol = self._project.reading(self._document).symbol_at(word.source.file, word.end)
            if symbol is None:
                raise Refused("The reader does not know this name. Mend the errors in the Problems list first.")
            self._project.rename(symbol, typed, also(typed))

        ask_name(self.window, f"Rename {what}", attempt, word.text.removeprefix("-"))

    def show_text(self, node: Node) -> None:
        self.text_wanted.emit(node.position)

    def _check(self) -> None:
        if self._document.text != self.text:
            raise Refused("The text has changed meanwhile. Cancel, and try again.")
