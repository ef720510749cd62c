"""The actions that concern the plan on the stage as a document."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction

from cassandra_gui.documents.plan_document import PlanDocument
from cassandra_gui.editor.asking import ask_name
from cassandra_gui.plans.keeper import PlanKeeper
from cassandra_gui.plans.plans import Plans
from cassandra_gui.stage.stage import Stage
from cassandra_gui.widgets import make_action, menu_text


class PlanCommands(QObject):
    def __init__(self, plans: Plans, keeper: PlanKeeper, stage: Stage) -> None:
        super().__init__(stage)
        self._plans, self._stage = plans, stage
        self._for_plan: list[QAction] = []
        self.save = self._action("&Save Plan", keeper.save)
        self.save_as = self._action("Save Plan &As…", keeper.save_as)
        self.close = self._action("&Close Plan", keeper.close)
        self.rename = self._action("&Rename…", self._rename)
        self.undo = self._action("&Undo", lambda document: document.history.undo())
        self.redo = self._action("&Redo", lambda document: document.history.redo())
        self.in_list = [self.rename, self.save, self.save_as, self.close]
        for signal in (stage.changed, plans.shelf.changed):
            signal.connect(self._enable)
        self._enable()

    def _action(self, text: str, slot: Callable[[PlanDocument], object]) -> QAction:
        self._for_plan.append(make_action(self, text, lambda: self._plans.current and slot(self._plans.current)))
        return self._for_plan[-1]

    def _rename(self, document: PlanDocument) -> None:
        ask_name(self._stage, "Rename the Plan", lambda name: document.rename(name.strip()), document.name)

    def _enable(self) -> None:
        document = self._plans.current
        for action in self._for_plan:
            action.setEnabled(document is not None)
        if document is not None:
            history = document.history
            self.undo.setEnabled(history.canUndo())
            self.redo.setEnabled(history.canRedo())
            self.undo.setText(f"&Undo {menu_text(history.undoText())}".strip())
            self.redo.setText(f"&Redo {menu_text(history.redoText())}".strip())
