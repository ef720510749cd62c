"""The main window. It wires the panes together."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent, QShowEvent

from cassandra_gui import theme
from cassandra_gui.documents.plan_document import PlanDocument
from cassandra_gui.planning.messages import Progress
from cassandra_gui.window.menus import Menus
from cassandra_gui.window.panes import Panes
from cassandra_gui.window.room import Room
from planner.diagram.parts import Part
from planner.errors import Position
from planner.language.model import Observability

_FIRST_SIZE = QSize(1680, 960)
_LONG_SECONDS = 1.5
"""A search that takes longer opens its pane. A quicker one would only make the graph jump."""


class MainWindow(Panes):
    def __init__(self) -> None:
        super().__init__()
        self.setAcceptDrops(True)
        self.setWindowIcon(theme.application_icon())
        self.menus = Menus(self)
        self._wire()
        self._wire_plans()
        if not self.restoreGeometry(QByteArray(self.settings.geometry)):
            self._take_first_size()
        self.room = Room(self, self.editor_dock, self.docks.restore(self.settings.docks))
        self._wire_room()
        self._retitle()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self.workspace.may_close() and self.plan_keeper.may_close()):
            event.ignore()
            return
        self.settings.geometry = bytes(self.saveGeometry().data())
        self.settings.docks = self.docks.state()
        self.room.save()
        self.settings.open_files = [*self.workspace.paths(), *self.plan_keeper.paths()]
        self.settings.time_limit = self.options.time_limit.value()
        self.settings.memory_limit = self.options.memory_limit.value()
        self.settings.save()
        self.shut_down()

    def showEvent(self, event: QShowEvent) -> None:
        self._share_width()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.oldSize().isValid():
            self.room.follow_resize(event.oldSize().width())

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
        workspace, docks, files = self.workspace, self.docks, self.files
        speakers = (self.running, self.results, self.staleness, self.plans, self.plan_keeper, self.hand, self.gestures)
        for speaker in speakers:
            speaker.said.connect(self.status.say)
        for passing in (workspace.message, self.stage.graph.said):
            passing.connect(self.status.mention)
        self.attention.changed.connect(self._retitle)
        workspace.diagnostics_changed.connect(self._count_problems)
        workspace.show_problems.connect(lambda: docks.reveal(workspace.problem_list))
        workspace.file_used.connect(self._export_beside)
        files.example_opened.connect(self._note_example)
        files.run_requested.connect(self.running.start)
        self.results.diagnosed.connect(workspace.show_diagnostics)
        self.results.diagnosed.connect(lambda: docks.reveal(workspace.problem_list))
        self.worker.assigned.connect(self.search.clear)
        self.running.stepped.connect(lambda: docks.reveal(self.search, pin=True))
        self.plans.refuted.connect(self.simulator.show_counterexample)
        self.simulator.wanted.connect(lambda: docks.reveal(self.simulator))
        workspace.tabs.theatre.wanted.connect(lambda: docks.reveal(workspace))
        self.refining.wanted.connect(lambda: docks.reveal(self.refining))
        for pointer in (self.stage.banner, self.search):
            pointer.place_chosen.connect(self._show_text)
        self.inspector.operator_requested.connect(self._show_operator)

    def _wire_plans(self) -> None:
        workspace, shelf, keeper = self.workspace, self.plans.shelf, self.plan_keeper
        workspace.plans_named.connect(keeper.open)
        workspace.closed.connect(lambda text: shelf.note_closed(text.file))
        workspace.keeper.moved.connect(shelf.note_moved)
        self.picker.changed.connect(self._note_problems)
        self.options.changed.connect(self.staleness.look_soon)
        self.stage.changed.connect(self.attention.changed)
        self.worker.state_changed.connect(lambda: self.plan_bar.setEnabled(self.worker.state != "running"))
        self.plans.observability_chosen.connect(self._assume)
        shelf.changed.connect(self.running.enable)
        keeper.opened.connect(self._show_opened)
        keeper.file_used.connect(self.settings.note_recent)
        keeper.file_used.connect(self._export_beside)

    def _wire_room(self) -> None:
        docks = self.docks
        docks.reset.triggered.connect(lambda: self.room.reset())
        self.stage.filling.connect(lambda: self.room.set_reading(True))
        for signal in (self.stage.changed, self.picker.changed):
            signal.connect(self._share_width)
        self.stage.graph.selected.connect(self._follow_selection)
        self.worker.began.connect(lambda: docks.release(self.refining, self.simulator))
        self.worker.progressed.connect(self._follow_search)
        self.results.found.connect(lambda: docks.release(self.search))

    def _share_width(self) -> None:
        if not self.isVisible():
            return
        if self.stage.plan is not None:
            self.room.set_reading(True)
        elif self.worker.state == "idle" and self.plans.latest is None:
            self.room.set_reading(False)
            self.docks.release(self.search, self.refining, self.simulator)

    def _follow_selection(self, part: Part | None) -> None:
        if part is None:
            self.docks.release(self.inspector)
        else:
            self.docks.offer(self.inspector)

    def _follow_search(self, progress: Progress) -> None:
        if progress.elapsed > _LONG_SECONDS and self.worker.state == "running":
            self.docks.offer(self.search)

    def _retitle(self) -> None:
        # Qt reads [*] as the place for its mark of unsaved changes, and a doubled one as text.
        plan = self.plans.current if self.attention.on_plan else None
        name = (plan.name if plan else self.workspace.title).replace("[*]", "[*][*]")
        self.setWindowTitle(f"{name}[*] — Cassandra" if name else "Cassandra[*]")
        self.setWindowModified(plan.modified if plan else self.workspace.modified)

    def _count_problems(self, errors: int, warnings: int) -> None:
        switch = self.docks.switches[self.workspace.problem_list]
        switch.setText(f"Problems ({errors + warnings})" if errors + warnings else "Problems")
        if not errors + warnings:
            self.docks.release(self.workspace.problem_list)

    def _export_beside(self, path: Path) -> None:
        self.stage.graph.export_folder = path.parent

    def _note_problems(self) -> None:
        self.plans.shelf.note_problems(self.workspace.problems())
        self.plans.follow_picker()

    def _assume(self, observability: Observability) -> None:
        """With more sight the plan may work as it is. With less, it needs planning anew."""
        self.options.assume(observability)
        (self.plans.verify if observability == "full" else self.running.run).trigger()

    def _note_example(self) -> None:
        if self.worker.state == "idle":
            self.plans.show_latest()
            self.status.say("Press F5 to plan.")

    def _show_opened(self, document: PlanDocument) -> None:
        """While a search has the stage, the plan waits in its list."""
        if self.worker.state != "running":
            self.plans.choose(document)
            self.stage.setFocus()

    def _show_text(self, position: Position) -> None:
        self.docks.reveal(self.workspace)
        self.workspace.go_to(position)

    def _show_operator(self, name: str) -> None:
        position = self.workspace.operator_position(name, self.running.picker.problem)
        if position is None:
            self.status.mention(f"The operator {name} is not in the text that is open.")
        else:
            self._show_text(position)
