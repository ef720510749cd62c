"""The export dialog for a plan, which can also choose the view, the direction and how much of the plan to take."""

from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from cassandra_gui.graph.exporting.dialog import ExportDialog
from cassandra_gui.graph.exporting.jobs import OfPlan
from planner.diagram.drawing import Drawing, View
from planner.diagram.formats import FORMATS, PICTURES
from planner.plan.plan import Plan

_DRAWN = (*PICTURES, ".html")
_LAID_OUT = (*_DRAWN, ".dot", ".mmd")


class PlanExportDialog(ExportDialog):
    def __init__(self, parent: QWidget, plan: Plan, settings: View, drawing: Drawing, folder: Path) -> None:
        view = replace(settings, detail=drawing.detail, opened=drawing.opened, room=drawing.room)
        super().__init__(parent, OfPlan(plan, view, False), FORMATS, f"{plan.problem[:70]} plan", folder)
        self.setWindowTitle("Export the Plan")
        self._plan, self._view, self._drawing = plan, view, drawing
        self.view = _choice({"Flowchart": "flowchart", "Links": "links"}, drawing.view)
        self.direction = _choice(
            {"Whichever fits": None, "Left to right": "across", "Top to bottom": "down"}, settings.direction
        )
        contents = {"The whole plan": "whole"}
        if view.contingency:
            contents["Only the chosen contingency"] = "contingency"
        if view.contingency or drawing.hidden:
            contents["As in the window"] = "shown"
        self.content = _choice(contents, "shown")
        self.legend = QCheckBox("Add a &legend")
        self.legend.setChecked(view.legend)

        rows = (("&Content:", self.content), ("&View:", self.view), ("&Direction:", self.direction))
        for number, (label, choice) in enumerate(rows, 1):
            self._form.insertRow(number, label, choice)
            choice.currentIndexChanged.connect(self._choices_changed)
        self._form.addRow("", self.legend)
        self.legend.toggled.connect(self._choices_changed)
        order = (self.format, self.content, self.view, self.direction, self.page, self.scale, self.legend)
        for first, second in pairwise(order):
            self.setTabOrder(first, second)

    def _enable_choices(self, suffix: str) -> None:
        super()._enable_choices(suffix)
        for choice in (self.view, self.direction):
            self._allow(choice, suffix in _LAID_OUT, "This format holds no picture")
        self._allow(self.legend, suffix in _DRAWN, "This format has no legend")

    def _chosen(self) -> OfPlan:
        content, name, direction = (choice.currentData() for choice in (self.content, self.view, self.direction))
        if direction is None and name == self._drawing.view and self.page.currentData() is None:
            direction = self._drawing.direction
        view = replace(self._view, legend=self.legend.isChecked(), name=name, direction=direction)
        if content != "shown":
            view = replace(view, opened="all", contingency=view.contingency if content == "contingency" else {})
        return OfPlan(self._plan, view, content == "contingency")


def _choice(values: dict[str, str] | dict[str, str | None], chosen: str | None) -> QComboBox:
    box = QComboBox()
    for words, value in values.items():
        box.addItem(words, value)
        if value == chosen:
            box.setCurrentIndex(box.count() - 1)
    return box
