"""Someone who has never seen Lisp builds the coin from nothing, and gets a plan that branches."""

import pytest

from tests.gui.author import Author


def add(author, lane, predicate, **fields):
    author.click(f"Add to {lane}", *(["Fact…"] if lane not in ("Observes", "Initial facts") else []))
    author.answer(predicate, **fields)


@pytest.mark.parametrize("suffix", [".cas", ".pddl"])
def test_the_coin_is_built_with_the_designer_alone(user, qtbot, suffix):
    author = Author(user.window.workspace)
    user.window.resize(1600, 1000)
    author.workspace.new_file(suffix)
    author.activate()
    assert author.text == ""
    author.click("New Domain…")
    author.answer("coin")
    author.click("New Operator")
    author.answer("toss coin")
    add(author, "Preconditions", "holding")
    add(author, "Effects", "holding", Value="becomes false")
    if suffix == ".cas":
        author.click("Add to Effects", "Uncertainty…")
        author.answer("toss", "heads", "tails")
        heads, tails = "Effects › toss › heads", "Effects › toss › tails"
    else:
        author.click("Add to Effects", "Uncertainty")
        heads, tails = "Effects › Uncertainty › 1", "Effects › Uncertainty › 2"
    add(author, heads, "heads up")
    add(author, tails, "tails up")
    add(author, "Observes", "heads-up")

    author.click("New", "New Operator…")
    author.answer("turn over")
    author.drag("tails-up", "Preconditions")
    author.drag("heads-up", "Effects")

    author.click("New", "New Problem…")
    author.answer("get heads")
    add(author, "Initial facts", "holding")
    add(author, "Goal", "heads-up")
    assert author.workspace.problem_list.diagnostics == []
    assert (":operator" in author.text) == (suffix == ".cas") == ("oneof" not in author.text)

    with qtbot.waitSignal(user.worker.ended, timeout=60_000) as ended:
        author.press("F5")
    result = ended.args[0]
    assert result.status == "solved"
    assert result.verdicts[0].valid
    assert (result.plan.count("action"), result.plan.count("decision")) == (2, 1)
