"""The tabs, and the bar under them that switches between a document's views."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QMenu, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from cassandra_gui.documents.document import Document
from cassandra_gui.editor.page import Page
from cassandra_gui.widgets import Placeholder, PlainLabel, make_action, menu_button, menu_text, tip, tool_button
from cassandra_gui.world.theatre import Theatre


class Tabs(QWidget):
    changed = Signal()
    """Another tab is current, or the current one has another name, state or view."""
    close_wanted = Signal(object)

    def __init__(self, label: Callable[[str], str]) -> None:
        """`label` names a file."""
        super().__init__()
        self._label = label
        self.page: Page | None = None
        self.theatre = Theatre(self)
        self.bar = QTabBar(movable=True, expanding=False, documentMode=True)
        self.bar.setAccessibleName("Open files")
        self.bar.setElideMode(Qt.TextElideMode.ElideNone)
        self.bar.setSelectionBehaviorOnRemove(QTabBar.SelectionBehavior.SelectPreviousTab)
        self.files = QMenu("Open &Files", self)
        self.files.aboutToShow.connect(self._list_files)
        self.list_button = menu_button("Open files", "chevron-down", self.files)
        self.list_button.setToolTip("All open files (Ctrl+P)")
        self.list_button.hide()
        self._pages: list[Page] = []
        self._place = PlainLabel(muted=True)
        self._tools = QWidget()
        self._row = QHBoxLayout(self._tools)
        self._row.setContentsMargins(4, 2, 4, 2)
        self._row.setSpacing(2)
        self._empty = Placeholder("Choose File > New, open a file, or pick an example.", "file-document-edit-outline")
        self._stack = QStackedWidget()
        self._stack.addWidget(self._empty)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        top = QHBoxLayout()
        top.addWidget(self.bar, 1)
        top.addWidget(self.list_button)
        layout.addLayout(top)
        layout.addWidget(self._tools)
        layout.addWidget(self._stack)
        self._tools.hide()
        self.bar.currentChanged.connect(self._follow_bar)
        self.bar.tabMoved.connect(lambda old, new: self._pages.insert(new, self._pages.pop(old)))

    def add_tools(self, views: list[QAction], others: list[QAction]) -> None:
        for action in views:
            self._row.addWidget(button := tool_button(action))
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextOnly)
        self._row.addStretch()
        self._row.addWidget(self._place)
        for action in others:
            self._row.addWidget(tool_button(action))

    def pages(self) -> list[Page]:
        return list(self._pages)

    def add(self, page: Page) -> None:
        self._pages.append(page)
        self._stack.addWidget(page)
        self.bar.setCurrentIndex(self.bar.addTab(""))
        close = tool_button(make_action(page, "Close Tab", lambda: self.close_wanted.emit(page.document), icon="close"))
        close.setParent(self.bar)  # PySide6 6.8 would free it while the bar still draws it.
        close.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        close.setFixedSize(QSize(18, 18))
        self.bar.setTabButton(self.bar.currentIndex(), QTabBar.ButtonPosition.RightSide, close)
        page.document.state_changed.connect(self.relabel)
        page.view_changed.connect(self.relabel)
        page.editor.cursorPositionChanged.connect(self._show_place)
        self.relabel()

    def remove(self, document: Document) -> None:
        index = self._index(document)
        page = self._pages.pop(index)
        self.bar.removeTab(index)
        self._follow_bar()
        self._stack.removeWidget(page)
        page.deleteLater()

    def show_document(self, document: Document) -> Page:
        index = self._index(document)
        self.bar.setCurrentIndex(index)
        self._pages[index].setFocus()
        return self._pages[index]

    def turn(self, step: int) -> None:
        self.bar.setCurrentIndex((self.bar.currentIndex() + step) % len(self._pages))

    def choose_file(self) -> None:
        self.files.popup(self.bar.mapToGlobal(self.bar.rect().bottomLeft()))

    def _list_files(self) -> None:
        self.files.clear()
        for index, page in enumerate(self._pages):
            action = self.files.addAction(self.bar.tabText(index), partial(self.show_document, page.document))
            action.setCheckable(True)
            action.setChecked(page is self.page)
            if page is self.page:
                self.files.setActiveAction(action)

    def _index(self, document: Document) -> int:
        return [page.document for page in self._pages].index(document)

    def _follow_bar(self) -> None:
        self.page = self._pages[self.bar.currentIndex()] if self._pages else None
        self._stack.setCurrentWidget(self.page or self._empty)
        self._tools.setVisible(self.page is not None)
        self.setFocusProxy(self.page or self._empty)
        if not self.bar.hasFocus():
            self.setFocus()
        self.relabel()

    def relabel(self) -> None:
        for index, page in enumerate(self._pages):
            document = page.document
            self.bar.setTabText(index, menu_text(self._label(document.file)) + (" *" if document.modified else ""))
            self.bar.setTabToolTip(index, tip(str(document.path or "Not saved to a file yet")))
        self.list_button.setVisible(len(self._pages) > 2)
        self._show_place()
        self.changed.emit()

    def _show_place(self) -> None:
        cursor = self.page.editor.textCursor() if self.page and self.page.view == "Text" else None
        self._place.setText(f"{cursor.blockNumber() + 1}:{cursor.positionInBlock() + 1} " if cursor else "")
