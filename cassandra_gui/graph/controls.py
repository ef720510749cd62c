"""The bar above the graph, and the graph's actions."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QApplication, QComboBox, QHBoxLayout, QMenu, QWidget

from cassandra_gui import preferences
from cassandra_gui.graph.camera import ZOOM_STEP
from cassandra_gui.graph.chooser import ContingencyChooser
from cassandra_gui.graph.explorer import Explorer
from cassandra_gui.graph.finder import Finder
from cassandra_gui.graph.painting import to_image
from cassandra_gui.graph.serving import Picture
from cassandra_gui.widgets import ElidedLabel, make_action, menu_button, tool_button
from planner.diagram.drawing import Detail, Direction, View
from planner.plurals import counted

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
        name=None,
    )


class Controls(QWidget):
    export_wanted = Signal()

    def __init__(self, pane: Explorer) -> None:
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

        menu = QMenu(self)
        for action in [*self.view_actions, None, self.copy_action, self.export_action]:
            menu.addAction(action or menu.addSeparator())
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 3, 4, 3)
        row.setSpacing(4)
        row.addWidget(tool_button(self.flowchart_action, text=True))
        row.addWidget(self.chooser)
        row.addWidget(self.detail)
        row.addWidget(self.note, 2)
        row.addWidget(self.finder, 2)
        row.addWidget(tool_button(self.fit_action))
        row.addWidget(menu_button("More graph commands", "dots-vertical", menu))
        # The first plan is laid out for the room that is left while the bar is still hidden.
        policy = self.sizePolicy()
        policy.setRetainSizeWhenHidden(True)
        self.setSizePolicy(policy)

        self.chooser.chosen.connect(pane.set_contingency)
        self.detail.activated.connect(lambda: self._prefer(detail=self.detail.currentData()))
        self.finder.found.connect(pane.select)
        self.finder.left.connect(pane.view.setFocus)
        pane.pictured.connect(self.show_picture)
        pane.waiting.connect(lambda: self.note.setText("Drawing…"))
        pane.plan_changed.connect(self.finder.set_plan)
        self.show_picture(None)

    def show_picture(self, picture: Picture | None) -> None:
        for control in self._need_a_plan:
            control.setEnabled(picture is not None)
        self.setVisible(picture is not None)
        name = picture.drawing.view if picture else ""
        self.flowchart_action.setChecked(name == "flowchart")
        self.detail.setVisible(name == "links")
        self.tidy_action.setEnabled(name in self._pane.arrangement)
        if picture and self._pane.settings.name == "flowchart" and picture.trouble:
            self._pane.said.emit(f"This plan has no flowchart: {picture.trouble}.")
        hidden = picture.drawing.hidden if picture else 0
        self.note.setText(f"{counted(hidden, 'step')} folded" if hidden else "")
        self.chooser.offer(picture.choices if picture else {}, picture.contingency if picture else {})

    def _switch_view(self, flowchart: bool) -> None:
        self._pane.use_view("flowchart" if flowchart else "links")

    def _prefer(self, **choices: object) -> None:
        preferences.remember(**choices)
        self._pane.redraw(refit=True, anchor=None, **choices)

    def _want_overview(self, wanted: bool) -> None:
        preferences.remember(overview=wanted)
        self._pane.overview.set_wanted(wanted)

    def _make_actions(self) -> None:
        pane, view = self._pane, self._pane.view
        self.flowchart_action = make_action(
            self,
            "Flow&chart",
            lambda: self._switch_view(self.flowchart_action.isChecked()),
            icon="sitemap-outline",
            shortcut="F4",
            tip="Switch between what to do next, and what supplies what",
        )
        self.flowchart_action.setCheckable(True)
        self.tidy_action = make_action(self, "&Tidy Up", pane.tidy, tip="Put back the nodes that you have dragged")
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
            self.flowchart_action,
            self.tidy_action,
            None,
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
            self, "&Export…", self.export_wanted.emit, icon="export-variant", shortcut="Ctrl+E", tip="Export the plan"
        )
        self.copy_action = make_action(self, "Copy &Diagram", self._copy, icon="content-copy", shortcut="Ctrl+Shift+C")
        self._need_a_plan: list[QAction | QWidget] = [
            self.flowchart_action,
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
            image = to_image(drawing, 2)
            QApplication.clipboard().setImage(image)
            small = image.width() < drawing.box.width
            advice = " It is too large to be read at this size; Export can put it on pages." * small
            self._pane.said.emit(f"Copied the diagram.{advice}")
