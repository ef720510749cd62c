from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from cassandra_gui.refining.ordering import OrderingDialog
from planner.diagram.parts import Part


def edited(user, act):
    hand = user.window.refining.hand
    before = hand.draft
    act()
    user.until(lambda: hand.draft is not before)
    return hand.draft


def offered(user):
    choices = user.window.refining.lists.choices
    user.until(choices.topLevelItemCount)
    return [choices.topLevelItem(place) for place in range(choices.topLevelItemCount())]


def begin_empty(user, name):
    user.open(name)
    user.click_tab("Edit Plan")
    return edited(user, lambda: user.click(user.window.refining.hand.empty))


def test_the_bomb_plan_is_built_by_hand(user):
    draft = begin_empty(user, "bomb")
    lists = user.window.refining.lists
    assert not draft.verdict.valid
    for _ in range(60):
        if not draft.flaws:
            break
        usable = [row for row in offered(user) if not row.isDisabled()]
        if draft.plan.count("decision") and "(disarmed bomb)" in lists.flaw.text:
            usable = [row for row in usable if "dunk package-2" in row.text(0)]
        draft = edited(user, partial(user.click_row, lists.choices, usable[0]))
    assert draft.verdict.valid
    assert "Verified in both contingencies" in user.banner
    assert draft.plan.count("decision") == 1
    assert edited(user, lambda: user.press("Ctrl+Z")).flaws
    assert edited(user, lambda: user.press("Ctrl+Y")).plan == draft.plan


def test_a_step_is_deleted_and_the_search_finishes_the_plan_again(user):
    user.open("bomb")
    user.run()
    hand, actions = user.window.refining.hand, user.stage.plan.count("action")
    user.click_step("move")
    user.press("Del")
    user.until(lambda: hand.draft and hand.draft.flaws)
    assert sum(step.title.startswith("move") for step in hand.draft.plan.steps) == 1
    assert any("toilet" in condition.condition for condition in hand.draft.plan.open_conditions)
    assert user.banner.startswith("Not yet a plan")

    user.accept_offer("Show the Fault")
    user.until(lambda: user.window.simulator.scene and user.window.simulator.scene.frame.ending == "fault")

    last = len(hand.draft.plan.open_conditions) - 1
    user.click_part(Part("step", step="0"))
    user.click_part(Part("open", index=last))
    assert user.window.refining.lists.flaw.index == last
    assert any("move" in row.text(0) for row in offered(user))

    user.click(hand.finish)
    user.until(lambda: user.stage.origin == "found")
    assert user.stage.plan.count("action") == actions
    assert "Verified" in user.status

    plan = user.stage.plan
    to_a_goal = next(place for place, link in enumerate(plan.links) if link.condition == "(disarmed bomb)")
    user.click_part(Part("link", index=to_a_goal))
    user.press("Del")
    user.until(lambda: hand.editing and hand.draft.flaws)
    assert "(disarmed bomb)" in [condition.condition for condition in hand.draft.plan.open_conditions]
    user.click(user.window.results.back)
    assert user.stage.plan is plan


def test_an_impossible_edit_is_refused_with_its_reason(user):
    user.open("package")
    user.run()
    hand = user.window.refining.hand
    user.click_tab("Edit Plan")
    draft = edited(user, lambda: user.click(hand.begin))
    link = next(link for link in draft.plan.links if link.producer != "0")
    user.click(hand.order)
    dialog = user.window.findChild(OrderingDialog)
    user.choose(dialog.before, dialog.before.itemText(dialog.before.findData(link.consumer)))
    user.choose(dialog.after, dialog.after.itemText(dialog.after.findData(link.producer)))
    QTest.keyClick(dialog, Qt.Key.Key_Return)
    user.until(lambda: user.banner.startswith("Not done"))
    assert hand.draft is draft

    user.return_to_window()
    user.click_part(Part("link", index=draft.plan.links.index(link)))
    reopened = edited(user, lambda: user.press("Del"))
    assert len(reopened.plan.open_conditions) == 1
