"""The main window. It wires the panes together."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent

from cassandra_gui import theme
from cassandra_gui.window.menus import Menus
from cassandra_gui.window.panes import Panes
from planner.errors import Position

_FIRST_SIZE = QSize(1680, 960)


class MainWindow(Panes):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self._plan_name = ""
        self.setWindowIcon(theme.application_icon())
        self.menus = Menus(self)
        self._wire()
        if not self.restoreGeometry(QByteArray(self.settings.geometry)):
            self._take_first_size()
        self.docks.restore(self.settings.docks)
        self._retitle()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.workspace.may_close():
            event.ignore()
            return
        self.settings.geometry = bytes(self.saveGeometry().data())
        self.settings.docks = self.docks.state()
        self.settings.open_files = self.workspace.paths()
        self.settings.time_limit = self.options.time_limit.value()
        self.settings.memory_limit = self.options.memory_limit.value()
        self.settings.save()
        self.shut_down()

    def focusNextPrevChild(self, forward: bool) -> bool:
        start = self.focusWidget()
        while moved := super().focusNextPrevChild(forward):
            if self.focusWidget() is start or not self.docks.hides(self.focusWidget()):
                break
        return moved

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.files.open([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])

    def _take_first_size(self) -> None:
        room = self.screen().availableSize()
        self.resize(_FIRST_SIZE.boundedTo(room))
        # Only the window manager knows how much of a small screen its frame takes.
        if self.height() > room.height() * 0.95:
            self.setWindowState(Qt.WindowState.WindowMaximized)

    def _wire(self) -> None:
        workspace, docks, files, saved = self.workspace, self.docks, self.files, self.saved
        for speaker in (self.running, self.results, saved, self.refining.hand):
            speaker.said.connect(self.status.say)
        for passing in (workspace.message, self.stage.graph.said):
            passing.connect(self.status.mention)
        workspace.title_changed.connect(self._retitle)
        workspace.diagnostics_changed.connect(self._count_problems)
        workspace.show_problems.connect(lambda: docks.reveal(workspace.problem_list))
        workspace.file_used.connect(self._export_beside)
        files.plan_named.connect(saved.open)
        files.example_opened.connect(self._start_afresh)
        files.run_requested.connect(self.running.start)
        self.results.run_requested.connect(self.running.start)
        self.results.diagnosed.connect(workspace.show_diagnostics)
        self.results.diagnosed.connect(lambda: docks.reveal(workspace.problem_list))
        self.running.assigned.connect(self.results.forget)
        self.running.assigned.connect(self.search.clear)
        self.running.stepped.connect(lambda: docks.reveal(self.search))
        saved.opened.connect(self._note_saved_plan)
        for judge in (saved, self.refining.hand):
            judge.refuted.connect(self.simulator.show_counterexample)
        self.simulator.wanted.connect(lambda: docks.reveal(self.simulator))
        self.refining.wanted.connect(lambda: docks.reveal(self.refining))
        self.stage.banner.place_chosen.connect(self._show_text)
        self.inspector.operator_requested.connect(self._show_operator)

    def _retitle(self) -> None:
        # Qt reads [*] as the place for its mark of unsaved changes, and a doubled one as text.
        name = (self.workspace.title or self._plan_name).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] — Cassandra" if name else "Cassandra[*]")
        self.setWindowModified(self.workspace.modified)

    def _count_problems(self, errors: int, warnings: int) -> None:
        if dock := self.docks.holding(self.workspace.problem_list):
            dock.setWindowTitle(f"Problems ({errors + warnings})" if errors + warnings else "Problems")

    def _export_beside(self, path: Path) -> None:
        self.stage.graph.export_folder = path.parent

    def _note_saved_plan(self, path: Path) -> None:
        self.results.forget()
        self.search.clear()
        self.settings.note_recent(path)
        self._export_beside(path)
        self._plan_name = path.name
        self._retitle()
        self.stage.setFocus()

    def _start_afresh(self) -> None:
        self.worker.assign(None)
        self.results.forget()
        self.search.clear()
        self.stage.clear()
        self.status.say("Press F5 to plan.")

    def _show_text(self, position: Position) -> None:
        self.docks.reveal(self.workspace)
        self.workspace.go_to(position)

    def _show_operator(self, name: str) -> None:
        position = self.workspace.operator_position(name, self.running.picker.problem)
        if position is None:
            self.status.mention(f"The operator {name} is not in the text that is open.")
        else:
            self._show_text(position)
