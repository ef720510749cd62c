from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner.plan.contingency import Contingency, check, sources
from planner.plan.order import Order
from planner.plan.plan import Plan, Rule, Step
from planner.plan.storage import from_json, to_json
from tests.planner.diagram.plans import COIN


def having(need, plan, outcomes):
    return [name for name, found in Contingency(plan, outcomes).needs.items() if found == need]


def changed(plan, name, **fields):
    return replace(plan, steps=tuple(replace(step, **fields) if step.id == name else step for step in plan.steps))


@pytest.mark.parametrize(
    ("outcomes", "must", "depends"),
    [
        ({"toss": "h"}, "0 1 2 7", ""),
        ({"toss": "t", "tip": "t"}, "0 1 2 5 8", ""),
        ({"toss": "e"}, "0 1 2 3 4", "6 9 10"),
        ({"toss": "e", "tip": "t"}, "0 1 2 3 4 6 10", ""),
        ({"tip": "h"}, "0 1 2", "3 4 5 7 8 9"),
    ],
)
def test_the_coin(outcomes, must, depends):
    assert having("must", COIN, outcomes) == must.split()
    assert having("depends", COIN, outcomes) == depends.split()
    assert having("need-not", COIN, outcomes) == []


def test_a_step_of_another_branch_without_a_negative_label_does_not_matter():
    plan = changed(COIN, "5", no={"toss": ("h",)})
    assert [Contingency(plan, {"toss": outcome}).needs["5"] for outcome in "hte"] == ["must-not", "must", "need-not"]


def test_a_fail_safe_plan_needs_only_one_of_the_branches_that_it_takes():
    steps = [Step("d", "decision", source="bomb", take_all=True, rules=(Rule((), "a"), Rule((), "b")))]
    steps += [Step(name, "action", ("dunk", name), ({"d": name},), yes={"bomb": (name,)}) for name in "ab"]
    plan = Plan("solved", tuple(steps), (("d", "a"), ("d", "b")), ())
    assert Contingency(plan, {"bomb": "a"}).needs == {"d": "must", "a": "must", "b": "need-not"}


@st.composite
def rejoining_plans(draw):
    """Without labels. Each branch goes on to one later step, so branches meet again."""
    count = draw(st.integers(1, 6))
    cases = [[{}], *([] for _ in range(count))]
    for number, branch in product(range(count), "ab"):
        cases[draw(st.integers(number + 1, count))].append({str(number): branch})
    rules = (Rule((), "a"), Rule((), "b"))
    steps = [Step(str(n), "decision", when=tuple(cases[n]), rules=rules) for n in range(count)]
    steps.append(Step(str(count), "goal", when=tuple(cases[count])))
    return Plan("solved", tuple(steps), tuple((str(n), str(n + 1)) for n in range(count)), ())


@given(rejoining_plans(), st.dictionaries(st.sampled_from("012345"), st.sampled_from("ab")))
def test_agrees_with_running_every_contingency(plan, outcomes):
    names, runs = list(sources(plan)), []
    for picks in product(*(outcomes.get(name, "ab") for name in names)):
        taken = {}
        for step, pick in zip(plan.steps, (*picks, ""), strict=True):
            if any(case.items() <= taken.items() for case in step.when):
                taken[step.id] = pick
        runs.append(taken)
    for name, need in Contingency(plan, outcomes).needs.items():
        performed = {name in run for run in runs}
        assert need == ("depends" if len(performed) == 2 else "must" if True in performed else "must-not")


def test_only_sources_that_still_matter_are_offered():
    offered = [Contingency(COIN, chosen).open_sources() for chosen in ({}, {"toss": "e"}, {"toss": "h"})]
    assert offered == [["toss", "tip"], ["tip"], []]


def test_a_restricted_plan_keeps_its_order_and_can_be_saved():
    plan = Contingency(COIN, {"toss": "t"}).restricted()
    assert Order(plan).reduced() == [("0", "1"), ("1", "2"), ("2", "5"), ("5", "8")]
    assert from_json(to_json(plan)) == plan


def test_unknown_sources_and_outcomes_are_named():
    with pytest.raises(ValueError, match="no source dice; it has toss, tip"):
        check(COIN, {"dice": "h"})
    with pytest.raises(ValueError, match="tip has no outcome e; it has h, t"):
        check(COIN, {"tip": "e"})
