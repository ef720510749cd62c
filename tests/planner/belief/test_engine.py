import inspect
import os
import subprocess
import sys

import pytest

from planner import LimitReached, parse_task
from planner.belief.engine import BeliefEngine
from planner.engine import Options, Status
from planner.plan.order import Order
from tests.helpers import EXAMPLES, ROOT, example
from tests.planner.belief import families
from tests.planner.belief.running import finished, planned

SOLVABLE = sorted({path.stem for path in EXAMPLES.glob("*.cas")} - {"ski", "bomb-dropped", "omelette"})


@pytest.mark.parametrize("name", SOLVABLE)
def test_solves_the_examples(name):
    assert planned(example(name)).status == "solved"


@pytest.mark.parametrize(
    ("text", "actions", "decisions"),
    [
        (families.bridges(25), 75, 25),
        (families.walls(7), 96, 18),
        (families.dials(20), 60, 20),
        (families.dials(20, "(know-if (on {}))"), 20, 0),
        (families.dark_room(9), 24, 0),
        (families.tosses(12), 5, 2),
    ],
    ids=["bridges", "walls", "dials", "knowledge", "no-sensing", "many-outcomes"],
)
def test_plans_stay_small_where_contingencies_are_many(text, actions, decisions):
    plan = planned(text)
    assert plan.count("action") <= actions
    assert plan.count("decision") <= decisions


def test_each_further_ball_adds_the_same_number_of_steps():
    sizes = [planned(families.sorting(3, balls)).count("action") for balls in (2, 3, 4)]
    assert sizes[2] - sizes[1] == sizes[1] - sizes[0] < 60


def test_infers_what_it_cannot_observe():
    plan = planned("""
        (define (domain d) (:constants a b c)
          (:action test :effect (forall (?x) (when (ill ?x) (stain ?x))))
          (:action inspect :parameters (?x) :observe (stain ?x))
          (:action treat :parameters (?x) :precondition (ill ?x) :effect (well)))
        (define (problem p) (:domain d) (:init (oneof (ill a) (ill b) (ill c))) (:goal (well)))""")
    assert sorted(step.action[0] for step in plan.steps if step.action) == ["inspect"] * 2 + ["test"] + ["treat"] * 3
    assert {step.yes["ill"] for step in plan.steps if step.title.startswith("treat")} == {("a",), ("b",), ("c",)}


def test_a_step_that_every_branch_needs_comes_before_the_look():
    plan = planned("""
        (define (domain d) (:constants a b c)
          (:action look :parameters (?x) :observe (in ?x))
          (:action flush :effect (clear))
          (:action dunk :parameters (?x) :precondition (and (clear) (in ?x)) :effect (and (safe) (not (clear)))))
        (define (problem p) (:domain d) (:init (oneof (in a) (in b) (in c))) (:goal (safe)))""")
    assert [step.when for step in plan.steps if step.title == "flush"] == [({},)]


def test_takes_the_safe_way_round():
    plan = planned("""
        (define (domain d) (:constants a b c d)
          (:action swim :precondition (and (at a) (alive))
            :effect (and (not (at a)) (oneof (at d) (not (alive)))))
          (:action walk :parameters (?x ?y) :precondition (and (at ?x) (road ?x ?y) (alive))
            :effect (and (not (at ?x)) (at ?y))))
        (define (problem p) (:domain d) (:init (at a) (alive) (road a b) (road b c) (road c d)) (:goal (at d)))""")
    assert [step.action[0] for step in plan.steps if step.action] == ["walk"] * 3


def test_a_plan_deeper_than_the_stack():
    task, limit = parse_task(families.bridges(120)), sys.getrecursionlimit()
    engine = BeliefEngine(task, Options())
    sys.setrecursionlimit(len(inspect.stack()) + 60)
    try:
        while engine.step() is Status.SEARCHING:
            pass
    finally:
        sys.setrecursionlimit(limit)
    assert engine.plan().count("action") == 360


def test_the_plan_can_be_shown_while_it_grows():
    engine = BeliefEngine(parse_task(families.bridges(4)), Options())
    assert [step.kind for step in engine.best().steps] == ["start", "goal"]
    assert engine.figures() == {"expanded": 0, "open": 0, "solved": 0, "reused": 0, "dead_ends": 0}
    drafts = [engine.current()]
    while engine.step() is Status.SEARCHING:
        drafts.append(engine.current())
    for draft in drafts:
        assert len(Order(draft).sequence) == len(draft.steps)
        assert bool(draft.open_conditions) == (draft.status == "incomplete")
    assert len({draft.count("action") for draft in drafts}) > 4
    assert engine.figures()["solved"] == engine.plan().count("action") == 12


@pytest.mark.parametrize("allow_failure", [False, True])
def test_a_draft_always_begins_at_the_start(allow_failure):
    engine = BeliefEngine(parse_task(families.bridges(2, sure=False)), Options(allow_failure=allow_failure))
    while engine.step() is Status.SEARCHING:
        assert engine.current().steps[0].kind == "start"


def test_a_remedy_is_put_in_place_before_the_risk():
    plan = planned("""
        (define (domain d) (:constants home ford town)
          (:action send-spare :precondition (at home) :effect (spare ford))
          (:action drive :parameters (?x ?y) :precondition (and (at ?x) (rough ?x ?y) (not (flat)))
            :effect (and (not (at ?x)) (at ?y) (oneof (and) (flat))))
          (:action mend :parameters (?x) :precondition (and (at ?x) (spare ?x) (flat)) :effect (not (flat))))
        (define (problem p) (:domain d) (:init (at home) (rough home ford) (rough ford town)) (:goal (at town)))""")
    titles = [step.title for step in plan.steps if step.action]
    assert titles == ["send-spare", "drive home ford", "mend ford", "drive ford town"]


def test_a_failed_search_shows_how_far_it_came():
    engine, plan = finished(example("ski"))
    assert plan is None
    assert engine.best().status == "incomplete"
    assert engine.best().count("action") > 0
    assert engine.step() is Status.EXHAUSTED


def test_further_steps_find_other_plans():
    task = parse_task("""
        (define (domain d) (:constants a b c) (:action dial :parameters (?x) :effect (through)))
        (define (problem p) (:domain d) (:init) (:goal (through)))""")
    engine, plans = BeliefEngine(task, Options()), []
    while (status := engine.step()) is not Status.EXHAUSTED:
        plans += [engine.plan()] if status is Status.FOUND else []
    assert [plan.steps[1].title for plan in plans] == ["dial a", "dial b", "dial c"]


def test_running_out_of_nodes_is_a_limit(monkeypatch):
    monkeypatch.setattr("planner.belief.worlds.state_sets._NODES_A_MEGABYTE", 1)
    with pytest.raises(LimitReached, match="BDD nodes"):
        planned(families.walls(9), memory_limit=300)


def test_the_plan_does_not_depend_on_the_hash_seed():
    script = (
        "from tests.planner.belief import families, running\n"
        "from tests.random_tasks import random_task\n"
        "print(running.planned(families.sorting(2, 2)))\n"
        "print([running.planned(random_task(seed, branching=True), allow_failure=True) for seed in range(12)])"
    )
    outputs = {
        subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, env=os.environ | {"PYTHONHASHSEED": seed})
        for seed in ("1", "2")
    }
    assert len(outputs) == 1
