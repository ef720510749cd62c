from itertools import pairwise

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cassandra_gui.designer.prompt import Overlay
from cassandra_gui.graph.exporting.dialog import ExportDialog
from cassandra_gui.graph.painting import to_point
from cassandra_gui.simulator import pane
from planner.authoring.world.ticks import GOAL, ONE_OF, TRUE
from planner.diagram.parts import step_part
from tests.gui.user import LEFT
from tests.planner.belief import families
from tests.planner.diagram.reading import svg_texts

DOORS = """; A door can be seen from next to it.
(define (domain doors)
  (:types place)
  (:predicates (adj ?from ?to - place) (at ?p - place) (opened ?p - place))
  (:action sense :parameters (?here ?door - place) :precondition (and (at ?here) (adj ?here ?door))
    :observe (opened ?door))
  (:action move :parameters (?from ?to - place) :precondition (and (at ?from) (adj ?from ?to) (opened ?to))
    :effect (and (not (at ?from)) (at ?to))))
"""
NONE, SHIFT = Qt.KeyboardModifier.NoModifier, Qt.KeyboardModifier.ShiftModifier


class Drawer:
    """Counts its gestures."""

    def __init__(self, user, text):
        self.user, self.gestures = user, 0
        self.document = user.window.workspace.open_text("world.pddl", text)
        self.view = user.window.workspace.tabs.page.show_view("World")
        QApplication.processEvents()
        self.canvas, self.viewport = self.view.canvas, self.view.canvas.viewport()

    @property
    def world(self):
        return self.view.subject.world

    def place_of(self, thing):
        box = self.canvas.world_scene.picture.boxes[thing]
        return self.canvas.mapFromScene(to_point(complex(box.centre.real, box.top + 5)))

    def answer(self, text):
        assert "(" not in text
        self.user.type(text)
        self.user.press("Return")
        assert not any(prompt.isVisible() for prompt in self.user.window.findChildren(Overlay))
        QApplication.processEvents()

    def add(self, text):
        self.gestures += 1
        QTest.mouseDClick(self.viewport, LEFT, pos=QPoint(20, 20))
        self.answer(text)

    def click(self, thing, keys=NONE):
        self.gestures += 1
        QTest.mouseClick(self.viewport, LEFT, keys, self.place_of(thing))

    def drag(self, start, end, keys=NONE):
        self.gestures += 1
        QTest.mousePress(self.viewport, LEFT, keys, start)
        for place in ((start + end) / 2, end):
            QTest.mouseMove(self.viewport, place)
        QTest.mouseRelease(self.viewport, LEFT, keys, end)
        QApplication.processEvents()

    def lasso(self, first, last):
        one, other = (self.canvas.world_scene.picture.boxes[thing] for thing in (first, last))
        corners = (
            complex(one.left - 6, min(one.top, other.top) - 6),
            complex(other.right, max(one.bottom, other.bottom)),
        )
        self.drag(*(self.canvas.mapFromScene(to_point(corner)) for corner in corners))

    def tick(self, label, column):
        self.gestures += 1
        card = self.view.hand.card
        cell = card.table.item([row.label for row in card.shown].index(label), column)
        QTest.mouseClick(card.table.viewport(), LEFT, pos=card.table.visualItemRect(cell).center())
        QApplication.processEvents()


def test_a_doors_problem_is_drawn_from_nothing_planned_and_played(new_user, monkeypatch):
    monkeypatch.setattr(pane, "BEAT_MS", 10)
    user = new_user()
    drawer = Drawer(user, DOORS)
    QTest.mouseClick(drawer.view.button, LEFT)
    drawer.gestures += 1
    drawer.add("grid 3 x 3")
    user.press("Ctrl+A")
    drawer.gestures += 1
    drawer.tick("opened", TRUE)
    drawer.lasso("p2-1", "p2-3")
    drawer.tick("opened", ONE_OF)
    drawer.click("p1-2")
    drawer.tick("at", TRUE)
    drawer.click("p3-2")
    drawer.tick("at", GOAL)
    assert drawer.gestures <= 15
    assert "(oneof (opened p2-1) (opened p2-2) (opened p2-3))" in drawer.document.text
    assert drawer.document.text.startswith("; A door can be seen")

    user.run()
    assert "Verified in all 3 contingencies" in user.status
    user.window.simulator.forward.trigger()
    user.until(lambda: drawer.view.situation and not drawer.view.situation.at_start)
    assert drawer.view.situation.unknown == {"(opened p2-1)", "(opened p2-2)", "(opened p2-3)"}
    shut = next(door for door in ("p2-1", "p2-3") if f"(opened {door})" not in drawer.view.situation.hidden)
    drawer.click(shut)
    user.until(lambda: drawer.view.situation.hidden == {f"(opened {shut})"})
    user.click(user.window.simulator.play)
    user.until(lambda: "(at p3-2)" in drawer.view.situation.true)
    assert f"(opened {shut})" in drawer.view.situation.true
    assert not drawer.view.situation.unknown


ROOMS = """(define (domain d) (:types room box)
  (:predicates (door ?a ?b - room) (in ?x - box ?r - room))
  (:action push :parameters (?x - box ?a ?b - room) :precondition (and (in ?x ?a) (door ?a ?b))
    :effect (and (not (in ?x ?a)) (in ?x ?b))))
(define (problem p) (:domain d) (:objects hall study - room crate - box)
  (:init (in crate hall)) ; where it begins
  (:goal (and)))
"""


def test_things_are_added_related_moved_and_made_goals_by_dragging(user):
    drawer = Drawer(user, ROOMS)
    drawer.add("attic - room")
    assert drawer.world.things["attic"] == "room"
    drawer.drag(drawer.place_of("study"), drawer.place_of("attic"))
    drawer.answer("door")
    assert {("door", "study", "attic"), ("door", "attic", "study")} <= set(drawer.world.true)
    drawer.drag(drawer.place_of("crate"), drawer.place_of("study"))
    assert [fact for fact in drawer.world.true if fact[0] == "in"] == [("in", "crate", "study")]
    drawer.drag(drawer.place_of("crate"), drawer.place_of("attic"), SHIFT)
    assert [goal.fact for goal in drawer.world.goals] == [("in", "crate", "attic")]

    user.run()
    before = drawer.place_of("hall")
    drawer.drag(before, before + QPoint(0, -70))
    assert "hall" in drawer.world.places
    QTest.qWait(150)
    assert not user.stage.outdated.isVisible(), "a place in the picture is no part of the task"
    while drawer.document.contents.isUndoAvailable():
        user.press("Ctrl+Z")
    assert drawer.document.text == ROOMS


def test_a_selected_step_shows_what_is_known_before_it(user):
    drawer = Drawer(user, families.walls(3))
    user.run()
    user.click_part(step_part([step for step in user.stage.plan.steps if step.kind == "action"][-1].id))
    user.until(lambda: drawer.view.situation and not drawer.view.situation.at_start)
    assert drawer.view.situation.caption.startswith("Before step")
    assert not drawer.canvas.editable


def test_a_problem_too_large_to_draw_offers_a_part(user):
    places = [f"r{number}" for number in range(3000)]
    doors = " ".join(f"(door {a} {b})" for a, b in pairwise(places))
    drawer = Drawer(user, ROOMS.replace("hall study", " ".join(["hall", *places])).replace("(:init", f"(:init {doors}"))
    user.until(lambda: "too large to draw" in drawer.view.notice.label.text())
    QTest.mouseClick(drawer.view.button, LEFT)
    assert 1 < len(drawer.canvas.world_scene.picture.boxes) < 500


def test_the_picture_exports_as_a_plan_s_does(user, tmp_path):
    drawer = Drawer(user, ROOMS)
    user.click(drawer.view.export)
    dialog = user.window.findChild(ExportDialog)
    dialog.file.setText(str(tmp_path / "world.svg"))
    user.until(dialog.save_button.isEnabled)
    QTest.mouseClick(dialog.save_button, LEFT)
    user.until((tmp_path / "world.svg").exists)
    assert {"hall", "study", "crate"} <= set(svg_texts((tmp_path / "world.svg").read_bytes()))
