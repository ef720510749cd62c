"""The designer takes what people type, in place."""

import pytest

from cassandra_gui.designer.chip import Chip
from cassandra_gui.designer.rows import MORE
from cassandra_gui.designer.table import Table
from planner import parse_task, solve
from tests.helpers import EXAMPLES

CLINIC = """(define (domain clinic)
  (:types disease remedy)
  (:predicates (has ?d - disease) (cures ?d - disease ?r - remedy) (well))
  (:action examine :effect (well))
  (:action treat :parameters (?d - disease ?r - remedy)
    :precondition (and (has ?d) (cures ?d ?r)) :effect (and (not (has ?d)) (well))))
(define (problem visit) (:domain clinic)
  (:objects rest - remedy flu - disease)
  (:init (has flu))
  (:goal (not (has flu))))
"""
COIN = (EXAMPLES / "coin-heads.cas").read_text()
RICH = """(define (domain yard)
  (:predicates (at ?x) (near ?x) (road ?x ?y))
  (:functions (far ?x ?y))
  (:derived (near ?x) (exists (?y) (and (at ?y) (road ?y ?x)))) ; one step away
  (:durative-action drive :parameters (?x ?y) :duration (= ?duration (far ?x ?y))
    :condition (and (at start (at ?x)) (over all (< (far ?x ?y) 9)))
    :effect (and (at start (not (at ?x))) (at end (at ?y))))
  (:action wait :parameters (?x) :precondition (near ?x)))
"""


def clean(author):
    author.workspace.project.wait_for_analysis()
    return [found.message for found in author.workspace.problem_list.diagnostics if found.severity == "error"] == []


@pytest.mark.parametrize("typed", ["cures flu rest", "(cures flu, rest)", "CURES flu re"])
def test_words_after_a_predicate_are_its_arguments(author, typed):
    author.design(CLINIC, "visit", "t.pddl")
    author.add("Add to Initial facts", typed)
    assert author.text == CLINIC.replace("(:init (has flu)", "(:init (has flu) (cures flu rest)")


@pytest.mark.parametrize("typed", ["flu cold measles", "flu, cold, measles", "flu cold measles - dis"])
def test_several_names_are_several_objects(author, typed):
    author.design(CLINIC.replace(" flu - disease", "").replace("(has flu)", "(well)"), "visit", "t.pddl")
    author.add("New Object", typed)
    assert "(:objects rest - remedy flu cold measles - disease)" in author.text


def test_a_fact_brings_its_parameter_which_is_shown_as_new_first(author):
    author.design(CLINIC, "examine", "t.pddl")
    author.click("Add to Preconditions")
    author.write("has ?d")
    assert (author.prompt.note.text(), author.text) == ("New: parameter ?d.", CLINIC)
    assert author.prompt.list.topLevelItem(0).text(1) == "new parameter"
    author.press("Return")
    assert ":parameters (?d - disease)" in author.text
    assert ":precondition (has ?d)" in author.text


def test_half_a_type_is_the_type_and_a_new_one_must_be_chosen(author):
    author.design(CLINIC, "examine", "t.pddl")
    author.click("Parameter")
    author.write("x - dis")
    assert author.offers == ["?x - disease", "?x - dis"]
    assert author.prompt.offers[1].news == ["parameter ?x", "type dis"]
    author.press("Return")
    assert ":parameters (?x - disease)" in author.text


def test_a_new_argument_reaches_every_use_also_in_another_tab(author):
    domain, problem = CLINIC.split("(define (problem")
    home = author.open(domain, "domain.pddl")
    user = author.open("(define (problem" + problem, "problem.pddl")
    author.workspace.tabs.show_document(home).design_at(0)
    author.click(("Predicates", "has disease", MORE), "Arguments…")
    author.write("?d - disease ?r - remedy")
    assert "Changes 4 uses: has ?d ?r, has flu rest" in author.prompt.note.text()
    author.press("Return")
    assert (home.text.count("(has ?d ?r)"), user.text.count("(has flu rest)")) == (2, 2)
    assert clean(author)


@pytest.mark.parametrize("suffix", [".pddl", ".cas"])
def test_a_domain_of_two_operators_needs_no_dialog(author, suffix):
    author.workspace.new_file(suffix)
    author.activate()
    author.add("New Domain…", "clinic")
    author.add("New Type", "disease remedy")
    author.add("New Predicate", "has disease")
    author.add("New Predicate", "cures disease remedy")
    author.add("New Operator", "test")
    author.add("Add to Observes", "has ?d")
    author.click("New", "New Operator…")
    author.enter("treat")
    for lane, fact in (("Preconditions", "has ?d"), ("Preconditions", "cures d ?r"), ("Effects", "well")):
        author.add(f"Add to {lane}", fact)
    author.click("New", "New Problem…")
    author.enter("visit")
    author.add("New Object", "flu cold - disease")
    author.add("New Object", "rest tea")
    for lane, fact in (("Initial facts", "cures flu rest"), ("Initial facts", "has flu"), ("Goal", "well")):
        author.add(f"Add to {lane}", fact)
    assert clean(author)
    plan = solve(parse_task(author.text)).plan
    assert [step.title for step in plan.steps if step.kind == "action"] == ["treat flu rest"]


def test_typing_on_a_plus_sign_begins_the_next_fact(author):
    author.design(CLINIC, "examine", "t.pddl")
    author.add("Add to Preconditions", "awake")
    author.type("not well\n")
    assert ":precondition (and (awake) (not (well)))" in author.text


def test_a_gesture_keeps_the_widgets_and_rows_that_it_does_not_change(author):
    author.design(COIN, "toss-coin")
    before = set(author.page.findChildren(Chip))
    author.add("Add to Effects › toss › h", "on-table")
    after = set(author.page.findChildren(Chip))
    assert (before - after, [chip.accessibleName() for chip in after - before]) == (set(), ["on-table"])
    author.design(CLINIC, "visit", "t.pddl")
    row = author.find("Initial facts", Table).rows[0]
    author.add("Add to Initial facts", "well")
    assert author.find("Initial facts", Table).rows[0] is row
    author.click(("Initial facts", "has flu", MORE), "Delete")
    assert "(:init (well))" in author.text


@pytest.mark.parametrize(("text", "at", "name"), [(CLINIC, "examine", "t.pddl"), (COIN, "tip-coin", "t.cas")])
def test_a_cost_is_added_and_changed(author, text, at, name):
    author.design(text, at, name)
    author.add("Add to Effects", "cost 3")
    author.click("cost 3", "Change…")
    author.enter("-1")
    assert "negative" in author.prompt.note.text()
    author.enter("2.5")
    assert {action.cost for action in parse_task(author.text).actions} <= {0, 2.5}
    assert "2.5" in author.text
    assert clean(author)


def test_chances_always_add_to_one(author):
    def chances():
        toss = next(action for action in parse_task(author.text).actions if "toss" in str(action))
        return list(toss.sources[0].weights)

    author.design(COIN, "toss-coin")
    author.click("toss", "Chances…")
    author.enter("0.7 0.7")
    assert "more than 1" in author.prompt.note.text()
    author.enter("40% 0.4")
    assert chances() == pytest.approx([0.4, 0.4, 0.2])
    author.click("e · 0.2", "Chance…")
    author.enter("1/2")
    assert chances() == pytest.approx([0.25, 0.25, 0.5])
    author.add("Add an outcome to toss", "lost")
    assert chances() == pytest.approx([0.1875, 0.1875, 0.375, 0.25])
    author.click("lost · 0.25", "Delete")
    assert chances() == pytest.approx([0.25, 0.25, 0.5])


def test_giving_chances_to_a_oneof_makes_it_probabilistic(author):
    author.design(CLINIC.replace(":effect (well))", ":effect (oneof (well) (and)))"), "examine", "t.pddl")
    author.click("Uncertainty", "Chances…")
    author.enter("0.9")
    assert ":effect (probabilistic 0.9 (well) 0.1 (and)))" in author.text


def test_durative_actions_and_derived_predicates_are_listed_and_kept(author):
    author.design(RICH, "(domain", "t.pddl")
    assert [row.part.label for row in author.find("Operators", Table).rows] == ["wait ?x", "drive durative"]
    author.click(("Predicates", "near derived", MORE), "Edit as Text…")
    assert author.prompt.box.toPlainText().startswith("(:derived (near ?x)")
    author.press("Esc")
    author.page.design_at(RICH.index("wait"))
    author.click("Add to Effects")
    author.enter("near ?x")
    assert "derived" in author.prompt.note.text()
    author.enter("at ?x")
    assert author.text.startswith(RICH[: RICH.index("(:action wait")])
    assert ":effect (at ?x)" in author.text
