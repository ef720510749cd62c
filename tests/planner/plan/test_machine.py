from dataclasses import replace

import pytest

from planner import InputError, read_plan, solve
from planner.plan.machine import AmbiguousLoop, machine_of
from planner.plan.storage import from_json, to_json
from tests.helpers import DATA, example

RETRYING = DATA / "plans" / "version-2.json"


def shape(plan):
    states = machine_of(plan)
    return [(state.step.id, [states[number].step.id for number in state.exits]) for state in states]


def test_branches_that_rejoin_share_their_states():
    states = machine_of(solve(example("safe"), engine="belief").plan)
    assert [state.step.title for state in states].count("take-money") == 1
    assert all(later > number for number, state in enumerate(states) for later in state.exits)


def test_a_way_back_leads_to_its_step():
    expected = [("0", ["1"]), ("1", ["2"]), ("2", ["3"]), ("3", ["4", "5"]), ("4", ["1"]), ("5", ["6"]), ("6", [])]
    assert shape(read_plan(RETRYING)) == expected


def test_only_a_plan_with_loops_is_saved_as_version_2():
    plan = read_plan(RETRYING)
    assert '"version": 2' in to_json(plan)
    assert from_json(to_json(plan)) == plan
    assert '"version": 1' in to_json(solve(example("safe")).plan)


def test_a_way_back_to_an_end_is_refused():
    plan = read_plan(RETRYING)
    plan = replace(plan, steps=tuple(replace(s, back_to="6") if s.back_to else s for s in plan.steps))
    with pytest.raises(AmbiguousLoop):
        machine_of(plan)
    with pytest.raises(InputError, match="goes back to step 6"):
        from_json(to_json(plan))
