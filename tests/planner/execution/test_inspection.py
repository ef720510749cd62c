from dataclasses import replace

from planner import parse_task
from planner.execution.verifier import Verifier
from planner.plan.plan import Step
from planner.task.conditions import all_of
from planner.task.literals import read_literal
from tests.planner.execution.drafts import act, decide, draft
from tests.planner.execution.loops import Reading, random_case
from tests.worlds import holds, known_to_hold, successors

DOORS = """(define (domain doors) (:predicates (open ?d) (out) (shod))
  (:action look :parameters (?d) :observe (open ?d))
  (:action dress :effect (shod))
  (:action leave :parameters (?d) :precondition (and (shod) (open ?d)) :effect (out)))
(define (problem p) (:domain doors) (:objects a b) (:init (oneof (open a) (open b))) (:goal (out)))"""
STEPS = [
    act("1", "dress"),
    act("2", "look a"),
    decide("3", [(["(open a)"], "yes"), (["(not (open a))"], "no")]),
    act("4", "leave a", {"3": "yes"}),
    act("5", "leave b", {"3": "no"}),
    Step("6", "goal"),
]


def inspected(*without, steps=STEPS, text=DOORS):
    task = parse_task(text)
    return Verifier(task).inspect(draft(task, [step for step in steps if step.id not in without]))


def broken(inspection):
    return {fault.counterexample.step: fault.counterexample.condition for fault in inspection.faults()}


def test_every_broken_step_is_found_and_no_other():
    assert broken(inspected()) == {}
    assert broken(inspected("1")) == {"4": "(shod)", "5": "(shod)"}
    assert list(broken(inspected("2"))) == ["3"]
    (fault,) = inspected("5").faults()
    assert fault.counterexample.contingency == {"open": "b"}
    assert fault.message.endswith("at step 6 (goal): the goal (out) does not hold.")


def test_what_the_agent_can_infer_is_no_fault():
    inferring = decide("3", [(["(open a)"], "yes"), (["(open b)"], "no")])
    assert broken(inspected("1", steps=[*STEPS[:2], inferring, *STEPS[3:]])) == {"4": "(shod)", "5": "(shod)"}


def test_each_arrow_has_its_own_actions():
    inspection, anywhere = inspected(), {("dress",), ("look", "a"), ("look", "b")}
    assert set(inspection.possible(("0", ""))) == set(inspection.possible(("2", ""))) == anywhere
    assert set(inspection.possible(("3", "no"))) == {*anywhere, ("leave", "b")}
    assert inspection.possible(("3", "perhaps")) == inspection.possible(("gone", "")) == []


def test_an_impossible_action_has_a_condition_and_a_contingency():
    inspection = inspected()
    assert inspection.why_not(("3", "no"), ("leave", "b")) is None
    refusal = inspection.why_not(("1", ""), ("leave", "a"))
    assert refusal.message == "In contingency [open: b], at this point: the precondition (open a) does not hold."
    assert inspection.why_not(("1", ""), ("leave", "c")).message == "At this point: the problem has no object named c."


def test_a_look_has_answers_only_where_the_fact_is_in_doubt():
    inspection = inspected()
    assert inspection.answers(("0", ""), ("look", "b")) == [("(open b)",), ("(not (open b))",)]
    assert inspection.answers(("3", "yes"), ("look", "b")) == inspection.answers(("0", ""), ("dress",)) == []
    assert inspection.answers(("1", "")) == []
    assert inspection.answers(("2", "")) == [("(open a)",), ("(not (open a))",)]


def test_what_holds_before_a_step():
    inspection = inspected()
    assert inspection.known_before("2") == ({"(shod)"}, {"(open a)", "(open b)"})
    assert inspection.known_before("5") == ({"(shod)", "(open b)"}, set())
    assert inspection.known_before("6") == ({"(shod)", "(out)"}, {"(open a)", "(open b)"})
    assert inspection.known_before("gone") is None


def test_outcomes_in_sight_are_answers_with_one_test_each():
    text = """(define (domain d) (:predicates (a) (b) (c) (done))
      (:action toss :effect (and (done) (oneof (a) (b) (c)))))
      (define (problem p) (:domain d) (:init) (:goal (a)))"""
    assert inspected(steps=[], text=text).answers(("0", ""), ("toss",)) == [("(a)",), ("(b)",), ("(c)",)]


def agrees(seed):
    plan, task = random_case(seed, damaged=seed % 2)
    reading, inspection = Reading(plan, task), Verifier(task).inspect(replace(plan, links=()))
    found = {fault.counterexample.step: fault.counterexample.loop for fault in inspection.faults()}
    plain = {step for step, loop in found.items() if not loop}
    assert bool(found) == bool(reading.broken or reading.stuck()), seed
    # Past a decision that cannot be made, what the agent believes is not defined.
    if any(reading.steps[step].kind == "decision" for step in reading.broken):
        return len(found)
    assert plain == reading.broken, seed
    for (name, branch), following in list(reading.next.items())[:4]:
        if any(step.back_to == following for step in plan.steps):
            continue
        arrow, beliefs = (name, branch or ""), {belief for step, belief, _ in reading.edges if step == following}
        usable = [a for a in task.actions if beliefs and all(known_to_hold(a.precondition, b) for b in beliefs)]
        assert inspection.possible(arrow) == [action.call for action in usable], (seed, arrow)
        for action in task.actions:
            assert (inspection.why_not(arrow, action.call) is None) == (action in usable), (seed, arrow)
        for action in usable:
            tests = [
                all_of(read_literal(text, task) for text in each) for each in inspection.answers(arrow, action.call)
            ]
            after = [each for belief in beliefs for each in successors(task, action, belief)]
            matches = [{tuple(holds(test, state) for test in tests) for state in belief} for belief in after]
            assert all(len(each) == 1 and sum(min(each)) == bool(tests) for each in matches), (seed, arrow)
            assert not tests or len(set().union(*matches)) == len(tests), (seed, arrow)
    return len(found)


def test_it_agrees_with_brute_force_on_random_and_damaged_plans():
    faults = [agrees(seed) for seed in range(80)]
    assert faults.count(0) > 20
    assert sum(count > 1 for count in faults) > 1
