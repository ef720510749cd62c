"""The graph's context menu."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu

from planner.diagram.parts import Part, branches_at

if TYPE_CHECKING:
    from cassandra_gui.graph.pane import GraphPane


def context_menu(pane: "GraphPane", part: Part | None) -> QMenu:
    """What others add comes first."""
    menu = QMenu(pane)
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    pane.menu_opening.emit(part, menu)
    menu.addSeparator()
    plan, drawing = pane.plan, pane.scene.drawing
    if part and plan and drawing and (branches := branches_at(part, plan)):
        verb = "Fold" if drawing.opened.issuperset(branches) else "Unfold"
        menu.addAction(f"{verb} {'Its Branches' if part.kind == 'step' else 'Branch'}", lambda: pane.toggle(part))
    menu.addActions([pane.controls.fit_action, pane.copy_action, pane.export_action])
    # Its actions speak of this plan's parts, so it must not outlive the plan.
    pane.plan_changed.connect(menu.close)
    return menu
