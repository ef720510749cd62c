import psutil
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

TRIP = """
(define (domain trip) (:requirements :action-costs) (:predicates (at-stop) (there)) (:functions (total-cost))
  (:action taxi :effect (and (there) (increase (total-cost) 30)))
  (:action walk :effect (and (at-stop) (increase (total-cost) 1)))
  (:action bus :precondition (at-stop) :effect (and (there) (increase (total-cost) 2))))
(define (problem go) (:domain trip) (:init (= (total-cost) 0)) (:goal (there)) (:metric minimize (total-cost)))
"""


def test_improve_lowers_the_cost_says_it_is_proved_and_the_plans_compare(user):
    window, bar, comparison = user.window, user.window.plan_bar, user.window.comparison
    window.workspace.open_text("trip.pddl", TRIP)
    assert not window.running.improve.isEnabled()
    user.run()
    assert "mean cost 30" in bar.figures.text()
    assert not comparison.switch.isEnabled()

    user.click(window.running.improve)
    user.until(lambda: user.worker.state == "idle")
    assert "mean cost 30 → 3" in user.banner
    assert (bar.chooser.text(), bar.verdict.text()) == ("Plan 1, improved", "Proved best")

    user.click(comparison.switch)
    user.until(lambda: "taxi" in comparison.toPlainText())
    cells = comparison.toPlainText().split("\n")
    first, second = cells.index("Plan 1"), cells.index("Plan 1, improved")
    assert cells[first + 1 : second] == ["Verified", "1", "0", "100%", "30", "30", "1 step: 1 taxi"]
    assert cells[second + 1 : second + 8] == ["Proved best", "2", "0", "100%", "3", "3", "2 steps: 1 walk, 2 bus"]
    comparison.setFocus()
    for key in (Qt.Key.Key_Tab, Qt.Key.Key_Tab, Qt.Key.Key_Return):
        QTest.keyClick(comparison, key)
    user.until(lambda: user.graph.selection is not None)
    assert (bar.chooser.text(), user.graph.selection.step) == ("Plan 1", "1")
    user.press("Ctrl+D")
    assert not comparison.isVisible()

    user.press("Alt+Right")
    user.press("Ctrl+I")
    user.until(lambda: user.worker.state == "idle")
    assert user.banner.startswith("No plan is better")
    assert len(window.plans.listed) == 2


def test_stop_keeps_the_best_so_far_even_if_the_search_does_not_listen(user):
    # A taxi is dear, and that no order of the many chores makes the bus cheaper is slow to prove.
    chores = [f"c{number}" for number in range(24)]
    text = TRIP.replace("(there))", "(there) (done ?c) (idle))", 1).replace(
        "(:action taxi",
        """(:action rest :effect (and (idle) (increase (total-cost) 1)))
        (:action do :parameters (?c) :precondition (idle)
          :effect (and (done ?c) (not (idle)) (increase (total-cost) 1)))
        (:action taxi""",
    )
    goal = " ".join(f"(done {chore})" for chore in chores)
    text = text.replace("(:goal (there))", f"(:goal (and (there) {goal}))")
    user.window.workspace.open_text("trip.pddl", text.replace("(:init", f"(:objects {' '.join(chores)}) (:init"))
    user.window.options.use_engine("belief")
    user.run()
    first = user.stage.plan.figures["mean_cost"]
    user.press("Ctrl+I")
    user.until(lambda: "→" in user.banner)
    assert user.worker.state == "running"
    psutil.Process(user.worker.pid).suspend()
    user.accept_offer("Stop")
    user.until(lambda: user.window.plan_bar.verdict.text() == "Verified")
    assert user.stage.plan.figures["mean_cost"] < first
    assert "not proved best" in user.status + user.banner
