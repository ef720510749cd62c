from dataclasses import replace

import psutil
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QWheelEvent
from PySide6.QtWidgets import QApplication

from cassandra_gui.graph.outline import Outline
from planner.diagram.painter.sketch import _font_for
from planner.diagram.parts import Part, step_part
from tests.gui.graph.driving import PATIENCE
from tests.planner.diagram.plans import COIN, GROWN, SEED, tree

LEFT = Qt.MouseButton.LeftButton


def test_a_small_plan_is_readable_and_every_part_can_be_clicked(graph, qtbot):
    graph.show(COIN)
    assert graph.pane.view.zoom > 0.8
    assert not graph.pane.overview.isVisible()
    for part in (*(step_part(step.id) for step in COIN.steps), Part("link", index=5), Part("branch", "4", "t")):
        graph.click(part)
        assert graph.pane.selection == part
    graph.click(step_part("6"))
    assert graph.steps(lambda item: not item.dimmed) == {"0", "3", "4", "6", "10"}
    graph.click(Part("link", index=11))
    assert graph.pane.selection == Part("link", index=11)
    qtbot.mouseClick(graph.pane.view.viewport(), LEFT, pos=QPoint(2, 2))
    assert graph.pane.selection is None
    assert not graph.steps(lambda item: item.dimmed)


def test_the_keyboard_walks_folds_and_zooms(graph, qtbot):
    graph.pane.redraw(direction="across")
    graph.show(COIN)
    graph.press("Right", "Right", "Right")
    assert graph.pane.selection == step_part("2")
    graph.press("Space")
    assert graph.steps() == {"0", "1", "2"}
    graph.press("Space")
    assert len(graph.steps()) == len(COIN.steps)
    with qtbot.waitSignal(graph.pane.activated) as entered, qtbot.waitSignal(graph.pane.delete_requested) as deleted:
        graph.press("Left", "Return", "Delete")
    assert entered.args == deleted.args == [step_part("1")]
    graph.press("1", "Plus", "Plus", "Minus")
    assert graph.pane.view.zoom == 1.25
    assert graph.pane.overview.isVisible()
    graph.press("0", "Escape")
    assert all(graph.in_sight(step_part(step.id)) for step in COIN.steps)
    assert graph.pane.selection is None


def test_dragging_pans_and_the_wheel_zooms_about_the_pointer(graph, qtbot):
    graph.show(COIN)
    view, part = graph.pane.view, step_part("3")
    before = view.place_of(part)
    graph.drag(QPoint(3, 3), QPoint(43, 33))
    assert graph.pane.selection is None
    at, zoom = QPointF(before + QPoint(40, 30)), view.zoom
    wheel = (QPoint(), QPoint(0, 240), Qt.MouseButton.NoButton, Qt.KeyboardModifier.ControlModifier)
    QApplication.sendEvent(view.viewport(), QWheelEvent(at, at, *wheel, Qt.ScrollPhase.NoScrollPhase, False))
    assert view.zoom > zoom
    assert (view.place_of(part) - at.toPoint()).manhattanLength() <= 4


def test_a_growing_plan_keeps_its_view_and_selection_and_offers_its_flaws(graph):
    graph.show(SEED, growing=True)
    graph.press("Minus", "Minus")
    graph.click(Part("open", index=2))
    place, zoom = graph.pane.view.place_of(Part("open", index=2)), graph.pane.view.zoom
    graph.show(GROWN, parent=SEED, growing=True)
    assert graph.pane.selection == Part("open", index=1)
    assert graph.pane.view.zoom == zoom
    assert (graph.pane.view.place_of(graph.pane.selection) - place).manhattanLength() <= 2
    assert graph.steps(lambda item: any(getattr(shape, "text", "") == "new" for shape in item.figure.shapes)) == {"3"}

    opened = []
    graph.pane.menu_opening.connect(lambda part, menu: opened.append((part, menu, menu.addAction("Mine"))))
    at = graph.pane.view.place_of(Part("unsafe", index=0))
    QApplication.sendEvent(graph.pane.view.viewport(), QContextMenuEvent(QContextMenuEvent.Reason.Mouse, at, at))
    part, menu, mine = opened[0]
    assert (part, menu.isVisible(), menu.actions()[0]) == (Part("unsafe", index=0), True, mine)
    menu.close()


def test_overtaken_plans_are_dropped_and_a_dead_process_is_replaced(graph, qtbot):
    seen = []
    graph.pane.plan_changed.connect(seen.append)
    others = set(psutil.Process().children())
    for plan in (SEED, GROWN, COIN):
        graph.pane.show_plan(plan)
    graph.settle()
    assert seen == [COIN]
    (child,) = (p for p in set(psutil.Process().children()) - others if "resource_tracker" not in " ".join(p.cmdline()))
    child.kill()
    graph.show(SEED)
    assert graph.pane.plan is SEED
    for stranger in (step_part("10"), Part("link", index=9)):
        graph.pane.select(stranger)
    assert graph.pane.selection is None
    graph.show(replace(SEED, order=(("1", "2"), ("2", "1"))))
    assert "could not be drawn" in graph.pane.placeholder.label.text()
    graph.pane.show_plan(COIN)
    graph.show(None)
    qtbot.wait(100)
    assert graph.pane.plan is None
    assert graph.pane.placeholder.isVisible()
    assert not graph.pane.export_action.isEnabled()


def test_choosing_outcomes_and_marking_a_run(graph):
    graph.show(COIN)
    menu = graph.pane.controls.chooser.menu()

    def choose(words):
        menu.aboutToShow.emit()
        next(action for action in menu.actions() if action.text() == words).trigger()
        graph.settle()

    choose("toss: e")
    choose("tip: h")
    assert graph.pane.contingency == {"toss": "e", "tip": "h"}
    assert graph.steps(lambda item: item.figure.faded) == {"5", "6", "7", "8", "10"}
    choose("All contingencies")
    assert not graph.steps(lambda item: item.figure.faded)
    graph.pane.set_marks({"0": "done", "1": "current", "5": "skipped"})
    assert [graph.steps(lambda item, m=mark: item.mark == m) for mark in ("current", "skipped")] == [{"1"}, {"5"}]


def test_a_large_plan_opens_folded_and_unfolds_to_what_is_sought(graph, qtbot):
    graph.show(tree(8))
    at_first = graph.steps()
    assert len(at_first) < 50
    assert graph.in_sight(step_part("0"))
    graph.press("0")
    fold = next(part for item in graph.pane.scene.figure_items for part in item.figure.parts if part.kind == "fold")
    graph.click(fold)
    assert graph.steps() > at_first
    qtbot.keyClicks(graph.pane.controls.finder, "place-701")
    graph.settle()
    assert graph.pane.selection == step_part("701")
    assert graph.in_sight(step_part("701"))
    graph.pane.set_marks({"401": "current"})
    graph.settle()
    assert graph.in_sight(step_part("401"))
    before = graph.pane.view.sight().center()
    qtbot.mouseClick(graph.pane.overview, LEFT, pos=QPoint(2, 2))
    assert graph.pane.view.sight().center().y() < before.y()


def test_the_outline_and_the_graph_follow_each_other(graph, qtbot):
    outline = Outline(graph.pane)
    qtbot.addWidget(outline)
    outline.show()
    graph.show(tree(8))
    outline.tree.setCurrentItem(outline.tree.topLevelItem(0))
    for _ in range(3):
        qtbot.keyClick(outline.tree, Qt.Key.Key_Down)
    assert graph.pane.selection == Part("branch", "2", "open")
    graph.pane.select(step_part("701"))
    qtbot.waitUntil(lambda: graph.in_sight(step_part("701")), timeout=PATIENCE)
    assert outline.tree.currentItem().text(0).endswith("place-701")
    graph.show(None)
    assert not outline.tree.isVisible()


def test_the_rows_of_the_outline_fill_its_width(graph, qtbot):
    outline = Outline(graph.pane)
    qtbot.addWidget(outline)
    outline.show()
    graph.show(COIN)
    for width in (900, 600):
        outline.resize(width, 500)
        qtbot.waitUntil(lambda wanted=width: outline.tree.columnWidth(0) == wanted)


def test_bold_is_never_imitated(qapp):
    assert _font_for("café", True).bold()
    assert not _font_for("\U00020bb7", True).bold()
