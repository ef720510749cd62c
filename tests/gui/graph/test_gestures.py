from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt

from planner.diagram.parts import Part, step_part
from planner.plan.plan import Step
from tests.planner.diagram.plans import COIN, RETRY

both_views = pytest.mark.parametrize("name", ["links", "flowchart"])


def editing(graph, name, plan=RETRY):
    """Gives the list in which the pane's requests are noted."""
    pane, asked = graph.pane, []
    pane.resize(900, 600)
    pane.set_editable(True)
    pane.insert_requested.connect(lambda arrow: asked.append(("insert", arrow)))
    pane.move_requested.connect(lambda step, arrow: asked.append(("move", step, arrow)))
    pane.rejoin_requested.connect(lambda arrow, step: asked.append(("rejoin", arrow, step)))
    graph.show(plan)
    if name == "flowchart":
        graph.press("V")
    assert pane.scene.drawing.view == name
    return asked


@both_views
def test_the_mouse_inserts_moves_and_rejoins(graph, name):
    asked, view = editing(graph, name), graph.pane.view
    arrows = [(step, "") for step in "0123568"] + [("4", "held"), ("4", "slipped")]
    for arrow in arrows:
        graph.click_at(view.place_of_arrow(arrow))
    assert asked == [("insert", arrow) for arrow in arrows]
    assert view.place_of_arrow(("9", "")) is None
    asked.clear()
    graph.drag(view.place_of(step_part("5")), view.place_of_arrow(("6", "")))
    graph.drag(view.place_of(step_part("1")), view.place_of_arrow(("4", "slipped")))
    graph.drag(view.place_of(step_part("9")), view.place_of(step_part("1")))
    graph.drag(view.place_of_arrow(("4", "held")), view.place_of(step_part("6")))
    assert asked == [
        ("move", "5", ("6", "")),
        ("move", "1", ("4", "slipped")),
        ("rejoin", ("8", ""), "1"),
        ("rejoin", ("4", "held"), "6"),
    ]
    assert graph.pane.arrangement == {}
    asked.clear()
    graph.pane.set_editable(False)
    graph.click_at(view.place_of_arrow(("0", "")))
    graph.press("I")
    assert asked == []


@both_views
def test_the_keyboard_inserts_moves_and_rejoins(graph, name):
    asked, pane = editing(graph, name), graph.pane
    back, on = ("Left", "Right") if pane.scene.drawing.direction == "across" else ("Up", "Down")
    graph.press("Home", on, "I", "M", on, "Escape", "M", on, "Return")
    pane.select(Part("branch", "4", "held"))
    graph.press("Insert")
    pane.select(step_part("3"))
    graph.press("J", back, "Return")
    assert asked == [
        ("insert", ("1", "")),
        ("move", "1", ("2", "")),
        ("insert", ("4", "held")),
        ("rejoin", ("3", ""), "2"),
    ]
    assert [pane.arrow_of(step_part(step)) for step in "0479"] == [("0", ""), None, ("6", ""), ("8", "")]
    assert pane.global_place(("1", "")) == pane.view.viewport().mapToGlobal(pane.view.place_of_arrow(("1", "")))


def test_an_edit_keeps_the_view_and_shows_what_it_broke(graph):
    editing(graph, "flowchart")
    graph.pane.mark_broken({"5": "fails if <slip>"})
    graph.pane.mark_different({"6"})
    graph.show(
        replace(RETRY, steps=(*RETRY.steps, Step("10", "action", ("wave",), ())), status="incomplete"), growing=True
    )
    assert graph.pane.scene.drawing.view == "flowchart"
    assert [graph.steps(lambda item, m=mark: item.mark == m) for mark in ("broken", "different")] == [{"5"}, {"6"}]
    assert graph.pane.view.words_for(step_part("5")) == "5 lift cup\nfails if <slip>"
    graph.pane.mark_broken({})
    assert not graph.steps(lambda item: item.mark == "broken")
    graph.show(COIN)
    assert graph.pane.scene.drawing.view == "links"


@both_views
def test_a_node_is_dragged_with_its_arrows_and_tidied_up(graph, qtbot, name):
    editing(graph, name)
    pane, view, part = graph.pane, graph.pane.view, step_part("7")
    home, start = view.place_of(part), view.place_of(step_part("0"))
    graph.drag(home, home + QPoint(-40, 60), release=False)
    graph.press("Escape")
    qtbot.mouseRelease(view.viewport(), Qt.MouseButton.LeftButton, pos=home + QPoint(-40, 60))
    assert (pane.arrangement, pane.controls.tidy_action.isEnabled()) == ({}, False)
    with qtbot.waitSignal(pane.arranged) as arranged:
        graph.drag(home, home + QPoint(-40, 60))
    assert (view.place_of(part) - home - QPoint(-40, 60)).manhattanLength() <= 2
    assert view.place_of(step_part("0")) == start
    goal, arrow = pane.scene.figure_of(part).box, pane.scene.flows.arrow_for(("6", ""))
    assert goal.grown(2).holds(arrow.shapes[-1].points[0])

    graph.show(replace(RETRY, arrangement=arranged.args[0]), growing=True)
    pane.select(part)
    graph.press("Right", modifier=Qt.KeyboardModifier.ControlModifier)
    assert pane.scene.figure_of(part).box.left == pytest.approx(goal.left + 12, abs=0.1)
    with qtbot.waitSignal(pane.arranged) as tidied:
        graph.press("T")
    assert (tidied.args, view.place_of(part)) == ([{}], home)
