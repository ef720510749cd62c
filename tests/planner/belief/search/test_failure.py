"""Tasks in which some contingency cannot be saved."""

from planner import parse_task
from tests.helpers import example
from tests.planner.belief import families
from tests.planner.belief.brute_force import saved_states
from tests.planner.belief.running import explanation, finished, planned

TOSSING = """
    (define (domain d) (:action toss :effect (oneof (heads) (not (heads)))))
    (define (problem p) (:domain d) (:init) (:goal (heads)))"""


def test_names_a_contingency_that_is_out_of_reach():
    assert explanation(example("ski"))[:3] == [
        "The goal is out of reach in the contingency [snow: heavy].",
        "The goal needs (at resort).",
        "(at resort) comes from (drive-to-resort), which needs (road-clear).",
    ]


def test_reasons_point_into_the_text():
    assert all(reason.position.file.endswith("ski.cas") for reason in finished(example("ski"))[0].explain())


def test_names_two_contingencies_that_cannot_be_told_apart():
    assert explanation(example("bomb-dropped")) == [
        "The contingencies [bomb-place: o1] and [bomb-place: o2] need different actions, "
        "and no observation tells them apart in time."
    ]


def test_finds_the_two_among_many():
    (reason,) = explanation(families.walls(5, blind_wall=3))
    assert reason.count("[") == 2
    assert "c1-" not in reason


def test_names_only_the_source_that_is_to_blame():
    assert explanation(families.sorting(4, 1, bins=3))[0] == "The goal is out of reach in the contingency [is-b0: k3]."


def test_a_late_dead_end_is_proved_without_listing_the_contingencies():
    engine, plan = finished(families.bridges(30, sure=False))
    assert plan is None
    assert engine.figures()["expanded"] < 200


def test_says_that_retrying_may_be_needed():
    assert explanation(TOSSING) == [
        "Every way to the goal depends on a lucky outcome.",
        "For one, (toss) may not turn out as needed.",
        "The task may need an action to be retried until it works, and loops were not allowed.",
    ]


def test_gives_up_where_it_would_have_to_retry():
    assert [step.kind for step in planned(TOSSING, allow_failure=True).steps].count("failure") == 1


def test_a_plan_that_gives_up_still_rejoins():
    plan = planned(families.bridges(15, sure=False), allow_failure=True)
    assert (plan.status, plan.count("action")) == ("partial", 60)


def test_does_not_sacrifice_a_contingency_for_a_shorter_plan():
    task = parse_task("""
        (define (domain d) (:constants a b c)
          (:action smash :precondition (whole) :effect (and (not (whole)) (when (in a) (got))))
          (:action feel :observe (got))
          (:action fetch-key :effect (key))
          (:action peek :parameters (?x) :precondition (and (key) (whole)) :observe (in ?x))
          (:action take :parameters (?x) :precondition (and (in ?x) (low ?x) (whole)) :effect (got)))
        (define (problem p) (:domain d) (:init (whole) (low a) (low b) (oneof (in a) (in b) (in c))) (:goal (got)))""")
    assert len(saved_states(task, planned(task, allow_failure=True))) == 2
