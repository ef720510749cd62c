"""The Help window: the pages that ship with the program, and the shortcuts."""

from pathlib import PurePosixPath

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import QGridLayout, QLineEdit, QListWidget, QWidget

from cassandra_gui.help.page import Page
from cassandra_gui.shipped import DOCS

SHORTCUTS = "shortcuts"
_READING_ORDER = ("tutorial", "window", "language", SHORTCUTS, "command-line", "plan-format")


class Manual(QWidget):
    def __init__(self, shortcuts: str, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Cassandra Help")
        self.resize(QSize(960, 700).boundedTo(self.screen().availableSize() * 0.9))
        pages = {path.stem: path.read_text(encoding="utf-8") for path in sorted(DOCS.glob("*.md"))}
        pages[SHORTCUTS] = shortcuts
        self._pages = {name: pages[name] for name in (*_READING_ORDER, *pages) if name in pages}

        self.contents = QListWidget()
        self.contents.setAccessibleName("Pages")
        self.contents.setSpacing(2)
        self.contents.setWordWrap(True)
        self.contents.addItems([text.partition("\n")[0].lstrip("# ").replace("`", "") for text in self._pages.values()])
        self.contents.setFixedWidth(self.fontMetrics().averageCharWidth() * 28)
        self.page = Page()
        self.finder = QLineEdit(placeholderText="Find in this page")
        self.finder.setAccessibleName("Find in this page")
        layout = QGridLayout(self)
        layout.addWidget(self.finder, 0, 0)
        layout.addWidget(self.contents, 1, 0)
        layout.addWidget(self.page, 0, 1, 2, 1)
        layout.setColumnStretch(1, 1)

        self.contents.currentRowChanged.connect(self._show_row)
        self.page.anchorClicked.connect(self._follow)
        self.finder.returnPressed.connect(self._find)
        QShortcut(QKeySequence.StandardKey.Find, self, self.finder.setFocus)
        QShortcut(QKeySequence.StandardKey.Cancel, self, self.close)

    def open_page(self, name: str, anchor: str = "") -> None:
        self.show()
        self.raise_()
        self.activateWindow()
        if name in self._pages:
            self.contents.setCurrentRow(list(self._pages).index(name))
            if anchor:
                self.page.show_markdown(self._pages[name], anchor)
        self.page.setFocus()

    def _show_row(self, row: int) -> None:
        self.page.show_markdown(list(self._pages.values())[row])

    def _follow(self, url: QUrl) -> None:
        if url.scheme() in ("http", "https"):
            QDesktopServices.openUrl(url)
        else:
            name = PurePosixPath(url.path()).stem or list(self._pages)[self.contents.currentRow()]
            self.open_page(name, url.fragment())

    def _find(self) -> None:
        if not self.page.find(self.finder.text()):
            self.page.moveCursor(QTextCursor.MoveOperation.Start)
            self.page.find(self.finder.text())
