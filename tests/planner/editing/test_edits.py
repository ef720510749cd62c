import pytest

from planner import load_task, parse_task, solve, verify
from planner.editing.comparing import differences
from planner.editing.editor import Editor
from planner.editing.edits import Delete, GiveUp, Insert, Move, Rejoin, Replace, Shift
from planner.editing.flows import Arrow
from planner.editing.offers import Offers
from planner.errors import Refused
from tests.helpers import example
from tests.planner.belief.families import walls

ARM = """
(define (domain arm) (:predicates (holding) (delivered))
  (:action grasp :precondition (not (holding)) :effect (oneof (holding) (and)))
  (:action look :observe (holding))
  (:action deliver :precondition (holding) :effect (delivered)))
(define (problem fetch) (:domain arm) (:init) (:goal (delivered)))
"""


def titled(plan, title):
    return next(step for step in plan.steps if step.title.startswith(title))


def branch(plan, test):
    return next(Arrow(step.id, rule.branch) for step in plan.steps for rule in step.rules if test in rule.tests)


def calls(plan):
    return {step.id: step.title for step in plan.steps if step.action}


def add(editor, plan, arrow, *titles):
    for title in titles:
        checked = editor.edited(plan, Insert(arrow, tuple(title.split())))
        plan, arrow = checked.plan, Arrow(checked.new_step)
    return checked


def test_a_look_brings_a_decision_with_an_unfinished_branch_for_each_answer():
    editor = Editor(example("bomb"))
    checked = add(editor, editor.sequence(()).plan, Arrow("0"), "x-ray package-1")
    assert (checked.plan.count("decision"), len(checked.unfinished), checked.broken) == (1, 2, {})
    for test, name in (("(contains package-1 bomb)", "package-1"), ("(not (contains package-1 bomb))", "package-2")):
        checked = add(editor, checked.plan, branch(checked.plan, test), f"move rug toilet {name}", f"dunk {name}")
    assert (checked.plan.status, checked.plan.figures["mean_cost"]) == ("solved", 3)
    assert titled(checked.plan, "dunk package-2").yes == {"bomb-place": ("o2",)}


def test_a_branch_that_leads_to_an_earlier_step_is_a_loop():
    editor = Editor(parse_task(ARM))
    plan = add(editor, editor.sequence(()).plan, Arrow("0"), "grasp", "look").plan
    plan = add(editor, plan, branch(plan, "(holding)"), "deliver").plan
    failed = branch(plan, "(not (holding))")
    looping = editor.edited(plan, Rejoin(failed, titled(plan, "grasp").id))
    assert (looping.plan.loops, looping.plan.figures["mean_cost"]) == (True, 5)
    endless = editor.edited(plan, Rejoin(failed, titled(plan, "look").id))
    assert endless.verdict.counterexample.loop
    assert editor.edited(plan, GiveUp(failed)).plan.figures["chance"] == 0.5
    assert editor.edited(looping.plan, Delete(titled(looping.plan, "again").id)).unfinished


@pytest.mark.parametrize("engine", ["plan-space", "belief"])
def test_deleting_a_step_breaks_its_contingency_and_changes_no_other_step(engine):
    task = example("bomb")
    plan = solve(task, engine=engine).plan
    move, dunk = titled(plan, "move rug toilet package-2"), titled(plan, "dunk package-2")
    checked = Editor(task).edited(plan, Delete(move.id))
    assert calls(checked.plan) == {name: title for name, title in calls(plan).items() if name != move.id}
    assert list(checked.broken) == [dunk.id]
    assert checked.verdict.counterexample.condition == "(at package-2 toilet)"
    assert [step.title for step in differences(plan, checked.plan).only_first] == [move.title]


def test_steps_are_moved_and_replaced():
    editor = Editor(example("bomb"))
    titles = ["move rug toilet package-1", "dunk package-1", "move rug toilet package-2", "dunk package-2"]
    plan = editor.sequence([title.split() for title in titles]).plan
    assert ("2", "3") not in plan.order
    early = editor.edited(plan, Move("2", Arrow("0")))
    assert list(early.broken) == ["2"]
    assert editor.edited(early.plan, Shift("2", later=True)).verdict.valid
    wrong = editor.edited(plan, Replace("4", ("dunk", "package-1")))
    assert wrong.verdict.counterexample.contingency == {"bomb-place": "o2"}
    for impossible in (Delete("0"), Replace("0", ("dunk", "package-1")), Rejoin(Arrow("2"), "0"), Delete("99")):
        with pytest.raises(Refused):
            editor.edited(plan, impossible)


def test_an_arrow_offers_what_is_possible_and_says_why_the_rest_is_not():
    editor = Editor(parse_task(walls(3)))
    offers = Offers(editor, editor.sequence(()).plan, Arrow("0"))
    assert {offer.call[0] for offer in offers.matching("", 99)} == {"go", "look"}
    (blocked,) = offers.matching("go c0-0 c1-0", 99)
    assert not blocked.possible
    assert "(open c1-0)" in offers.why_not(blocked.call)
    assert "(next c0-0 c2-2)" in offers.why_not(offers.matching("(GO c0-0 c2-2)", 99)[0].call)


def test_finishing_keeps_a_detour_that_the_user_made():
    task = parse_task(walls(3))
    detour = [("go", "c0-0", "c0-1"), ("go", "c0-1", "c0-0")]
    result = solve(task, start_from=Editor(task).sequence(detour).plan)
    assert [step.action for step in result.plan.steps[1:3]] == detour
    assert "keeps 2 of the 2 actions" in result.message


def test_a_plan_that_works_is_returned_as_it_is():
    task = example("bomb")
    plan = solve(task).plan
    assert solve(task, start_from=plan).plan.steps == plan.steps


def test_a_plan_is_repaired_after_the_text_changes():
    old = solve(parse_task(ARM), loops=True).plan
    task = parse_task(
        ARM.replace("(holding) :effect (delivered)", "(and (holding) (open)) :effect (delivered)")
        .replace("(:action look", "(:action knock :effect (open)) (:action look")
        .replace("(:predicates", "(:predicates (open)")
    )
    plan = solve(task, start_from=old).plan
    assert (sorted(calls(plan).values()), plan.loops) == (["deliver", "grasp", "knock", "look"], True)
    assert verify(plan, task).valid


def test_steps_that_lead_to_a_dead_end_are_given_up_from_the_last(tmp_path):
    (tmp_path / "t.pddl").write_text("""
        (define (domain d) (:predicates (fuel) (hummed) (there))
          (:action hum :effect (hummed)) (:action burn :effect (not (fuel)))
          (:action drive :precondition (fuel) :effect (there)))
        (define (problem p) (:domain d) (:init (fuel)) (:goal (there)))""")
    task = load_task(tmp_path / "t.pddl")
    result = solve(task, start_from=Editor(task).sequence([["hum"], ["burn"]]).plan)
    assert sorted(calls(result.plan).values()) == ["drive", "hum"]
    assert "keeps 1 of the 2 actions" in result.message
