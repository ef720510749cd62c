"""What the main window is made of."""

from PySide6.QtWidgets import QMainWindow

from cassandra_gui import theme
from cassandra_gui.editor.workspace import Workspace
from cassandra_gui.folders import data_folder
from cassandra_gui.graph.outline import Outline
from cassandra_gui.inspector.pane import Inspector
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.refining.pane import RefiningPane
from cassandra_gui.search.pane import SearchPane
from cassandra_gui.simulator.pane import SimulatorPane
from cassandra_gui.stage.stage import Stage
from cassandra_gui.window.docks import BOTTOM, LEFT, RIGHT, Docks
from cassandra_gui.window.files import Files
from cassandra_gui.window.options import OptionsDialog
from cassandra_gui.window.results import Results
from cassandra_gui.window.running import Running
from cassandra_gui.window.saved import SavedPlans
from cassandra_gui.window.settings import Settings
from cassandra_gui.window.status import StatusBar


class Panes(QMainWindow):
    """The panes in their docks, and the commands that work on them. `MainWindow` connects them and adds the menus."""

    def __init__(self) -> None:
        super().__init__()
        self.settings = Settings.load()
        theme.apply(self.settings.theme)
        self.worker = Worker(self)
        self.workspace = Workspace(data_folder() / "recovery")
        self.stage = Stage()
        self.options = OptionsDialog(self.settings, self)
        self.files = Files(self.workspace, self.settings, self)
        self.running = Running(self.worker, self.stage, self.workspace, self.options)
        self.results = Results(self.worker, self.stage, self.options, self)
        self.saved = SavedPlans(self.worker, self.stage, self.running, self)
        self.inspector = Inspector(self.stage.graph)
        self.search = SearchPane(self.worker, self.stage, self.results.back)
        self.refining = RefiningPane(self.worker, self.stage, self.running.keep_or_assign, self.results.back)
        self.simulator = SimulatorPane(self.worker, self.stage)
        self.status = StatusBar(self.worker)
        self.setStatusBar(self.status)
        self.docks = self._make_docks()

    def shut_down(self) -> None:
        """End every process that the window started."""
        for part in (self.worker, self.saved, self.stage.graph, self.workspace):
            part.shut_down()

    def _make_docks(self) -> Docks:
        docks = Docks(self)
        docks.add("Editor", self.workspace, LEFT)
        docks.centre("Graph", self.stage)
        docks.add("Inspector", self.inspector, RIGHT)
        docks.add("Outline", Outline(self.stage.graph), RIGHT)
        docks.add("Search", self.search, BOTTOM)
        docks.add("Edit Plan", self.refining, BOTTOM)
        docks.add("Simulate", self.simulator, BOTTOM).visibilityChanged.connect(self.simulator.set_in_front)
        docks.add("Problems", self.workspace.problem_list, BOTTOM)
        return docks
