"""The open documents, and what the reader makes of them together."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from cassandra_gui.documents.analysing import serve
from cassandra_gui.documents.document import Document
from cassandra_gui.jobs.child import Child
from planner.authoring import names
from planner.authoring.analysis import Analyst, OpenText, ProblemChoice, Report
from planner.authoring.edits import Edit
from planner.errors import Diagnostic, InputError
from planner.language.decoding import SourceText, read_file
from planner.language.reading import Reading, read
from planner.language.symbols import Symbol

PAUSE_MS = 250
SHORT = 8_000
"""Texts with fewer characters than this in all are read at once, here: a process would take longer to start."""


class Project(QObject):
    added = Signal(object)
    text_changed = Signal()
    analysed = Signal()
    """The reports now describe the texts as they are."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.documents: list[Document] = []
        self._reports: dict[str, Report] = {}
        self._analyst = Analyst()
        self._child: Child | None = None
        self._edition = 0
        self._analysed_edition = 0
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._pause.timeout.connect(self._analyse)

    def add(self, document: Document) -> None:
        stem, suffix, number = Path(document.name).stem, Path(document.name).suffix, 1
        while document.path is None and any(other.name == document.name for other in self.documents):
            number += 1
            document.name = f"{stem}-{number}{suffix}"
        self.documents.append(document)
        document.text_changed.connect(self._note_edit)
        self.added.emit(document)
        self.refresh()

    def remove(self, document: Document) -> None:
        self.documents.remove(document)
        self._analyst.forget(document.file)
        self.refresh()

    def open(self, path: Path) -> Document:
        """The document of a file, which is loaded unless it is open. Raises InputError."""
        document = self.at(path)
        if document is None:
            document = Document.load(path.absolute())
            self.add(document)
        return document

    def at(self, path: Path) -> Document | None:
        for document in self.documents:
            with suppress(OSError):
                if document.path is not None and (document.path == path or document.path.samefile(path)):
                    return document
        return None

    def named(self, file: str) -> Document | None:
        return next((document for document in self.documents if document.file == file), None)

    def label(self, file: str) -> str:
        """A file's name, with as many of its folders as it takes to tell it from the open files."""
        own = Path(file).parts
        others = [Path(document.file).parts for document in self.documents if document.file != file]
        length = next((n for n in range(1, len(own)) if all(other[-n:] != own[-n:] for other in others)), len(own))
        return str(Path(*own[-length:]))

    def report(self, document: Document) -> Report:
        """From the last analysis, so its positions may lag behind the text."""
        return self._reports.get(document.file) or Report()

    def reading(self, document: Document) -> Reading:
        """Of the text as it is now. This reads it here, so it is for commands and not for key presses."""
        return self._analyst.reading(OpenText(document.file, document.text, document.path), self._texts())

    def reading_with_problems(self, document: Document) -> Reading:
        """Like `reading`, with the open problems that use this document's domains."""
        users = [other for other in self.documents if document.file in self.report(other).domain_files]
        if not users:
            return self.reading(document)
        return read([*self.sources(document), *(SourceText(user.file, user.text) for user in users)])

    def current_diagnostics(self, document: Document) -> list[Diagnostic]:
        """Those in this document, or none while the analysis lags behind the text."""
        found = self.report(document).diagnostics if self._analysed_edition == self._edition else ()
        return [each for each in found if each.position.file == document.file]

    def problems(self) -> list[ProblemChoice]:
        return [problem for document in self.documents for problem in self.report(document).problems]

    def sources(self, document: Document) -> list[SourceText]:
        found = []
        for file in self.report(document).domain_files:
            opened = self.named(file)
            with suppress(InputError):
                found.append(SourceText(file, opened.text) if opened else read_file(Path(file)))
        return [*found, SourceText(document.file, document.text)]

    def rename(self, symbol: Symbol, typed: str, also: Iterable[Edit] = ()) -> None:
        """Rename a symbol in every open file, and in its domain's, which is opened if need be. Raises Refused."""
        edits = names.rename([self.reading(document) for document in self.documents], symbol, typed)
        edits[symbol.position.file] += also
        documents = [self.named(file) or self.open(Path(file)) for file in edits]
        for document, found in zip(documents, edits.values(), strict=True):
            document.apply(found)
        self.refresh()

    def refresh(self) -> None:
        """Analyse without waiting for a pause in typing."""
        self._edition += 1
        self._analyse()
        self.text_changed.emit()

    def wait_for_analysis(self) -> None:
        if self._analysed_edition != self._edition:
            self._pause.stop()
            self._receive((self._edition, self._analyst.analyse(self._texts())))

    def look_again(self) -> None:
        """A domain that was missing may be on disk by now."""
        if any(report.problems and not report.domain_files and report.diagnostics for report in self._reports.values()):
            self._edition += 1
        self.wait_for_analysis()

    def shut_down(self) -> None:
        self._pause.stop()
        if self._child is not None:
            self._child.shut_down()
            self._child = None

    def _texts(self) -> list[OpenText]:
        return [OpenText(document.file, document.text, document.path) for document in self.documents]

    def _note_edit(self) -> None:
        self._edition += 1
        self._pause.start()
        self.text_changed.emit()

    def _analyse(self) -> None:
        self._pause.stop()
        if sum(len(source.text) for document in self.documents for source in self.sources(document)) < SHORT:
            self.wait_for_analysis()
            return
        if self._child is None:
            self._child = Child(serve, parent=self)
            self._child.message.connect(self._receive)
            self._child.died.connect(self._lose_child)
            self._child.start()
        self._child.send((self._edition, self._texts()))

    def _lose_child(self) -> None:
        self._child = None  # The next edit starts another.

    def _receive(self, answer: tuple[int, dict[str, Report]]) -> None:
        edition, reports = answer
        if edition == self._edition != self._analysed_edition:
            self._reports, self._analysed_edition = reports, edition
            self.analysed.emit()
