from dataclasses import replace

import pytest

from planner import load_task, parse_task, read_plan, verify
from planner.execution import verifier
from planner.execution.simulator import Simulator
from planner.plan.plan import Link, Step
from tests.helpers import DATA
from tests.planner.execution.drafts import act, decide, draft
from tests.planner.execution.loops import Reading, random_case

CAR = """(define (domain car) (:predicates (flat) (running) (warm))
  (:action crank :effect (and (warm) (when (not (flat)) (oneof (running) (and)))) :observe (running))
  (:action charge :effect (not (flat)))
  (:action cool :precondition (warm) :effect (not (warm))))
(define (problem leave) (:domain car) (:init (unknown (flat))) (:goal (running)))"""


def cranking(*first, back_to="1"):
    return [
        *first,
        act("1", "crank"),
        decide("2", [(["(running)"], "yes"), (["(not (running))"], "no")]),
        Step("3", "again", when=({"2": "no"},), back_to=back_to),
    ]


def judged(steps, **more):
    task = parse_task(CAR)
    return verify(draft(task, steps, **more), task)


def test_the_stored_sample_is_proved():
    verdict = verify(read_plan(DATA / "plans" / "version-2.json"), load_task(DATA / "plans" / "version-2.pddl"))
    assert verdict.message == "Verified in every contingency, with a way out of each loop."


def test_a_loop_that_never_ends_in_one_world_is_refuted_with_that_world_and_its_steps():
    assert judged(cranking(act("c", "charge"))).valid
    verdict = judged(cranking())
    assert (verdict.counterexample.contingency, verdict.counterexample.loop) == ({"flat": "true"}, ("1", "2", "3"))
    assert verdict.message == (
        "In contingency [flat: true], at step 1 (crank): "
        "the loop through steps 1, 2, 3 never ends, whatever the outcomes."
    )


def test_a_loop_must_repeat_what_can_change_its_answer():
    assert judged(cranking(act("c", "charge"), back_to="2")).counterexample.loop == ("2", "3")


@pytest.mark.parametrize("back_to", ["0", "3"])
def test_a_way_back_leads_to_an_action_or_a_decision(back_to):
    assert "not one place in the plan" in judged(cranking(back_to=back_to)).message


def test_the_steps_of_a_pass_must_be_ordered():
    assert "is not ordered after" in judged(cranking(act("c", "charge")), order=[("1", "2"), ("2", "3")]).message


def test_a_carried_link_needs_a_way_round():
    task = parse_task(CAR)
    plan = draft(task, cranking(act("c", "charge"), act("w", "crank"), act("k", "cool"), back_to="k"))

    def with_link(consumer, carried):
        return verify(replace(plan, links=(*plan.links, Link("1", consumer, "(warm)", carried=carried))), task)

    assert with_link("k", carried=True).valid
    assert "not ordered before it" in with_link("k", carried=False).message
    assert "none leads there" in with_link("w", carried=True).message


def judge(seed):
    plan, task = random_case(seed, damaged=seed % 5 < 2)
    if not plan.loops:
        return None
    reading, verdict = Reading(plan, task), verify(plan, task)
    assert verdict.valid == (not reading.broken and not reading.stuck()), (seed, verdict.message)
    simulator = Simulator(plan, task, seed)
    if verdict.valid:
        assert simulator.finish()[-1].ending in ("goal", "gave-up"), seed
        return "valid"
    found = verdict.counterexample
    frames = simulator.replay(found.trace)
    assert [frame.ending for frame in frames] == [""] * (len(frames) - 1) + ["fault"], seed
    assert set(found.loop) <= reading.stuck() if found.loop else found.step in reading.broken, seed
    return "endless" if found.loop else "broken"


@pytest.mark.parametrize("enumerating", [True, False])
def test_the_verifier_agrees_with_brute_force_on_random_and_damaged_loops(enumerating, monkeypatch):
    if not enumerating:
        monkeypatch.setattr(verifier, "proof_by_enumeration", lambda *_: None)
    verdicts = [judge(seed) for seed in range(150 * enumerating, 150 * enumerating + 150)]
    assert all(verdicts.count(kind) >= 3 for kind in ("valid", "endless", "broken")), verdicts
