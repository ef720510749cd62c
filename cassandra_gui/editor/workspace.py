"""The editing pane: a tab for each open document. This is all that the main window sees of editing."""

from collections.abc import Iterable
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from cassandra_gui.documents.document import Document, new_text
from cassandra_gui.documents.keeper import Keeper
from cassandra_gui.documents.project import Project
from cassandra_gui.editor.commands import Commands
from cassandra_gui.editor.lists import ProblemList
from cassandra_gui.editor.navigator import Navigator
from cassandra_gui.editor.page import Page
from cassandra_gui.editor.tabs import Tabs
from cassandra_gui.planning.opening import is_plan
from cassandra_gui.shipped import RESOURCES
from cassandra_gui.widgets import show_message
from planner.authoring.analysis import ProblemChoice
from planner.errors import Diagnostic, InputError, Position
from planner.language.decoding import SourceText, read_file
from planner.language.model import fold


class Workspace(QWidget):
    text_changed = Signal()
    title_changed = Signal()
    problems_changed = Signal()
    """The planning problems of the open texts changed, or the suggested one."""
    problem_chosen = Signal(object)
    """With the ProblemChoice that a World view has turned to."""
    diagnostics_changed = Signal(int, int)
    """The numbers of errors and of warnings."""
    message = Signal(str)
    file_used = Signal(object)
    show_problems = Signal()
    plans_named = Signal(object)
    """With the Paths that were to be opened, and are plans."""
    closed = Signal(object)
    """With the Document."""

    def __init__(self, recovery_folder: Path, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.project = Project(self)
        self.keeper = Keeper(self.project, recovery_folder, self)
        self.problem_list, self.tabs = ProblemList(self.project.label), Tabs(self.project.label)
        self.navigator = Navigator(self.project, self.tabs, self.problem_list)
        self.commands = Commands(self.tabs, self.keeper, self.navigator, self)
        self._examples: list[Document] = []
        self._from_run: list[Diagnostic] = []
        self._offered: object = None
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.tabs)
        self.setFocusProxy(self.tabs)
        self.project.added.connect(self._add_page)
        self.project.text_changed.connect(self._note_edit)
        self.project.analysed.connect(self._show_analysis)
        self.keeper.message.connect(self.message)
        self.keeper.saved.connect(self.file_used)
        self.navigator.message.connect(self.message)
        self.navigator.show_problems.connect(self.show_problems)
        self.commands.new_wanted.connect(self.new_file)
        self.commands.open_wanted.connect(self.open_paths)
        self.tabs.changed.connect(self._follow_tab)
        self.tabs.close_wanted.connect(self.close_document)

    @property
    def current(self) -> Document | None:
        return self.tabs.page.document if self.tabs.page else None

    @property
    def title(self) -> str:
        return self.project.label(self.current.file) if self.current else ""

    @property
    def modified(self) -> bool:
        return self.current is not None and self.current.modified

    def paths(self) -> list[Path]:
        return [page.document.path for page in self.tabs.pages() if page.document.path]

    def open_paths(self, paths: Iterable[Path]) -> bool:
        failures, plans = [], []
        for path in paths:
            if is_plan(path):
                plans.append(path.absolute())
                continue
            try:
                self.tabs.show_document(self.project.open(path))
            except InputError as error:
                failures.append(f"{path}: {error.diagnostics[0].message}")
                continue
            self.keeper.folder = path.absolute().parent
            self.file_used.emit(path.absolute())
            self._drop_examples()
        if failures:
            show_message(self, "Not opened", "\n".join(failures[:10]))
        if plans:
            self.plans_named.emit(plans)
        return not failures

    def open_example(self, *paths: Path) -> None:
        self._drop_examples()
        self._examples = [self.open_text(path.name, read_file(path).text) for path in paths]

    def open_text(self, name: str, text: str) -> Document:
        document = Document(name, new_text(text))
        self.project.add(document)
        return document

    def new_file(self, template: str) -> None:
        """A template that does not exist, such as `.cas`, gives an empty text, which opens in the designer."""
        path = RESOURCES / "templates" / template
        self._drop_examples()
        self.open_text(f"untitled.{template.rpartition('.')[2]}", read_file(path).text if path.exists() else "")
        if self.tabs.page and not path.exists():
            self.tabs.page.show_view("Design")

    def close_document(self, document: Document) -> None:
        if self.keeper.may_drop(document):
            self.closed.emit(document)
            self.tabs.remove(document)
            self.project.remove(document)
            self.tabs.relabel()
            self.keeper.write_recovery()

    def go_to(self, position: Position) -> None:
        self.navigator.go_to(position)

    def operator_position(self, name: str, problem: ProblemChoice | None) -> Position | None:
        """Where an operator of a problem's domain is defined in the text as it is now."""
        document = (self.project.named(problem.file) if problem else None) or self.current
        if document is None:
            return None
        reading = self.project.reading(document)
        homes = [entry.home for entry in reading.problems if entry.home and problem and entry.name == problem.name]
        operators = (operator for home in homes or reading.domains for operator in home.domain.operators)
        return next((operator.position for operator in operators if fold(operator.name) == fold(name)), None)

    def problems(self) -> list[ProblemChoice]:
        return self.project.problems()

    def suggested_problem(self) -> ProblemChoice | None:
        if self.current is None:
            return None
        reports = [self.project.report(document) for document in reversed(self.project.documents)]
        users = [report for report in reports if self.current.file in report.domain_files]
        return next((problem for r in (self.project.report(self.current), *users) for problem in r.problems), None)

    def sources(self, problem: ProblemChoice | None) -> list[SourceText]:
        document = self.project.named(problem.file) if problem else self.current
        return self.project.sources(document) if document else []

    def refresh(self) -> None:
        self.project.look_again()

    def show_diagnostics(self, diagnostics: Iterable[Diagnostic]) -> None:
        """List what a run found, until the next edit."""
        self._from_run = list(diagnostics)
        self._show_analysis()

    def offer_recovery(self) -> bool:
        restored = self.keeper.offer_recovery()
        if restored:
            self._drop_examples()
        return restored

    def may_close(self) -> bool:
        return all(self.keeper.may_drop(document) for document in self.project.documents)

    def shut_down(self) -> None:
        self.keeper.shut_down()
        self.project.shut_down()

    def _drop_examples(self) -> None:
        examples, self._examples = self._examples, []
        if not any(document.modified or document.path for document in examples):
            for document in examples:
                if document in self.project.documents:
                    self.close_document(document)

    def _add_page(self, document: Document) -> None:
        page = Page(document, self.project, self.tabs.theatre)
        page.problem_chosen.connect(self.problem_chosen)
        page.front_wanted.connect(lambda: self.tabs.show_document(document))
        self.navigator.serve(page)
        self.commands.serve(page)
        self.tabs.add(page)

    def _note_edit(self) -> None:
        self._from_run = []
        self.text_changed.emit()

    def _show_analysis(self) -> None:
        reported = (found for document in self.project.documents for found in self.project.report(document).diagnostics)
        diagnostics = sorted(dict.fromkeys([*self._from_run, *reported]), key=lambda found: found.severity != "error")
        for page in self.tabs.pages():
            own = [found for found in diagnostics if found.position.file == page.document.file]
            page.editor.show_report(self.project.report(page.document), own)
        if diagnostics != self.problem_list.diagnostics:
            self.problem_list.show_diagnostics(diagnostics)
            severities = [found.severity for found in diagnostics]
            self.diagnostics_changed.emit(severities.count("error"), severities.count("warning"))
        self._offer()

    def _follow_tab(self) -> None:
        self.title_changed.emit()
        self._offer()

    def _offer(self) -> None:
        offered = (self.problems(), self.suggested_problem())
        if offered != self._offered:
            self._offered = offered
            self.problems_changed.emit()
