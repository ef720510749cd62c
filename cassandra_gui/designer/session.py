"""The designer's hold on a document: the design of its text, and the one way to change it."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from PySide6.QtCore import QObject, QRect, Signal
from PySide6.QtWidgets import QWidget

from cassandra_gui.designer.prompt import Offer, Offers, Prompt
from cassandra_gui.documents.document import Document
from cassandra_gui.documents.project import Project
from planner.authoring.design.model import Design
from planner.authoring.design.reading import Unreadable, read_design
from planner.authoring.edits import Edit, Refused
from planner.authoring.names import checked
from planner.language.decoding import SourceText
from planner.language.syntax import Node, Word


class Session(QObject):
    """Lasts as long as the text stays as it is. A prompt that outlives it can change nothing."""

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
        self.place = QRect()
        """Of the part in hand, on the screen. A prompt opens there."""
        self._prompt: Prompt | None = None
        self._document, self._project = document, project

    def apply(self, edits: list[Edit], elsewhere: Sequence[tuple[Document, list[Edit]]] = ()) -> None:
        self._check()
        self.applied = True
        for other, more in elsewhere:
            other.apply(more)
        self._document.apply(edits)
        self._project.refresh()

    def users(self) -> list[tuple[Document, Design]]:
        """The other open texts, with problems of a domain that this one has."""
        found = []
        for other in self._project.documents:
            if self._document.file in self._project.report(other).domain_files:
                with suppress(Unreadable):
                    *homes, own = self._project.sources(other)
                    found.append((other, read_design(own, homes)))
        return found

    def ask(self, title: str, hint: str, offers: Offers, text: str = "") -> None:
        self._prompt = Prompt(self.window, self.place, title, hint, offers, text)

    def ask_name(self, title: str, attempt: Callable[[str], object], name: str = "", hint: str = "") -> None:
        hint = hint or "Spaces become hyphens."
        self.ask(title, hint, lambda typed: [Offer(checked(typed), lambda: attempt(typed))], name)

    def type_on(self, letter: str) -> None:
        """Hands the prompt that has just opened the key that opened it."""
        prompt, self._prompt = self._prompt, None
        if prompt is not None and prompt in self.window.window().findChildren(Prompt):
            prompt.line.setText(letter)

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

        self.ask_name(f"Rename {what}", attempt, word.text.removeprefix("-"))

    def show_text(self, node: Node) -> None:
        self.text_wanted.emit(node.position)

    def _check(self) -> None:
        if self._document.text != self.text:
            raise Refused("The text has changed meanwhile. Press Esc, and try again.")
