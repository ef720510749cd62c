import pytest

from planner import parse_task
from planner.belief.cyclic.engine import CyclicEngine
from planner.belief.cyclic.lean import lean_task
from planner.engine import Options, Status
from tests.planner.belief.cyclic import families
from tests.planner.belief.cyclic.families import task
from tests.planner.belief.cyclic.running import explanation, finished, planned


def actions_of(plan):
    return [" ".join(step.action) for step in plan.steps if step.kind == "action"]


def test_a_grasp_is_tried_until_it_is_seen_to_hold():
    _, plan = planned(families.GRASP)
    assert actions_of(plan) == ["grasp", "look", "deliver"]
    assert plan.loops


def test_keys_take_turns_where_any_may_be_the_one_that_sticks():
    _, plan = planned(families.STICKY_KEYS)
    assert set(actions_of(plan)) == {"turn a", "turn b", "turn c"}


@pytest.mark.parametrize(
    ("text", "most_actions", "most_beliefs"),
    [(families.tower(14), 60, 60), (families.tolls(12), 60, 400), (families.tyres(15), 61, 100)],
    ids=["goals-in-order", "conditional-dead-ends", "dead-ends"],
)
def test_work_and_plans_stay_small_where_states_are_many(text, most_actions, most_beliefs):
    engine, plan = planned(text)
    assert plan.count("action") <= most_actions
    assert engine.figures()["expanded"] <= most_beliefs


def test_a_bulky_operator_is_used_where_there_is_no_plan_without_it():
    text = task(
        """(:action risk :precondition (alive) :effect (oneof (done) (not (alive))))
           (:action bulky :parameters (?a ?b ?c) :precondition (alive) :effect (oneof (done) (and)))""",
        "(alive)",
        "(done)",
        " ".join(f"o{n}" for n in range(10)),
    )
    assert len(lean_task(parse_task(text)).actions) == 1
    assert [action.split()[0] for action in actions_of(planned(text)[1])] == ["bulky"]


def test_a_loop_that_never_ends_in_one_world_is_no_plan():
    reasons = explanation(families.FLAT_BATTERY)
    assert reasons[0] == "The goal is out of reach in the contingency [flat: true]."
    assert "(crank), which needs (not (flat))" in reasons[2]
    assert reasons[-1].startswith("Trying again does not help")


def test_a_refusal_names_the_step_and_what_it_can_lose():
    assert explanation(families.RIVER)[1:] == [
        "For one, after (walk), (swim) may leave (not (alive)).",
        "After that the goal is out of reach: it takes (alive), which nothing can bring back.",
    ]


def test_a_refusal_says_when_success_cannot_be_seen():
    text = families.GRASP.replace(":observe (holding)", ":observe (delivered)")
    assert "Nothing observes (holding), which (grasp) leaves uncertain." in explanation(text)


def test_a_refusal_names_the_fewest_contingencies_that_conflict():
    text = task(
        """(:action cut :parameters (?w) :precondition (not (tried))
             :effect (and (tried) (when (live ?w) (safe))))
           (:action wait :effect (oneof (rain) (not (rain))) :observe (rain))""",
        "(oneof (live a) (live b) (live c))",
        "(safe)",
        "a b c",
    )
    (reason,) = explanation(text)
    assert reason.count("[") == 2
    assert "need different actions" in reason


def test_the_record_shows_ways_back_and_dead_ends():
    def fates(text):
        return {stand.fate for row in finished(text, record=True).recorder.rows for stand in row.stands}

    assert {"again", "solved"} <= fates(families.GRASP)
    assert "dead end" in fates(families.RIVER)


def test_a_draft_can_be_shown_at_every_step():
    engine = CyclicEngine(parse_task(families.tower(5)), Options(loops=True))
    statuses = [engine.current().status]
    while engine.step() is Status.SEARCHING:
        statuses.append(engine.current().status)
    assert statuses[0] == "incomplete"
    assert engine.current().status == "solved"
