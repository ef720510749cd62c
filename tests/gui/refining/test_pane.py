from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from cassandra_gui.refining.ordering import OrderingDialog
from planner.diagram.parts import Part


def edited(user, act):
    hand = user.window.hand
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
    return edited(user, lambda: user.click(user.window.hand.empty))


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
    assert "Verified in both contingencies" in user.status
    assert draft.plan.count("decision") == 1
    assert edited(user, lambda: user.press("Ctrl+Z")).flaws
    assert edited(user, lambda: user.press("Ctrl+Y")).plan == draft.plan


def solved_partial_plan(user, name):
    """The tree's solution, before it was simplified, taken up for refining."""
    user.open(name)
    user.run()
    user.click_tab("Search")
    tree = user.window.search.explorer.tree
    user.until(lambda: tree.rows)
    user.choose(user.window.search.explorer.filter, "Solution path")
    user.until(lambda: not tree.rootIsDecorated())
    rows = [tree.topLevelItem(place) for place in range(tree.topLevelItemCount())]
    user.click_row(tree, [row for row in rows if not row.text(0).startswith(("Drop", "Merge", "Simpl"))][-1])
    user.until(lambda: user.stage.origin == "node")
    user.click_tab("Edit Plan")
    return edited(user, lambda: user.click(user.window.hand.begin))


def test_a_step_is_deleted_and_the_search_finishes_the_partial_plan(user):
    hand, before = user.window.hand, solved_partial_plan(user, "bomb")
    user.click_step("dunk")
    draft = edited(user, lambda: user.press("Del"))
    assert draft.plan.count("action") < before.plan.count("action")
    assert any("disarmed" in condition.condition for condition in draft.plan.open_conditions)
    assert user.banner.startswith("Not yet a plan")

    last = len(draft.plan.open_conditions) - 1
    user.click_part(Part("open", index=last))
    assert user.window.refining.lists.flaw.index == last
    assert any("dunk" in row.text(0) for row in offered(user))

    user.click(user.window.gestures.finish)
    user.until(lambda: user.stage.origin == "found")
    assert "Verified" in user.status
    user.click_step("dunk")
    user.press("Ctrl+Z")
    assert hand.draft is draft


def test_an_impossible_edit_is_refused_with_its_reason(user):
    hand, draft = user.window.hand, solved_partial_plan(user, "package")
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
