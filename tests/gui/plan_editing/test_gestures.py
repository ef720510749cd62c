from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from planner.diagram.parts import step_part
from tests.gui.user import LEFT
from tests.planner.belief import families
from tests.planner.belief.cyclic.families import GRASP


def titles(user):
    return [step.title for step in user.stage.plan.steps if step.kind == "action"]


def step(user, title):
    return next(step for step in user.stage.plan.steps if step.title.startswith(title))


def branch(user, test):
    decisions = (step for step in user.stage.plan.steps if step.kind == "decision")
    return next((step.id, rule.branch) for step in decisions for rule in step.rules if test in rule.tests)


def changed(user, act):
    before = user.stage.plan
    act()
    user.until(lambda: user.stage.plan.steps is not before.steps)
    user.see_plan()


def begin(user):
    user.click_tab("Edit Plan")
    user.click(user.window.gestures.new)
    user.until(lambda: user.stage.document)
    user.see_plan()


def offers_on(user, arrow):
    """Clicks the arrow's plus sign."""
    user.see_plan()
    user.graph.controls.fit_action.trigger()
    viewport, place = user.graph.view.viewport(), user.graph.view.place_of_arrow(arrow)
    QTest.mouseMove(viewport, place)
    QTest.mouseClick(viewport, LEFT, pos=place)
    chooser = user.window.gestures.chooser
    user.until(lambda: chooser.listed_for is not None)
    return chooser


def insert(user, arrow, text):
    chooser = offers_on(user, (step(user, arrow).id, "") if isinstance(arrow, str) else arrow)
    QTest.keyClicks(chooser.field, text)
    changed(user, lambda: QTest.keyClick(chooser.field, Qt.Key.Key_Return))
    user.return_to_window()


def drag(user, start, end):
    viewport = user.graph.view.viewport()
    QTest.mousePress(viewport, LEFT, pos=start)
    for place in ((start + end) / 2, end):
        QTest.mouseMove(viewport, place)
    changed(user, lambda: QTest.mouseRelease(viewport, LEFT, pos=end))


def verdict(user):
    return user.window.plan_bar.verdict.text()


def test_bomb_is_played_from_nothing_to_a_verified_plan(user):
    user.open("bomb")
    begin(user)
    chooser = offers_on(user, (step(user, "start").id, ""))
    assert not any(offer.call[0] == "dunk" for offer in chooser.offers)
    QTest.keyClicks(chooser.field, "dunk package-1")
    user.until(lambda: "Not possible here" in chooser.note.text())
    assert "toilet" in chooser.note.text()
    QTest.keyClick(chooser.field, Qt.Key.Key_Escape)
    user.return_to_window()

    insert(user, "start", "x-ray package-1")
    assert user.stage.plan.count("decision") == 1
    assert verdict(user) == "Unfinished"
    for package, test in (("package-1", "(contains package-1 bomb)"), ("package-2", "(not (contains package-1 bomb))")):
        insert(user, branch(user, test), f"move rug toilet {package}")
        insert(user, f"move rug toilet {package}", f"dunk {package}")
    assert verdict(user) == "Verified"
    assert "mean cost 3" in user.window.plan_bar.figures.text()


def test_a_step_of_a_belief_plan_is_deleted_its_contingency_is_named_and_the_search_finishes(user):
    user.window.workspace.open_text("walls.pddl", families.walls(3))
    user.choose(user.window.options.engine, "Belief")
    user.run()
    found = user.stage.plan
    assert found.engine == "belief"
    victim = next(step for step in found.steps if step.action and not step.senses and step.when != ({},))
    user.click_part(step_part(victim.id))
    changed(user, lambda: user.press("Del"))
    kept = {step.id: step.action for step in user.stage.plan.steps if step.action}
    assert kept == {step.id: step.action for step in found.steps if step.action and step is not victim}
    assert verdict(user) != "Verified"
    assert any(words.startswith("fails if") for words in user.window.gestures.marks.shown.values())

    user.accept_offer("Finish from Here")
    user.until(lambda: verdict(user) == "Verified")
    assert set(kept.values()) <= {step.action for step in user.stage.plan.steps}
    assert not user.window.gestures.marks.shown
    user.click_step("start")
    for _ in range(2):
        user.press("Ctrl+Z")
    assert user.stage.plan is found


def test_a_loop_is_made_by_hand(user):
    user.window.workspace.open_text("grasp.pddl", GRASP)
    begin(user)
    insert(user, "start", "grasp")
    insert(user, "grasp", "look")
    insert(user, branch(user, "(holding)"), "deliver")
    assert verdict(user) == "Unfinished"
    user.graph.controls.fit_action.trigger()
    view = user.graph.view
    drag(user, view.place_of_arrow(branch(user, "(not (holding))")), view.place_of(step_part(step(user, "grasp").id)))
    assert user.stage.plan.loops
    assert verdict(user) == "Verified"
    assert "mean cost 5" in user.window.plan_bar.figures.text()


def test_a_step_is_dragged_earlier_and_replaced(user):
    user.window.workspace.open_text("grasp.pddl", GRASP)
    user.run()
    user.click(user.window.gestures.edit)
    user.see_plan()
    user.graph.controls.fit_action.trigger()
    view, start = user.graph.view, step(user, "start").id
    drag(user, view.place_of(step_part(step(user, "deliver").id)), view.place_of_arrow((start, "")))
    assert titles(user)[0] == "deliver"
    assert "(holding)" in user.banner

    user.click_step("deliver")
    user.window.gestures.replace.trigger()
    chooser = user.window.gestures.chooser
    QTest.keyClicks(chooser.field, "look")
    changed(user, lambda: QTest.keyClick(chooser.field, Qt.Key.Key_Return))
    assert "deliver" not in titles(user)


def test_after_the_text_changes_the_plan_is_repaired(user):
    user.window.workspace.open_text("grasp.pddl", GRASP)
    user.run()
    document = user.stage.document
    changed_text = GRASP.replace("(:goal (delivered))", "(:goal (and (delivered) (home)))")
    user.editor.selectAll()
    user.editor.insertPlainText(changed_text.replace("(:action look", "(:action return :effect (home)) (:action look"))
    user.until(lambda: user.stage.outdated.isVisible())
    user.accept_offer("Repair", user.stage.outdated)
    user.until(lambda: "return" in titles(user) if user.stage.document else False)
    assert user.stage.document is document
    assert "It keeps 3 of the 3 actions given" in user.status
