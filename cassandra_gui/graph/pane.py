"""The graph pane: a plan to explore, its bar of controls, and the requests with which it is edited."""

from collections.abc import Collection, Mapping
from functools import partial

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QWidget

from cassandra_gui.folders import working_folder
from cassandra_gui.graph.controls import Controls, remembered_view
from cassandra_gui.graph.explorer import Explorer
from cassandra_gui.graph.exporting.plans import PlanExportDialog
from cassandra_gui.widgets import menu_text
from planner.diagram.drawing import Branch
from planner.diagram.parts import Part, branches_at
from planner.diagram.reasons import objects_of

_CHOOSE = "with the arrow keys and Enter, or click it. Esc cancels."


class GraphPane(Explorer):
    """It changes no plan itself. An arrow is the step that it leaves, with its branch or ""."""

    menu_opening = Signal(object, object)
    """A Part or None, and the QMenu to which a slot may add."""
    delete_requested = Signal(object)
    insert_requested = Signal(object)
    move_requested = Signal(str, object)
    """A step, and the arrow on which it should stand."""
    rejoin_requested = Signal(object, str)
    """An arrow, and the step to which it should lead."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(remembered_view(), parent)
        self.export_folder = working_folder()
        self.controls = controls = Controls(self)
        self.view_actions, self.find_action = controls.view_actions, controls.find_action
        self.export_action, self.copy_action = controls.export_action, controls.copy_action
        self._column.insertWidget(0, controls)

        controls.export_wanted.connect(self._export)
        self.keys.deleted.connect(self.delete_requested)
        self.keys.lettered.connect(self._obey)
        self.view.menu_wanted.connect(self._open_menu)
        self.view.gestures.inserted.connect(self.insert_requested)
        self.view.gestures.moved.connect(self.move_requested)
        self.view.gestures.rejoined.connect(self.rejoin_requested)

    def set_editable(self, editable: bool) -> None:
        self.view.gestures.set_editable(editable)

    def mark_broken(self, words: Mapping[str, str]) -> None:
        """By step id: in a few words, where it breaks."""
        self.scene.set_broken(words)

    def mark_different(self, names: Collection[str]) -> None:
        self.scene.set_different(names)

    def arrow_of(self, part: Part | None) -> Branch | None:
        """An arrow's or a branch's own, the one that leaves a step, or the one into an end."""
        if part is not None and part.kind in ("branch", "fold"):
            return part.step, part.other
        figure, flows = self.scene.figure_of(part), self.scene.flows
        return flows.flow_of(figure) if figure and flows else None

    def global_place(self, thing: Part | Branch | None) -> QPoint:
        """On the screen, and within the pane."""
        view = self.view
        place = view.place_of_arrow(thing) if isinstance(thing, tuple) else view.place_of(thing)
        inside = place is not None and view.viewport().rect().contains(place)
        return view.viewport().mapToGlobal(place if place is not None and inside else view.viewport().rect().center())

    def _obey(self, letter: str) -> None:
        part = self.selection
        commands = {"V": self.controls.flowchart_action.trigger, "T": self.controls.tidy_action.trigger}
        if part is not None and part.kind == "step":
            commands["W"] = lambda: self.light_chain(part.step)
        if self.view.gestures.editable:
            commands |= {"I": self._insert, "M": self._move, "J": self._lead}
        if letter in commands:
            commands[letter]()

    def _insert(self) -> None:
        if (arrow := self.arrow_of(self.selection)) is not None:
            self.insert_requested.emit(arrow)
        else:
            self.said.emit("Select the step or the answer after which the action should come.")

    def _move(self) -> None:
        figure = self.scene.figure_of(self.selection)
        if self._is_action(self.selection) and figure and self.view.gestures.pick_up(figure):
            self.said.emit(f"Choose its new place {_CHOOSE}")
        else:
            self.said.emit("Select an action that has another place to go to.")
        self.view.setFocus()

    def _lead(self) -> None:
        figure = self.scene.figure_of(self.selection)
        if figure and self.view.gestures.pick_up(figure, as_arrow=True):
            self.said.emit(f"Choose the step that should come next {_CHOOSE}")
        else:
            self.said.emit("Select the step, the answer or the end that should lead to another step.")
        self.view.setFocus()

    def _is_action(self, part: Part | None) -> bool:
        return (flows := self.scene.flows) is not None and flows.kind_of(self.scene.figure_of(part)) == "action"

    def _export(self) -> None:
        if self.plan is not None and self.scene.drawing is not None:
            dialog = PlanExportDialog(self, self.plan, self.settings, self.scene.drawing, self.export_folder)
            dialog.said.connect(self.said)
            dialog.open()

    def _open_menu(self, part: Part | None, at: QPoint) -> None:
        """What others add comes first."""
        if part is not None and part.kind == "fold":
            part = Part("branch", part.step, part.other)
        elif part is not None and part.kind == "signpost":
            part = None
        self._choose(part)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if self.view.gestures.editable and self.arrow_of(part) is not None:
            menu.addAction("Insert Action…\tI", self._insert)
            if self._is_action(part):
                menu.addAction("Move…\tM", self._move)
            menu.addAction("Lead To…\tJ", self._lead)
        self.menu_opening.emit(part, menu)
        menu.addSeparator()
        if part is not None:
            self._add_questions(menu, part)
        controls = self.controls
        tidy: list[QAction] = [controls.tidy_action] * controls.tidy_action.isEnabled()
        menu.addSeparator()
        menu.addActions([controls.fit_action, *tidy, self.copy_action, self.export_action])
        # Its actions speak of this plan's parts, so it must not outlive the plan.
        self.plan_changed.connect(menu.close)
        menu.popup(at)

    def _add_questions(self, menu: QMenu, part: Part) -> None:
        plan, drawing = self.plan, self.scene.drawing
        if plan is None or drawing is None:
            return
        step = next((step for step in plan.steps if part.kind == "step" and step.id == part.step), None)
        if step is not None and step.kind in ("action", "decision"):
            menu.addAction("Why Is This Step Here?\tW", lambda: self.light_chain(part.step))
            if things := objects_of(step):
                following = menu.addMenu("Follow")
                for thing in things:
                    following.addAction(menu_text(thing), partial(self.follow, thing))
        if branches := branches_at(part, plan):
            verb = "Fold" if drawing.opened.issuperset(branches) else "Unfold"
            menu.addAction(f"{verb} {'Its Branches' if step else 'Branch'}\tSpace", lambda: self.toggle(part))
