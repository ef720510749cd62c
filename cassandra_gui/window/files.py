"""Opens what the user names: from the command line, a drop, Recent Files or the examples."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QMenu, QWidget

from cassandra_gui.editor.workspace import Workspace
from cassandra_gui.gallery.catalogue import Example, examples
from cassandra_gui.gallery.dialog import GalleryDialog
from cassandra_gui.widgets import make_action, menu_text
from cassandra_gui.window.settings import Settings

FIRST_EXAMPLE = "coin-heads"


class Files(QObject):
    example_opened = Signal()
    run_requested = Signal()

    def __init__(self, workspace: Workspace, settings: Settings, window: QWidget) -> None:
        super().__init__(window)
        self._workspace, self._settings, self._window = workspace, settings, window
        self.gallery = make_action(
            self,
            "Example &Gallery…",
            self._browse,
            icon="view-grid-outline",
            shortcut="Ctrl+G",
            tip="Open an example",
        )
        self.gallery.setIconText("Examples")
        self.recent = QMenu("Open &Recent", window, toolTipsVisible=True)
        self.recent.aboutToShow.connect(self._list_recent)
        self.examples = QMenu("E&xamples", window)
        self.examples.aboutToShow.connect(self._list_examples)
        workspace.file_used.connect(settings.note_recent)

    def begin(self, paths: Sequence[Path], run: bool) -> None:
        """What the window does once it is on the screen."""
        recovered = self._workspace.offer_recovery()
        if paths:
            self.open(paths)
        elif not recovered:
            self._workspace.open_paths([path for path in self._settings.open_files if path.is_file()])
            if self._workspace.current is None:
                self.open_example(next(example for example in examples() if example.name == FIRST_EXAMPLE))
        if run and self._workspace.current is not None:
            self.run_requested.emit()

    def open(self, paths: Sequence[Path]) -> None:
        self._workspace.open_paths(paths)

    def open_example(self, example: Example) -> None:
        self._workspace.open_example(*example.files)
        self.example_opened.emit()

    def _browse(self) -> None:
        dialog = GalleryDialog(self._window)
        dialog.chosen.connect(self.open_example)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in self._settings.recent:
            action = self.recent.addAction(menu_text(f"{path.name}  —  {path.parent.name}"))
            action.setStatusTip(str(path))
            action.triggered.connect(lambda _=False, path=path: self.open([path]))
        if self._settings.recent:
            self.recent.addSeparator()
            self.recent.addAction("&Clear This List").triggered.connect(lambda: self._settings.recent.clear())
        else:
            self.recent.addAction("No recent files").setEnabled(False)

    def _list_examples(self) -> None:
        if self.examples.isEmpty():
            for example in examples():
                action = self.examples.addAction(menu_text(example.title))
                action.setStatusTip(example.line)
                action.triggered.connect(lambda _=False, example=example: self.open_example(example))
