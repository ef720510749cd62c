from dataclasses import replace

import pytest

from planner import parse_task, verify
from planner.plan.plan import Link, Step
from tests.helpers import example
from tests.planner.execution.drafts import act, decide, draft

GOOD, BAD = {"3": "good"}, {"3": "bad"}


def evanston(**changes):
    steps = {
        "go": act("1", "go-to-western-at-belmont"),
        "check": act("2", "check-traffic-on-western"),
        "decision": decide("3", [(["(not (traffic-bad))"], "good"), ([], "bad")]),
        "belmont": act("4", "take-belmont", BAD),
        "ashland": act("5", "take-ashland", BAD),
        "western": act("6", "take-western", GOOD),
    }
    return [step for step in (steps | changes).values() if step]


def judged(steps, task="evanston", **more):
    task = example(task) if "(" not in task else parse_task(task)
    return verify(draft(task, steps, **more), task)


def test_a_rule_that_always_matches_is_fine_if_its_branch_always_works():
    verdict = judged(evanston())
    assert (verdict.valid, verdict.contingencies, verdict.gives_up) == (True, 2, False)


def test_a_rule_that_matches_too_much_names_contingency_step_and_condition():
    verdict = judged(evanston(decision=decide("3", [([], "good"), (["(traffic-bad)"], "bad")])))
    found = verdict.counterexample
    assert (found.contingency, found.step, found.condition) == ({"traffic": "bad"}, "6", "(not (traffic-bad))")
    assert verdict.message == (
        "In contingency [traffic: bad], at step 6 (take-western): the precondition (not (traffic-bad)) does not hold."
    )


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"check": None}, "cannot know whether (not (traffic-bad))"),
        ({"ashland": None}, "the goal (at evanston) does not hold"),
        ({"belmont": None}, "the precondition (on ashland) does not hold"),
        ({"decision": decide("3", [(["(not (traffic-bad))"], "good")])}, "no decision-rule matches"),
        ({"decision": decide("3", [(["traffic"], "good")])}, "is not a literal"),
        ({"go": act("1", "fly")}, "matches no operator"),
        ({"go": act("1", "take-belmont quickly")}, "matches no operator"),
    ],
)
def test_damaged_plans_are_rejected(changes, complaint):
    verdict = judged(evanston(**changes))
    assert not verdict.valid
    assert complaint in verdict.message


def test_every_allowed_order_counts():
    order = [("1", "2"), ("2", "3"), ("3", "4"), ("3", "5"), ("3", "6")]
    assert judged(evanston(), order=[*order, ("4", "5")]).valid
    assert judged(evanston(), order=order).counterexample.step == "5"


def test_a_step_must_follow_its_decision_and_the_order_has_no_cycle():
    assert "not ordered after it" in judged(evanston(), order=[("1", "2"), ("2", "3")]).message
    assert "cycle" in judged(evanston(), order=[("1", "2"), ("2", "1")]).message


def test_links_must_be_there_and_be_true():
    task = example("evanston")
    plan = draft(task, evanston())
    assert "has no causal link for (at start)" in verify(replace(plan, links=plan.links[1:]), task).message
    for link, complaint in [
        (Link("2", "5", "(on ashland)"), "has no such effect"),
        (Link("4", "2", "(on ashland)"), "not ordered before it"),
    ]:
        assert complaint in verify(replace(plan, links=(*plan.links, link)), task).message


def test_giving_up_needs_the_status_partial():
    steps = [
        act("1", "drive-to-pass"),
        act("2", "look-at-road"),
        decide("3", [(["(road-clear)"], "good"), (["(not (road-clear))"], "bad")]),
        act("4", "drive-to-resort", GOOD),
        Step("5", "failure", when=(BAD,)),
    ]
    assert judged(steps, "ski", status="partial").gives_up
    assert not judged(steps, "ski").valid


def test_a_fail_safe_decision_takes_every_branch():
    fork = replace(decide("1", [([], "a"), ([], "b")]), take_all=True)
    calls = [
        (call.format(package), branch)
        for package, branch in [("package-1", "a"), ("package-2", "b")]
        for call in ("move rug toilet {}", "dunk {}")
    ]
    steps = [act(str(n), call, {"1": branch}) for n, (call, branch) in enumerate(calls, 2)]
    assert judged([fork, *steps], "bomb-unseen").valid
    assert not judged([replace(fork, take_all=False), *steps], "bomb-unseen").valid


def test_a_knowledge_goal_needs_the_look():
    steps = [act("1", "fetch-batteries"), act("2", "switch-on-radio"), act("3", "listen")]
    assert judged(steps, "find-out").valid
    assert judged(steps[:2], "find-out").counterexample.condition == "(know-if (rain-coming))"


TOSS = """(define (domain d)
  (:operator toss :effect (:and (:when (:unknown ?u h) (heads)) (:when (:unknown ?u t) (:not (heads)))))
  (:operator look :effect (know-if (heads)))
  (:operator stain :effect (:when (heads) (stained)))
  (:operator inspect :effect (know-if (stained))))
(define (problem p) :domain d :goal (know-if (heads)))"""


@pytest.mark.parametrize(
    ("calls", "valid"),
    [("toss look", True), ("look toss", False), ("toss stain inspect", True), ("stain toss inspect", False)],
)
def test_knowledge_is_lost_by_a_toss_and_gained_by_inference(calls, valid):
    assert judged([act(str(n), call) for n, call in enumerate(calls.split(), 1)], TOSS).valid == valid


def test_contingencies_count_the_outcomes_of_the_steps_performed():
    rules = [(["(heads-up)"], "h"), (["(tails-up)"], "t"), (["(on-edge)"], "e")]
    steps = [
        act("1", "toss-coin"),
        decide("2", rules),
        act("3", "tip-coin", {"2": "e"}),
        decide("4", rules[:2], {"2": "e"}),
        act("5", "turn-over", {"2": "t"}, {"4": "t"}),
    ]
    assert judged(steps, "coin-heads").message == "Verified in all 4 contingencies."


def test_contingencies_and_orders_are_never_listed():
    lamps = [f"l{n}" for n in range(80)]
    task = f"""(define (domain d) (:predicates (lit ?x)) (:action light :parameters (?x) :effect (lit ?x)))
    (define (problem p) (:domain d) (:objects {" ".join(lamps)})
      (:init {" ".join(f"(unknown (lit {lamp}))" for lamp in lamps)}) (:goal (forall (?x) (lit ?x))))"""
    steps = [act(lamp, f"light {lamp}") for lamp in lamps]
    assert judged(steps, task, order=[]).contingencies == 2**80
    assert judged(steps[1:], task, order=[]).counterexample.contingency["lit-l0"] == "false"


def test_decisions_side_by_side_are_not_multiplied_out():
    lamps = [f"l{n}" for n in range(40)]
    task = f"""(define (domain d) (:predicates (lit ?x))
      (:action look :parameters (?x) :observe (lit ?x))
      (:action light :parameters (?x) :precondition (not (lit ?x)) :effect (lit ?x)))
    (define (problem p) (:domain d) (:objects {" ".join(lamps)})
      (:init {" ".join(f"(unknown (lit {lamp}))" for lamp in lamps)}) (:goal (forall (?x) (lit ?x))))"""
    steps = [act(f"look-{lamp}", f"look {lamp}") for lamp in lamps]
    steps += [decide(lamp, [([f"(lit {lamp})"], "on"), ([f"(not (lit {lamp}))"], "off")]) for lamp in lamps]
    steps += [act(f"light-{lamp}", f"light {lamp}", {lamp: "off"}) for lamp in lamps]
    order = [pair for lamp in lamps for pair in [(f"look-{lamp}", lamp), (lamp, f"light-{lamp}")]]
    assert judged(steps, task, order=order).contingencies == 2**40
