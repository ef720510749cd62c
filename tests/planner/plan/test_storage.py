import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner import InputError, read_plan, solve, verify, write_plan
from planner.plan.listing import listing
from planner.plan.storage import from_json, to_json
from tests.helpers import DATA, example

SAMPLES = DATA / "plans"
SAMPLE = (SAMPLES / "version-1.json").read_text(encoding="utf-8")


def changed(change):
    content = json.loads(SAMPLE)
    change(content)
    return json.dumps(content)


@pytest.mark.parametrize("name", ["version-1", "version-1-incomplete", "version-1-bare"])
def test_a_plan_of_version_1_opens_whole(name):
    path = SAMPLES / f"{name}.json"
    assert json.loads(to_json(read_plan(path))) == json.loads(path.read_bytes())


@pytest.mark.parametrize("name", ["version-1", "version-1-bare"])
def test_a_plan_of_version_1_is_still_valid(name):
    assert verify(read_plan(SAMPLES / f"{name}.json"), example("coin-heads")).valid


@pytest.mark.parametrize("engine", ["plan-space", "belief"])
@pytest.mark.parametrize("name", ["package-two-cars", "bomb-unseen", "ski"])
def test_writing_and_reading_gives_the_same_plan(name, engine, tmp_path):
    plan = solve(example(name), engine=engine, allow_failure=name == "ski").plan
    write_plan(plan, tmp_path / "plan.json")
    assert read_plan(tmp_path / "plan.json") == plan


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_plan_saved_again_by_another_program_opens(encoding):
    assert from_json(SAMPLE.replace("\n", "\r\n").encode(encoding)) == from_json(SAMPLE)


def test_fields_from_a_later_release_are_ignored():
    assert from_json(changed(lambda plan: plan["steps"][0].update(colour="red"))) == from_json(SAMPLE)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "not a saved plan"),
        (SAMPLE[:300], "damaged"),
        (b"\xff\xfe\xfd", "not a saved plan"),
        ("[" * 100_000, "nested too deeply"),
        ("{}", 'lacks "format"'),
        (f"[{SAMPLE}, {SAMPLE}]", "a list of 2 plans"),
        (changed(lambda plan: plan.update(version=3)), "from a newer Cassandra"),
        (changed(lambda plan: plan.pop("steps")), "steps is missing"),
        (changed(lambda plan: plan["steps"][1].update(kind="dance")), r"steps\[1\].kind should be one of"),
        (changed(lambda plan: plan["steps"].append(plan["steps"][0])), "two steps have the id"),
        (changed(lambda plan: plan["links"][0].update(to="nowhere")), r"links\[0\].to should be the id of a step"),
        (changed(lambda plan: plan["order"].append(plan["order"][0][::-1])), "cycle"),
    ],
    ids=range(12),
)
def test_a_damaged_or_newer_plan_gets_a_clear_message(text, complaint):
    with pytest.raises(InputError, match=rf"^saved.json:\d+:\d+: error: .*{complaint}"):
        from_json(text, "saved.json")


def places(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


TASK = example("coin-heads")
ODD = [None, True, -1, 1.5, "", "0", "2", "goal", "decision", "failure", "\ud800", [], {}, [[]], [{}], {"1": "x"}]


@settings(max_examples=300)
@given(st.data())
def test_a_mutated_plan_is_refused_or_else_can_be_saved_listed_and_judged(data):
    content = json.loads(SAMPLE)
    spots = list(places(content))
    parent, key = spots[data.draw(st.integers(0, len(spots) - 1))]
    parent[key] = data.draw(st.sampled_from(ODD))
    try:
        plan = from_json(json.dumps(content))
    except InputError as error:
        assert str(error).startswith("<plan>:")
    else:
        assert from_json(to_json(plan).encode()).order == plan.order
        assert listing(plan)
        assert verify(plan, TASK).message
