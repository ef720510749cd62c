"""The bar above the graph, and the graph's actions."""

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QApplication, QComboBox, QHBoxLayout, QMenu, QToolButton, QWidget

from cassandra_gui import preferences, theme
from cassandra_gui.graph.chooser import ContingencyChooser
from cassandra_gui.graph.exporting import ExportDialog
from cassandra_gui.graph.finder import Finder
from cassandra_gui.graph.painting import to_image
from cassandra_gui.graph.serving import Picture
from cassandra_gui.graph.view import ZOOM_STEP
from cassandra_gui.widgets import ElidedLabel, make_action, tool_button
from planner.diagram.drawing import Detail, Direction, View
from planner.plurals import counted

if TYPE_CHECKING:
    from cassandra_gui.graph.pane import GraphPane

_DETAILS: dict[Detail | None, str] = {
    None: "Auto detail",
    "order": "Order",
    "links": "Links",
    "conditions": "Conditions",
}
_DIRECTIONS: dict[str, Direction | None] = {"Whichever Fits": None, "Left to Right": "across", "Top to Bottom": "down"}


def remembered_view() -> View:
    return View(
        detail=preferences.recall("detail", _DETAILS, None),
        direction=preferences.recall("direction", _DIRECTIONS.values(), None),
        legend=preferences.recall_switch("legend", default=False),
        opened="some",
    )


class Controls(QWidget):
    def __init__(self, pane: "GraphPane") -> None:
        super().__init__()
        self._pane = pane
        self.chooser, self.finder, self.note = ContingencyChooser(), Finder(), ElidedLabel(muted=True)
        self.note.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.detail = QComboBox()
        self.detail.setAccessibleName("Level of detail")
        self.detail.setToolTip("What the arrows show: the order alone, every causal link, or its condition too")
        for key, words in _DETAILS.items():
            self.detail.addItem(words, key)
        self.detail.setCurrentIndex(list(_DETAILS).index(pane.settings.detail))
        self._make_actions()

        more = QToolButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        more.setIcon(theme.icon("dots-vertical"))
        more.setAccessibleName("More graph commands")
        more.setStyleSheet("QToolButton::menu-indicator { image: none }")
        more.setMenu(QMenu(more))
        for action in [*self.view_actions, None, self.copy_action, self.export_action]:
            more.menu().addAction(action or more.menu().addSeparator())
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 3, 4, 3)
        row.setSpacing(4)
        row.addWidget(self.chooser)
        row.addWidget(self.detail)
        row.addWidget(self.note, 2)
        row.addWidget(self.finder, 2)
        row.addWidget(tool_button(self.fit_action))
        row.addWidget(more)

        self.chooser.chosen.connect(pane.set_contingency)
        self.detail.activated.connect(lambda: self._prefer(detail=self.detail.currentData()))
        self.finder.found.connect(pane.select)
        self.finder.left.connect(pane.view.setFocus)
        pane.plan_changed.connect(self.finder.set_plan)
        self.show_picture(None)

    def show_picture(self, picture: Picture | None) -> None:
        for control in self._need_a_plan:
            control.setEnabled(picture is not None)
        hidden = picture.drawing.hidden if picture else 0
        self.note.setText(f"{counted(hidden, 'step')} folded" if hidden else "")
        self.chooser.offer(picture.choices if picture else {}, picture.contingency if picture else {})

    def show_waiting(self) -> None:
        self.note.setText("Drawing…")

    def _prefer(self, **choices: object) -> None:
        preferences.remember(**choices)
        self._pane.redraw(refit=True, anchor=None, **choices)

    def _want_overview(self, wanted: bool) -> None:
        preferences.remember(overview=wanted)
        self._pane.overview.set_wanted(wanted)

    def _make_actions(self) -> None:
        pane, view = self._pane, self._pane.view
        self.fit_action = make_action(self, "&Fit Plan", view.fit, icon="fit-to-screen-outline", tip="Fit the plan (0)")
        zooms = [
            make_action(self, "Zoom &In on Plan", lambda: view.zoom_by(ZOOM_STEP), icon="magnify-plus-outline"),
            make_action(self, "Zoom &Out of Plan", lambda: view.zoom_by(1 / ZOOM_STEP), icon="magnify-minus-outline"),
            self.fit_action,
            make_action(self, "&Actual Size", lambda: view.zoom_by(1 / view.zoom)),
        ]
        folds = [
            make_action(self, "Fo&ld All Branches", lambda: pane.redraw(refit=True, opened=frozenset())),
            make_action(self, "&Unfold All Branches", lambda: pane.redraw(refit=True, opened="all")),
        ]
        self.overview_action = make_action(self, "Overview &Map", self._want_overview, checkable=True)
        self.overview_action.setChecked(preferences.recall_switch("overview", default=True))
        pane.overview.set_wanted(self.overview_action.isChecked())
        self.legend_action = make_action(self, "Le&gend", lambda on: self._prefer(legend=on), checkable=True)
        self.legend_action.setChecked(pane.settings.legend)
        directions = QMenu("&Direction", self)
        group = QActionGroup(self)
        for words, direction in _DIRECTIONS.items():
            action = make_action(group, words, partial(self._prefer, direction=direction))
            action.setCheckable(True)
            action.setChecked(direction == pane.settings.direction)
            directions.addAction(action)
        self.view_actions: list[QAction | None] = [
            *zooms,
            None,
            *folds,
            None,
            directions.menuAction(),
            self.overview_action,
            self.legend_action,
        ]
        self.find_action = make_action(self, "Find in &Plan", self._find, icon="magnify", shortcut="Ctrl+Shift+F")
        self.export_action = make_action(
            self, "&Export…", self._export, icon="export-variant", shortcut="Ctrl+E", tip="Export the plan"
        )
        self.copy_action = make_action(self, "Copy &Diagram", self._copy, icon="content-copy", shortcut="Ctrl+Shift+C")
        self._need_a_plan: list[QAction | QWidget] = [
            self.detail,
            self.finder,
            *zooms,
            *folds,
            self.find_action,
            self.export_action,
            self.copy_action,
        ]

    def _find(self) -> None:
        self.finder.setFocus()
        self.finder.selectAll()

    def _copy(self) -> None:
        if (drawing := self._pane.scene.drawing) is not None:
            QApplication.clipboard().setImage(to_image(drawing, 2))
            self._pane.said.emit("Copied the diagram.")

    def _export(self) -> None:
        pane, drawing = self._pane, self._pane.scene.drawing
        if pane.plan is not None and drawing is not None:
            view = replace(pane.settings, detail=drawing.detail, direction=drawing.direction, opened=drawing.opened)
            dialog = ExportDialog(pane, pane.plan, view, drawing, pane.export_folder)
            dialog.said.connect(pane.said)
            dialog.open()
