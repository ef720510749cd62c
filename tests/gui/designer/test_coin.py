"""Someone who has never seen Lisp follows the tutorial from an empty file, and gets a plan that branches."""

import re

import pytest

from tests.gui.designer.typist import Typist
from tests.helpers import ROOT

SAMPLES = re.findall(r"```lisp\n(.*?)```", (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8"), re.DOTALL)


def add(author, lane, predicate):
    author.add(f"Add to {lane}", predicate)


def from_palette(author, predicate, lane):
    author.drag(author.find(predicate, within=author.page.show_view("Design").palette_strip), lane)


@pytest.mark.parametrize("pddl", [False, True])
def test_the_coin_is_built_with_the_designer_alone(user, qtbot, pddl):
    def run():
        with qtbot.waitSignal(user.worker.ended, timeout=60_000) as ended:
            author.press("F5")
        return ended.args[0].result

    author = Typist(user.window.workspace)
    author.workspace.new_file(".pddl" if pddl else ".cas")
    author.activate()
    assert author.text == ""
    author.click("New Domain…")
    author.enter("coin")

    author.click("New Operator")
    author.enter("toss coin")
    add(author, "Preconditions", "holding")
    from_palette(author, "holding", "Effects")
    author.click(author.find("holding", within=author.find("Effects")), "Negate")
    author.add("Add to Effects", "uncertainty", *["toss: heads tails"] * (not pddl))
    add(author, "Effects › Uncertainty › 1" if pddl else "Effects › toss › heads", "heads up")
    add(author, "Effects › Uncertainty › 2" if pddl else "Effects › toss › tails", "tails up")

    author.click("New", "New Operator…")
    author.enter("turn over")
    from_palette(author, "tails-up", "Preconditions")
    from_palette(author, "heads-up", "Effects")

    author.click("New", "New Problem…")
    author.enter("get heads")
    from_palette(author, "holding", "Initial facts")
    from_palette(author, "heads-up", "Goal")
    assert run().status == ("solved" if pddl else "no-plan")

    author.click("Previous")
    author.click("Previous")
    from_palette(author, "heads-up", "Observes")
    from_palette(author, "tails-up", "Observes")
    assert author.workspace.problem_list.diagnostics == []
    assert author.text == SAMPLES[pddl]

    result = run()
    assert result.verdicts[0].valid
    assert result.plan.engine == "plan-space"
    assert (result.plan.count("action"), result.plan.count("decision")) == (2, 1)
