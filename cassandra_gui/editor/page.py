"""One tab: a document as text, as a design, as a map or as a world, under a notice if its file has changed."""

from typing import Literal, TypeAlias, cast

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from cassandra_gui.designer.designer import Designer
from cassandra_gui.designer.domain_map import MapView
from cassandra_gui.designer.waiting import DrawnView
from cassandra_gui.documents.document import Document
from cassandra_gui.documents.project import Project
from cassandra_gui.editor.find_bar import FindBar
from cassandra_gui.editor.text_editor import TextEditor
from cassandra_gui.widgets import PlainLabel
from cassandra_gui.world.theatre import Theatre

View: TypeAlias = Literal["Text", "Design", "Map", "World"]


class Page(QWidget):
    view_changed = Signal()
    text_wanted = Signal(object)
    """A Position to show."""
    design_wanted = Signal(object)
    fix_chosen = Signal(object)
    problem_chosen = Signal(object)
    """With the ProblemChoice that the World view now shows."""
    front_wanted = Signal()
    """Its tab should come to the front."""

    def __init__(self, document: Document, project: Project, theatre: Theatre) -> None:
        super().__init__()
        self.document = document
        self.view: View = "Text"
        self.editor = TextEditor(document)
        self.find_bar = FindBar(self.editor)
        self.notice = _Notice(document)
        self._project, self._theatre = project, theatre
        self._theatre.wanted.connect(self._show_moment)
        self._theatre.file_wanted.connect(self._show_world)
        self._cursor_before = 0
        self._problem = ""
        text = QWidget()
        text.setFocusProxy(self.editor)
        self._views: dict[View, QWidget] = {"Text": text}
        self._stack = QStackedWidget()
        self._stack.addWidget(text)
        _stack_up(text, self.editor, self.find_bar)
        _stack_up(self, self.notice, self._stack)
        self.setFocusProxy(text)
        # The editor draws from the document to its last moment. As the last child, the document outlives it.
        document.setParent(self)

    def show_view(self, view: View) -> QWidget:
        if view not in self._views:
            self._views[view] = self._make(view)
            self._stack.addWidget(self._views[view])
        self.view, shown = view, self._views[view]
        self._stack.setCurrentWidget(shown)
        self.setFocusProxy(shown)
        self.setFocus()
        self.view_changed.emit()
        return shown

    def begin_find(self, *, replacing: bool) -> None:
        self.show_view("Text")
        self.find_bar.begin(replacing=replacing)

    def design_at(self, offset: int) -> None:
        designer = self.show_view("Design")
        assert isinstance(designer, Designer)
        designer.show_offset(offset)

    def switch_to(self, view: View) -> None:
        """The designer opens at the text's cursor, if that has moved since the text came into view."""
        if view == "Design" and self.view == "Text" and self.editor.offset != self._cursor_before:
            self.design_at(self.editor.offset)
        else:
            self.show_view(view)
        self._cursor_before = self.editor.offset

    def follow(self, problem: str) -> None:
        """A World view that has been opened turns to this problem."""
        self._problem = problem
        if "World" in self._views:
            from cassandra_gui.world.view import WorldView

            cast(WorldView, self._views["World"]).show_problem(problem)

    def _show_moment(self) -> None:
        assignment = self._theatre.assignment
        if assignment is not None and assignment.sources:
            self._show_world(assignment.sources[-1].file, assignment.problem)

    def _show_world(self, file: str, problem: str | None = None) -> None:
        """The keyboard stays where it is."""
        if file != self.document.file:
            return
        focused = self.window().focusWidget()
        self.front_wanted.emit()
        self.show_view("World")
        if problem:
            self.follow(problem)
        if focused is not None and focused.isVisible():
            focused.setFocus()

    def _make(self, view: View) -> QWidget:
        made: DrawnView
        if view == "World":
            from cassandra_gui.world.view import WorldView  # Its drawing would slow the start.

            made = WorldView(self.document, self._project, self._theatre, self._problem)
            made.problem_chosen.connect(self.problem_chosen)
        else:
            made = (Designer if view == "Design" else MapView)(self.document, self._project)
        made.text_wanted.connect(self.text_wanted)
        made.design_wanted.connect(self.design_wanted)
        if isinstance(made, Designer):
            made.fix_chosen.connect(self.fix_chosen)
        return made


class _Notice(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.label = PlainLabel(wrap=True)
        self.reload, self.keep = QPushButton("Load Theirs"), QPushButton("Keep Mine")
        self.reload.setToolTip("Undo brings your text back")
        self.reload.clicked.connect(lambda: document.settle(take_theirs=True))
        self.keep.clicked.connect(lambda: document.settle(take_theirs=False))
        layout = QHBoxLayout(self)
        layout.addWidget(self.label, 1)
        layout.addWidget(self.reload)
        layout.addWidget(self.keep)
        document.state_changed.connect(self._refresh)
        self.hide()

    def _refresh(self) -> None:
        changed = self._document.conflict == "changed"
        gone = "The file is gone or cannot be read. Save writes it again."
        self.label.setText("Another program has changed this file, and so have you." if changed else gone)
        self.reload.setVisible(changed)
        self.setVisible(bool(self._document.conflict))


def _stack_up(parent: QWidget, *widgets: QWidget) -> None:
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, int(isinstance(widget, QStackedWidget)))
