from dataclasses import replace

import pytest

from planner import verify
from planner.plan.order import Order
from tests.helpers import example
from tests.planner.belief import families
from tests.planner.belief.running import planned
from tests.planner.plan.claims import false_claims

PAPER = ["bomb", "bomb-unseen", "borrow", "coin-flat", "coin-heads", "door-stiff", "package", "safe", "soda"]


def titled(plan, title):
    return next(step for step in plan.steps if step.title == title)


@pytest.mark.parametrize("name", PAPER)
def test_links_and_labels_are_true_in_every_contingency(name):
    task = example(name)
    assert false_claims(planned(task), task) == set()


@pytest.mark.parametrize("name", ["bomb", "bomb-unseen", "borrow", "coin-flat", "safe", "soda"])
def test_every_ordering_is_needed(name):
    task = example(name)
    plan = planned(task)
    kinds, closure = {step.id: step.kind for step in plan.steps}, Order(plan)
    pairs = [(a, b) for a in kinds for b in kinds if closure.before(a, b)]
    for pair in plan.order:
        if kinds[pair[0]] != "start" and kinds[pair[1]] != "goal" and pair not in {link[:2] for link in links(plan)}:
            assert not verify(replace(plan, order=tuple(p for p in pairs if p != pair)), task).valid, pair


def links(plan):
    return {(link.producer, link.consumer, link.condition) for link in plan.links}


def test_one_observation_of_several_atoms_leads_to_one_decision():
    plan = planned(example("safe"))
    decision, reading = titled(plan, "decide lock"), titled(plan, "read-note")
    assert plan.count("decision") == 1
    assert [(rule.tests, rule.branch) for rule in decision.rules] == [
        ((f"(combination c{n})",), f"o{n}") for n in range(1, 5)
    ]
    assert {(reading.id, decision.id, f"(know-if (combination c{n}))") for n in range(1, 5)} <= links(plan)


def test_a_branch_has_labels_until_it_rejoins():
    plan = planned(example("safe"))
    dial, take = titled(plan, "dial c2"), titled(plan, "take-money")
    assert (dial.yes, dial.no) == ({"lock": ("o2",)}, {"lock": ("o1", "o3", "o4")})
    assert (take.when, take.yes, take.no) == (({},), {}, {})
    suppliers = {link.producer: link.yes for link in plan.links if link.consumer == take.id}
    assert len(suppliers) == 4
    assert suppliers[dial.id] == dial.yes
    assert plan.sources["lock"] == ("o1", "o2", "o3", "o4")


def test_steps_carry_what_the_inspector_shows():
    plan = planned(example("bomb"))
    dunk = titled(plan, "dunk package-1")
    assert dunk.preconditions == ("(at package-1 toilet)",)
    assert dunk.bindings == {"?p": "package-1"}
    assert [(effect.conditions, effect.postconditions) for effect in dunk.effects] == [
        ((), ("(wet package-1)",)),
        (("(contains package-1 bomb)",), ("(disarmed bomb)",)),
    ]
    assert ("0", dunk.id, "(contains package-1 bomb)") in links(plan)


def test_an_uncertain_step_names_its_source():
    plan = planned(example("coin-flat"))
    (source,) = titled(plan, "toss-coin").sources
    assert titled(plan, "tip-coin").yes == {source: ("e",)}


def test_independent_parts_are_left_unordered():
    plan = planned(families.dials(2))
    order, first, second = Order(plan), titled(plan, "push d0"), titled(plan, "read d1")
    assert not order.before(first.id, second.id)
    assert not order.before(second.id, first.id)


def test_an_effect_that_cannot_happen_has_no_link():
    plan = planned("""
        (define (domain d)
          (:operator prime :effect (and (primed) (when (primed) (lit))))
          (:operator light :precondition (primed) :effect (when (primed) (lit))))
        (define (problem p) :domain d :inits () :goal (lit))""")
    assert [link.producer for link in plan.links if link.condition == "(lit)"] == ["2"]
