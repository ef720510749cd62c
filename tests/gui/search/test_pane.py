from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.planner.belief import families

ANYWHERE = Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive

RIVER = """
(define (domain river) (:constants bank isle town)
  (:action look :precondition (at isle) :observe (ferry))
  (:action jump :precondition (at bank) :effect (and (not (at bank)) (at isle)))
  (:action sail :precondition (and (at isle) (ferry)) :effect (at town))
  (:action hire :precondition (at bank) :effect (hired))
  (:action load :precondition (and (at bank) (hired)) :effect (loaded))
  (:action fuel :precondition (and (at bank) (loaded)) :effect (fuelled))
  (:action start :precondition (and (at bank) (fuelled)) :effect (running))
  (:action warm :precondition (and (at bank) (running)) :effect (warm))
  (:action drive :precondition (and (at bank) (warm) (road)) :effect (at town))
  (:action ask :precondition (at bank) :observe (road)))
(define (problem crossing) (:domain river) (:init (at bank) (unknown (ferry)) (unknown (road))) (:goal (at town)))
"""


def chart_of(user):
    user.until(lambda: user.window.search.charts.charts)
    return user.window.search.charts.charts[0]


def step(user):
    before = user.stage.plan
    user.press("F7")
    user.until(lambda: user.worker.state == "idle" or (user.stage.plan is not before and user.banner))
    return user.banner


def test_a_search_is_paused_stepped_and_resumed(user):
    user.open_endless()
    search, reports = user.window.search, []
    user.worker.progressed.connect(reports.append)
    user.press("F5")
    user.until(lambda: len(reports) > 2)
    user.click(user.window.running.pause)
    user.until(lambda: search.explorer.tree.selectedItems())
    expanded = reports[-1].figures["expanded"]
    assert user.status.startswith("Paused")
    assert step(user).startswith("Partial plan")
    assert reports[-1].figures["expanded"] == expanded + 1
    assert "Figure 13" in user.stage.banner.reasons.toPlainText()

    chart = chart_of(user)
    user.choose(chart.chooser, "Frontier")
    user.until(lambda: chart.value.text() == f"{reports[-1].figures['frontier']:,.0f}")
    assert "wait to be refined" in chart.meaning.text()
    assert chart.plot.viewRange()[1][1] >= max(chart.curve.yData)
    user.press("F6")
    user.until(lambda: reports[-1].figures["expanded"] > expanded + 5)
    assert search.no_tree.isVisible()


def test_the_tree_is_picked_filtered_and_replayed(user):
    user.open("bomb")
    user.run()
    user.click_tab("Search")
    search, found = user.window.search, user.stage.plan
    explorer, tree = search.explorer, search.explorer.tree
    user.until(lambda: tree.rows)
    length = explorer.slider.maximum()
    assert explorer.slider.value() == length > 10
    assert 0 not in tree.rows
    assert not tree.selectedItems()
    assert not search.stages.isVisible()

    user.choose(explorer.filter, "Solution path")
    user.until(lambda: tree.topLevelItemCount() == length + 1)
    assert tree.topLevelItem(length).text(3) == "simplifying"
    user.click_row(tree, tree.topLevelItem(1))
    user.until(lambda: user.stage.origin == "node")
    assert user.stage.plan.count("action") == 1
    assert "dunk" in user.banner and "disarmed" in tree.currentItem().text(1)
    assert (explorer.slider.value(), explorer.slider.maximum()) == (1, length)

    QTest.keyClick(explorer.slider, Qt.Key.Key_Home)
    user.until(lambda: user.stage.node == 0)
    assert user.stage.plan.count("action") == 0

    user.choose(explorer.filter, "All plans")
    user.until(lambda: tree.topLevelItemCount() == 1 and tree.rows[0].childCount())
    child = tree.findItems("solution", ANYWHERE, 3)[1]
    assert not child.childCount()
    user.click_row(tree, child)
    QTest.keyClick(tree, Qt.Key.Key_Right)
    user.until(child.childCount)

    user.choose(explorer.filter, "New steps only")
    QTest.keyClick(explorer.slider, Qt.Key.Key_End)
    user.until(lambda: user.banner.startswith("Simplifying"))
    user.until(lambda: len(tree.rows) > 4 and all("New" in row.text(0) for node, row in tree.rows.items() if node))

    user.click_tab("Summary")
    user.until(search.summary.topLevelItemCount)
    user.click_row(search.summary, search.summary.findItems("dunk", ANYWHERE)[-1])
    user.accept_offer("Back to the Result")
    assert user.stage.plan is found
    assert not tree.selectedItems()


def test_a_belief_search_is_stepped_and_its_dead_end_says_why(user):
    user.window.workspace.open_text("river.pddl", RIVER)
    user.choose(user.window.options.engine, "Belief")
    search = user.window.search
    explorer, tree, captions = search.explorer, search.explorer.tree, []
    while not captions or user.worker.state == "paused":
        captions.append(step(user))
    assert "the search begins" in captions[0]
    assert any("found a path" in caption for caption in captions)
    assert any("dead end" in caption for caption in captions)

    user.until(lambda: tree.rows and explorer.look is None)
    user.choose(explorer.filter, "Dead ends")
    user.until(lambda: not tree.rootIsDecorated())
    row = tree.findItems("nothing can bring about", ANYWHERE, 2)[0]
    user.click_row(tree, row)
    user.until(lambda: user.stage.origin == "branch")
    assert "dead end: the goal would take" in user.banner
    assert user.stage.plan.open_conditions
    assert search.known.isVisible()
    assert search.known.findItems("(ferry)", ANYWHERE)

    QTest.keyClick(explorer.slider, Qt.Key.Key_Home)
    user.until(lambda: "the search begins" in user.banner)
    user.accept_offer("Back to the Result")


def test_both_sides_of_a_hand_over_are_shown_and_improving_charts_its_cost(user):
    user.window.workspace.open_text("walls.pddl", families.walls(5))
    user.run()
    user.click_tab("Search")
    search = user.window.search
    stages, tree = search.stages, search.explorer.tree
    user.until(lambda: tree.rows and stages.isVisible())
    assert stages.chooser.currentText() == "2. Belief search"
    assert "used up its budget" in stages.reason.text()
    assert tree.rows[0].text(1) == "25"
    user.choose(stages.chooser, "1. Plan-space search")
    user.until(lambda: tree.rows and tree.headerItem().text(0) == "Refinement")
    chart = chart_of(user)
    user.until(lambda: chart.chooser.currentText() == "Rank")

    first = user.stage.plan.figures["mean_cost"]
    user.click(user.window.running.improve)
    user.until(lambda: chart.chooser.currentText() == "Mean cost")
    assert chart.curve.yData[0] == first
    assert list(chart.curve.yData) == sorted(chart.curve.yData, reverse=True)
