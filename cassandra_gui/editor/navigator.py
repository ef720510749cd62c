"""Commands that need to know what the names mean: going to places, renaming and quick fixes."""

from pathlib import Path

from PySide6.QtCore import QObject, QPoint, Qt, Signal
from PySide6.QtWidgets import QToolTip, QVBoxLayout, QWidget

from cassandra_gui.documents.project import Project
from cassandra_gui.editor.asking import ask_name
from cassandra_gui.editor.lists import Outline, ProblemList
from cassandra_gui.editor.page import Page
from cassandra_gui.editor.tabs import Tabs
from cassandra_gui.widgets import tip
from planner.authoring.edits import Edit, Refused, spacing_edits
from planner.authoring.formatter import format_text
from planner.errors import Fix, InputError, Position
from planner.language.symbols import Symbol


class Navigator(QObject):
    message = Signal(str)
    show_problems = Signal()

    def __init__(self, project: Project, tabs: Tabs, problem_list: ProblemList) -> None:
        super().__init__(tabs)
        self._project, self._tabs, self._list = project, tabs, problem_list
        problem_list.chosen.connect(self.go_to)
        problem_list.fix_chosen.connect(self._apply_fix)

    def serve(self, page: Page) -> None:
        page.editor.definition_wanted.connect(lambda: self.go_to_definition(page))
        page.text_wanted.connect(self.go_to)
        page.design_wanted.connect(self.go_to_design)
        page.fix_chosen.connect(self._apply_fix)

    def go_to(self, position: Position) -> None:
        if page := self._page_of(position):
            page.show_view("Text")
            start = position.start
            if not position.end:
                line = page.document.contents.findBlockByNumber(position.line - 1)
                start = page.document.offset(line.position()) + position.column - 1
            page.editor.select(start, max(start, position.end))

    def go_to_design(self, position: Position) -> None:
        if page := self._page_of(position):
            page.design_at(position.start)

    def reveal(self, position: Position) -> None:
        """Go to a place without leaving the way of working that the user is in."""
        page = self._tabs.page
        (self.go_to if page is None or page.view == "Text" else self.go_to_design)(position)

    def go_to_definition(self, page: Page) -> None:
        if symbol := self._symbol(page):
            self.go_to(self._project.reading(page.document).definition(symbol).position)

    def rename(self, page: Page) -> None:
        if symbol := self._symbol(page):
            ask_name(page, f"Rename {symbol.kind}", lambda typed: self._project.rename(symbol, typed), symbol.name)

    def format(self, page: Page) -> None:
        try:
            page.document.apply(spacing_edits(page.document.text, format_text(page.document.text)))
        except Refused as refusal:
            self.message.emit(str(refusal))

    def quick_fix(self, page: Page) -> None:
        self._project.wait_for_analysis()
        cursor = page.editor.textCursor()
        faults = [*page.editor.faults_at(cursor), *page.editor.faults_at(cursor, whole_line=True)]
        if not self._list.offer_fixes(faults, _under_cursor(page)):
            self.message.emit("There is no quick fix in this line.")

    def next_problem(self, page: Page) -> None:
        self._project.wait_for_analysis()
        faults = sorted(self._list.diagnostics, key=lambda found: (found.position.file, found.position.start))
        if not faults:
            self.message.emit("No problems.")
            return
        here = (page.document.file, page.editor.span[0])
        fault = next((found for found in faults if (found.position.file, found.position.start) > here), faults[0])
        self.show_problems.emit()
        self.go_to(fault.position)
        self.message.emit(fault.message)
        QToolTip.showText(_under_cursor(self._tabs.page or page), tip(fault.message))

    def show_outline(self, page: Page) -> None:
        self._project.wait_for_analysis()
        # A bare list would swallow the Escape and the outside click that close a pop-up.
        popup, outline = QWidget(page, Qt.WindowType.Popup), Outline(self._project.report(page.document).outline)
        popup.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        layout = QVBoxLayout(popup)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(outline)
        outline.chosen.connect(popup.close)
        outline.chosen.connect(self.reveal)
        popup.resize(280, min(360, page.height()))
        popup.move(page.mapToGlobal(QPoint(max(0, page.width() - popup.width()), 0)))
        popup.show()
        outline.setFocus()

    def _symbol(self, page: Page) -> Symbol | None:
        symbol = self._project.reading(page.document).symbol_at(page.document.file, page.editor.span[0])
        if symbol is None:
            self.message.emit("Put the cursor on a name first.")
        return symbol

    def _page_of(self, position: Position) -> Page | None:
        try:
            document = self._project.named(position.file) or self._project.open(Path(position.file))
        except InputError:
            self.message.emit(f"{Path(position.file).name} is no longer open.")
            return None
        return self._tabs.show_document(document)

    def _apply_fix(self, fix: Fix) -> None:
        # The list may be a moment older than the text, and then the fix's span is wrong.
        self._project.wait_for_analysis()
        if not any(fix in found.fixes for found in self._list.diagnostics):
            self.message.emit("The text has changed. Choose the fix again.")
        elif page := self._page_of(fix.position):
            page.document.apply([Edit(fix.position.start, fix.position.end, fix.text)])
            self._project.refresh()
            self.message.emit(f"Done: {fix.title}")


def _under_cursor(page: Page) -> QPoint:
    return page.editor.viewport().mapToGlobal(page.editor.cursorRect().bottomLeft())
