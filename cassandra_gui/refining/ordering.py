"""Asks which step should come before which."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from cassandra_gui.widgets import button_box
from planner.plan.plan import Plan

_Button = QDialogButtonBox.StandardButton


class OrderingDialog(QDialog):
    chosen = Signal(str, str)

    def __init__(self, plan: Plan, selected: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Add an Ordering")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.before = QComboBox()
        self.before.setAccessibleName("Earlier step")
        self.after = QComboBox()
        self.after.setAccessibleName("Later step")
        for box in (self.before, self.after):
            for step in sorted(plan.steps, key=lambda step: step.kind in ("start", "goal")):
                box.addItem(f"{step.title}  (step {step.id})", step.id)
        self.before.setCurrentIndex(max(0, self.before.findData(selected)))
        self.after.setCurrentIndex(0 if self.before.currentIndex() else 1)
        buttons = button_box(_Button.Ok | _Button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow("&Perform", self.before)
        form.addRow("&before", self.after)
        form.addRow(buttons)
        self.accepted.connect(self._announce)

    def _announce(self) -> None:
        self.chosen.emit(self.before.currentData(), self.after.currentData())
