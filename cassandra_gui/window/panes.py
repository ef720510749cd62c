"""What the main window is made of."""

from PySide6.QtWidgets import QMainWindow

from cassandra_gui import theme
from cassandra_gui.editor.picker import ProblemPicker
from cassandra_gui.editor.workspace import Workspace
from cassandra_gui.folders import data_folder
from cassandra_gui.graph.outline import Outline
from cassandra_gui.inspector.pane import Inspector
from cassandra_gui.jobs.worker import Worker
from cassandra_gui.plan_editing.gestures import Gestures
from cassandra_gui.plans.bar import PlanBar
from cassandra_gui.plans.commands import PlanCommands
from cassandra_gui.plans.comparison import Comparison
from cassandra_gui.plans.keeper import PlanKeeper
from cassandra_gui.plans.plans import Plans
from cassandra_gui.refining.hand import Hand
from cassandra_gui.refining.pane import RefiningPane
from cassandra_gui.search.pane import SearchPane
from cassandra_gui.simulator.pane import SimulatorPane
from cassandra_gui.stage.stage import Stage
from cassandra_gui.window.attention import Attention
from cassandra_gui.window.docks import Docks
from cassandra_gui.window.files import Files
from cassandra_gui.window.options import OptionsDialog
from cassandra_gui.window.results import Results
from cassandra_gui.window.running import Running
from cassandra_gui.window.settings import Settings
from cassandra_gui.window.staleness import Staleness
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
        self.picker = ProblemPicker(self.workspace, self.options.assignment)
        self.plans = Plans(self.worker, self.stage, self.picker)
        self.plan_keeper = PlanKeeper(self.plans, self.workspace, self.picker, self)
        self.plan_commands = PlanCommands(self.plans, self.plan_keeper, self.stage)
        self.running = Running(self.worker, self.stage, self.workspace, self.picker)
        self.results = Results(self.worker, self.stage, self.plans, self.running, self.options)
        self.staleness = Staleness(self.worker, self.stage, self.workspace, self.running, self.plans.verify)
        self.comparison = Comparison(self.plans, self.stage)
        assign = self.running.keep_or_assign
        self.hand = Hand(self.worker, self.stage, self.plans, assign, self)
        self.gestures = Gestures(self.worker, self.stage, self.plans, self.hand, assign, self.running.finish)
        buttons = [self.gestures.edit, self.comparison.switch, self.running.improve]
        self.plan_bar = PlanBar(self.plans, self.stage, self.plan_commands.in_list, buttons)
        self.stage.add_heading(self.comparison)
        self.stage.add_heading(self.plan_bar)
        self.outline = Outline(self.stage.graph)
        self.inspector = Inspector(self.stage.graph)
        self.search = SearchPane(self.worker, self.stage, self.results.back, self.workspace.tabs.theatre)
        tools = [self.gestures.delete, self.hand.order, self.gestures.finish]
        self.refining = RefiningPane(self.worker, self.stage, self.hand, self.gestures.new, tools)
        self.simulator = SimulatorPane(self.worker, self.stage, self.workspace.tabs.theatre)
        plan_panes = [self.stage, self.inspector, self.outline, self.refining, self.simulator]
        self.attention = Attention(self.workspace, self.plans, self.plan_commands, plan_panes)
        self.docks = self._make_docks()
        self.status = StatusBar(self.worker, list(self.docks.switches.values()))
        self.setStatusBar(self.status)

    def shut_down(self) -> None:
        """End every process that the window started."""
        for part in (self.worker, self.plan_keeper, self.comparison, self.stage.graph, self.workspace):
            part.shut_down()

    def _make_docks(self) -> Docks:
        docks = Docks(self)
        self.editor_dock = docks.add("Editor", self.workspace, "editor")
        docks.centre("Graph", self.stage)
        docks.add("Inspector", self.inspector, "under the editor")
        docks.add("Outline", self.outline, "under the editor")
        docks.add("Search", self.search, "under the graph")
        docks.add("Edit Plan", self.refining, "under the graph")
        docks.add("Simulate", self.simulator, "under the graph").visibilityChanged.connect(self.simulator.set_in_front)
        docks.add("Problems", self.workspace.problem_list, "under the graph")
        return docks
