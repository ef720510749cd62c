import pytest

from planner.task.conditions import FALSE
from planner.task.unreachable import unmet_precondition, why_unreachable
from tests.helpers import example, parse_task
from tests.random_tasks import random_task

DOMAIN = """(define (domain trips) (:types place key)
  (:predicates (at ?p - place) (road ?a ?b - place) (shop ?p - place) (fed) (open) (has ?k - key) (tired))
  (:action go :parameters (?a ?b - place) :precondition (and (at ?a) (road ?a ?b)) :effect (at ?b))
  (:action eat :parameters (?p - place) :precondition (and (at ?p) (shop ?p)) :effect (fed))
  (:action unlock :parameters (?k - key) :effect (open)))"""


def trip(init, goal):
    objects = "(:objects home town city - place)"
    return parse_task(DOMAIN, f"(define (problem p) (:domain trips) {objects} (:init (at home) {init}) (:goal {goal}))")


def test_the_chain_leads_from_the_goal_to_what_nothing_provides():
    reasons = why_unreachable(trip("(shop city) (road town city)", "(and (at home) (fed))"))
    assert [reason.text for reason in reasons] == [
        "The goal needs (fed).",
        "(fed) comes from (eat city), which needs (at city).",
        "(at city) comes from (go town city), which needs (at town).",
        "(at town) comes from (go ?a town), which needs (road ?a town).",
        "Nothing provides (road ?a town): it is not in the initial conditions, and no operator adds it.",
    ]
    assert [reason.position.line for reason in reasons] == [1, 4, 3, 3, 3]


@pytest.mark.parametrize(
    ("init", "goal", "last"),
    [
        ("(road town city) (road city town)", "(at city)", "(at city) depends on itself"),
        ("", "(open)", "Nothing provides an object of type key"),
        ("(tired)", "(not (tired))", "the initial conditions make it false"),
        ("(shop town)", "(forall (?p - place) (imply (shop ?p) (at ?p)))", "Nothing provides (road ?a town)"),
        ("", "(exists (?p - place) (and (shop ?p) (at ?p)))", "Nothing provides (shop ?p)"),
        ("", "(= home town)", "Nothing provides (= home town)"),
    ],
)
def test_other_ends_of_a_chain(init, goal, last):
    assert last in why_unreachable(trip(init, goal))[-1].text


def test_a_goal_within_reach_has_no_chain():
    assert why_unreachable(example("ski")) == ()


def test_every_unreachable_goal_of_a_random_task_gets_a_chain():
    shapes = [{}, {"kind": "contingent", "lifted": True, "depth": 2}]
    tasks = [parse_task(random_task(seed, **shape)) for shape in shapes for seed in range(120)]
    chains = [why_unreachable(task) for task in tasks if task.goal is FALSE]
    assert len(chains) > 20
    assert all(chain[0].text.startswith("The goal needs") and len(chain) > 1 for chain in chains)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (("GO", "home", "Town"), "the precondition (road home town) can never hold"),
        (("go", "home", "moon"), "the problem has no object named moon"),
        (("unlock", "home"), "home is not of type key, as ?k must be"),
    ],
)
def test_why_a_step_is_impossible(call, message):
    assert unmet_precondition(trip("", "(at home)"), call) == message
