import sys
from itertools import pairwise

import psutil
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.helpers import EXAMPLES

BLIND = """
(define (domain fork) (:predicates (ready) (left) (right) (done))
  (:action go :precondition (ready) :effect (and (not (ready)) (oneof (left) (right))))
  (:action on-left :precondition (left) :effect (done))
  (:action on-right :precondition (right) :effect (done)))
(define (problem walk) (:domain fork) (:init (ready)) (:goal (done)))
"""


def test_the_first_start_opens_an_example_and_one_key_shows_its_plan(user):
    user.window.files.begin([], run=False)
    assert "coin-heads.cas" in user.window.windowTitle()
    user.run()
    assert "2 decisions. Verified in all 4 contingencies" in user.status
    user.click_step("decide")
    assert user.graph.selection.kind == "step"

    user.window.inspector.operator_requested.emit("tip-coin")
    assert "tip-coin" in user.editor.textCursor().block().text()
    user.press("End")
    user.type(" ")
    user.until(user.stage.outdated.isVisible)
    user.press("Ctrl+Z")
    user.until(user.stage.outdated.isHidden)


def test_editing_running_again_stopping_and_closing_in_mid_search(user):
    user.open_endless()
    user.press("F5")
    user.until(lambda: user.graph.plan is not None)
    assert user.graph.plan.status == "incomplete"
    assert "partial plans" in user.status
    first = user.worker.pid
    user.type("; note")
    user.press("F5")
    user.until(lambda: not psutil.pid_exists(first) and user.stage.origin == "live")
    user.press("Shift+F5")
    user.until(lambda: user.worker.state == "idle")
    assert user.banner.startswith("Stopped")

    user.press("F5")
    user.until(lambda: user.stage.origin == "live")
    last = user.worker.pid
    user.window.workspace.may_close = lambda: True
    assert user.window.close()
    assert not psutil.pid_exists(last)


def test_closing_the_tab_of_a_task_stops_its_search(user):
    user.open_endless()
    user.press("F5")
    user.until(lambda: user.worker.pid)
    process = psutil.Process(user.worker.pid)
    user.press("Ctrl+W")
    assert user.worker.state == "idle"
    assert "was closed" in user.status
    user.until(lambda: not process.is_running())


def test_assumed_observability_is_said_and_can_be_denied(user):
    user.window.workspace.open_text("blind.pddl", BLIND)
    user.run()
    assert "assumed to see every outcome" in user.banner
    user.accept_offer("It Sees None")
    user.until(lambda: user.worker.state == "idle")
    assert "no plan" in user.banner.lower()
    assert "partial observability" in user.window.menus.options.iconText()


def test_a_killed_worker_costs_no_text_and_the_next_run_works(user):
    user.open_endless()
    text = user.window.workspace.current.text
    user.press("F5")
    user.until(lambda: user.stage.origin == "live")
    psutil.Process(user.worker.pid).kill()
    user.until(lambda: user.worker.state == "idle")
    assert "ended unexpectedly" in user.banner
    assert user.window.workspace.current.text == text
    user.open("package")
    user.run()
    assert user.status.startswith("Plan found")


def test_stop_ends_a_process_that_does_not_listen(user):
    user.open_endless()
    user.press("F5")
    user.until(lambda: user.worker.pid)
    process = psutil.Process(user.worker.pid)
    process.suspend()
    user.click(user.window.running.stop)
    user.until(lambda: not process.is_running())
    assert user.worker.state == "idle"
    assert user.banner.startswith("Stopped")


def test_a_limit_shows_the_best_partial_plan(user):
    user.open_endless()
    user.window.options.time_limit.setValue(1)
    user.run()
    assert "time limit of 1 s" in user.banner
    assert user.stage.origin == "best"
    assert user.stage.plan.count("action")


def test_an_error_in_the_text_links_to_its_place(user):
    text = (EXAMPLES / "coin-heads.cas").read_text().replace(":precondition (on-edge)", ":precondtion (on-edge)")
    user.window.workspace.open_text("typo.cas", text)
    user.run()
    assert "1 error" in user.banner
    follow_first_link(user)
    assert user.editor.textCursor().selectedText() == ":precondtion"
    user.type(":precondition")
    user.until(lambda: not user.banner)
    assert "error" not in user.status


def test_no_plan_is_explained_and_what_can_be_saved_is_offered(user):
    user.open("ski")
    user.run()
    assert "no plan" in user.banner.lower()
    assert "road-clear" in user.stage.banner.reasons.toPlainText()
    assert user.stage.origin == "best"
    user.accept_offer("Plan for What Can Be Saved")
    user.until(lambda: user.stage.origin == "found")
    assert user.stage.plan.status == "partial"
    assert "allow failure" in user.window.menus.options.iconText()


def test_next_and_previous_turn_through_the_plans(user):
    ways = "(define (domain trip) (:operator walk :effect (there)) (:operator ride :effect (there)))"
    user.window.workspace.open_text("trip.cas", f"{ways} (define (problem go) :domain trip :goal (there))")
    user.window.options.plans.setValue(2)
    user.run()
    first = user.stage.plan
    assert user.window.plan_bar.chooser.text() == "Plan 1"
    user.press("Alt+Right")
    assert user.window.plan_bar.chooser.text() == "Plan 2"
    assert user.stage.plan != first
    user.press("Alt+Left")
    assert user.stage.plan is first


def test_the_picker_chooses_among_problems(user):
    user.open("coin-heads")
    user.window.workspace.open_text("bomb.cas", (EXAMPLES / "bomb.cas").read_text())
    picker = user.window.running.picker
    assert picker.currentText() == "bomb"
    user.choose(picker, "coin-heads")
    assert user.window.workspace.title == "coin-heads.cas"
    user.run()
    assert user.stage.plan.problem == "coin-heads"
    user.choose(picker, "bomb")
    assert user.stage.plan is None
    user.choose(picker, "coin-heads")
    assert user.stage.plan.problem == "coin-heads"
    for document in user.window.workspace.project.documents[::-1]:
        user.window.workspace.close_document(document)
    user.until(lambda: "no longer open" in user.stage.outdated.label.text())


def follow_first_link(user):
    user.stage.banner.reasons.setFocus()
    QTest.keyClick(user.stage.banner.reasons, Qt.Key.Key_Tab)
    QTest.keyClick(user.stage.banner.reasons, Qt.Key.Key_Return)


def test_a_task_that_one_engine_refuses_is_offered_to_the_other(user):
    atoms = [f"(p{number})" for number in range(24)]
    overlapping = " ".join(f"(or {first} {second})" for first, second in pairwise(atoms))
    domain = f"(define (domain d) (:predicates (done) {' '.join(atoms)}) (:action go :effect (done)))"
    problem = f"(define (problem q) (:domain d) (:init {overlapping}) (:goal (done)))"
    user.window.workspace.open_text("d.pddl", domain + problem)
    user.window.options.classic.setChecked(True)
    user.run()
    user.accept_offer("Use the Belief Engine")
    user.until(lambda: user.stage.origin == "found")
    assert user.stage.plan.engine == "belief"


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not let the working folder be deleted")
def test_a_deleted_working_folder_does_not_stop_planning(user, tmp_path, monkeypatch):
    user.open("package")
    (gone := tmp_path / "gone").mkdir()
    monkeypatch.chdir(gone)
    gone.rmdir()
    user.run()
    assert "Plan found" in user.status
