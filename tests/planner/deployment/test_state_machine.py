import json
from dataclasses import replace

import pytest

from planner import read_plan
from planner.deployment.state_machine import to_fsm
from planner.plan.plan import Step
from tests.helpers import DATA, example
from tests.planner.execution.drafts import act, decide, draft


def states_of(*steps):
    return json.loads(to_fsm(draft(example("evanston"), steps)))["states"]


def test_a_way_back_is_an_exit_like_any_other():
    assert json.loads(to_fsm(read_plan(DATA / "plans" / "version-2.json"))) == {
        "format": "cassandra-machine",
        "version": 1,
        "start": "1",
        "states": {
            "1": {"do": ["grasp"], "next": "2"},
            "2": {"do": ["look"], "next": "3"},
            "3": {"rules": [{"if": ["(not (holding))"], "next": "1"}, {"if": ["(holding)"], "next": "5"}]},
            "5": {"do": ["serve"], "next": "6"},
            "6": {"end": "goal"},
        },
    }


def test_a_step_whose_sequel_depends_on_an_earlier_decision_has_two_states():
    fork = decide("1", [(["(p)"], "yes"), ([], "no")])
    states = states_of(fork, act("2", "both"), act("2.2", "only", {"1": "yes"}))
    yes, no = (states[rule["next"]] for rule in states["1"]["rules"])
    assert yes["do"] == no["do"] == ["both"]
    assert (states[yes["next"]]["do"], states[no["next"]]) == (["only"], {"end": "goal"})


def test_a_fail_safe_decision_leaves_only_its_branches():
    fork = replace(decide("1", [([], "a"), ([], "b")]), take_all=True)
    states = states_of(fork, act("2", "x", {"1": "a"}), Step("3", "failure", when=({"1": "b"},)))
    assert states == {"2": {"do": ["x"], "next": "3"}, "3": {"end": "failure"}}


def test_a_plan_that_cannot_be_executed_is_refused():
    with pytest.raises(ValueError, match="not finished"):
        to_fsm(draft(example("evanston"), [], status="incomplete"))
    with pytest.raises(ValueError, match="without doing anything"):
        states_of(replace(decide("1", [([], "a")]), take_all=True), Step("2", "again", back_to="1"))
