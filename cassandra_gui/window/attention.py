"""Save, Undo and their like act on the text or on the plan, whichever the user is working on."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QWidget

from cassandra_gui.editor.workspace import Workspace
from cassandra_gui.plans.commands import PlanCommands
from cassandra_gui.plans.plans import Plans
from cassandra_gui.widgets import make_action


class Attention(QObject):
    changed = Signal()

    def __init__(self, workspace: Workspace, plans: Plans, for_plan: PlanCommands, plan_panes: list[QWidget]) -> None:
        super().__init__(workspace)
        self._workspace, self._plans, self._plan_panes = workspace, plans, plan_panes
        self._focus_on_plan = False
        for_text = workspace.commands
        self.save = self._shared(for_text.save, for_plan.save, self._saves_plan)
        self.save_as = self._shared(for_text.save_as, for_plan.save_as, lambda: self.on_plan)
        self.close = self._shared(for_text.close, for_plan.close, lambda: self.on_plan)
        self.undo = self._shared(for_text.undo, for_plan.undo, lambda: self.on_plan)
        self.redo = self._shared(for_text.redo, for_plan.redo, lambda: self.on_plan)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)
        for signal in (workspace.title_changed, plans.shelf.changed):
            signal.connect(self.changed)

    @property
    def on_plan(self) -> bool:
        return self._plans.current is not None and (self._focus_on_plan or self._workspace.current is None)

    def _saves_plan(self) -> bool:
        """Where only the plan has changes, Save can mean nothing else."""
        plan = self._plans.current
        return self.on_plan or (plan is not None and plan.modified and not self._workspace.modified)

    def _shared(self, for_text: QAction, for_plan: QAction, means_plan: Callable[[], bool]) -> QAction:
        """It takes over the keys of the text's action."""

        def meant() -> QAction:
            return for_plan if means_plan() else for_text

        shared = make_action(self, for_text.text(), lambda: meant().trigger())
        shared.setIcon(for_text.icon())
        shared.setIconText(for_text.iconText())
        shared.setToolTip(for_text.toolTip())
        shared.setShortcuts(for_text.shortcuts())
        for_text.setShortcuts([])
        for signal in (self.changed, for_text.changed, for_plan.changed):
            signal.connect(partial(_mirror, shared, meant))
        _mirror(shared, meant)
        return shared

    def _follow_focus(self, _: QWidget | None, now: QWidget | None) -> None:
        """The toolbar, a menu or a dialog leaves the attention where it was."""
        for pane in (self._workspace, *self._plan_panes):
            if now is not None and pane.isAncestorOf(now):
                self._focus_on_plan = pane is not self._workspace
                self.changed.emit()


def _mirror(shared: QAction, meant: Callable[[], QAction]) -> None:
    shared.setText(meant().text())
    shared.setEnabled(meant().isEnabled())
