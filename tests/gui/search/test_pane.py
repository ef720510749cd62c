from PySide6.QtCore import Qt
from PySide6.QtTest import QTest


def shown(charts):
    return {chart.title: chart.value.text() for chart in charts.charts}


def test_a_search_is_paused_stepped_and_resumed(user):
    user.open_endless()
    reports = []
    user.worker.progressed.connect(reports.append)
    user.press("F5")
    user.until(lambda: len(reports) > 2)
    user.click(user.window.running.pause)
    user.until(lambda: user.window.search.explorer.tree.rows and reports[-1].plan is not None)
    user.qtbot.wait(250)
    expanded, count = reports[-1].figures["expanded"], len(reports)
    assert user.status.startswith("Paused")
    user.click(user.window.running.step)
    user.until(lambda: len(reports) > count)
    assert reports[-1].figures["expanded"] == expanded + 1
    user.until(lambda: shown(user.window.search.charts).get("Frontier") == f"{reports[-1].figures['frontier']:,.0f}")
    user.press("F6")
    user.until(lambda: reports[-1].figures["expanded"] > expanded + 5)
    assert user.window.search.no_tree.isVisible()


def test_the_tree_is_picked_filtered_and_replayed(user):
    user.open("bomb")
    user.run()
    search, found = user.window.search, user.stage.plan
    explorer, tree = search.explorer, search.explorer.tree
    user.until(lambda: tree.rows)
    length = explorer.slider.maximum()
    assert explorer.slider.value() == length > 10
    assert 0 not in tree.rows
    assert not tree.selectedItems()

    user.choose(explorer.filter, "Solution path")
    user.until(lambda: tree.topLevelItemCount() == length + 1)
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
    child = next(
        tree.rows[0].child(n) for n in range(tree.rows[0].childCount()) if "solution" in tree.rows[0].child(n).text(3)
    )
    assert not child.childCount()
    user.click_row(tree, child)
    QTest.keyClick(tree, Qt.Key.Key_Right)
    user.until(child.childCount)

    user.choose(explorer.filter, "New steps only")
    QTest.keyClick(explorer.slider, Qt.Key.Key_End)
    user.until(lambda: user.stage.plan.count("action") >= found.count("action"))
    user.until(lambda: len(tree.rows) > 4 and all("New" in row.text(0) for node, row in tree.rows.items() if node))

    user.click_tab("Summary")
    user.until(search.summary.topLevelItemCount)
    assert search.summary.findItems("dunk", Qt.MatchFlag.MatchContains | Qt.MatchFlag.MatchRecursive)
    user.accept_offer("Back to the Result")
    assert user.stage.plan is found


def test_the_belief_engine_has_charts_of_its_own(user):
    user.open("coin-heads")
    user.choose(user.window.options.engine, "Belief")
    user.run()
    charts = user.window.search.charts
    user.until(lambda: "" not in shown(charts) and shown(charts)["Solved"] != "0")
    assert list(shown(charts)) == ["Branches open", "Solved", "Reused", "Dead ends"]
    assert "no tree" in user.window.search.no_tree.text()
