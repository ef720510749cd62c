"""What the engine adds to the paper, and how its searches end."""

from itertools import pairwise

import pytest

from planner.engine import Options, Status, Unsupported
from planner.errors import LimitReached
from planner.planspace.refinements import decisions, establish
from planner.planspace.search.engine import PlanSpaceEngine
from planner.planspace.search.strategies import FLAW_ORDERS, RANKINGS
from planner.solving.likeness import likeness
from tests.helpers import example, parse_task
from tests.planner.planspace.driving import (
    actions,
    found_by,
    raw_plans,
    rules,
    searched,
    sizes,
    small_task,
    solved,
    step,
)

EITHER = "(:when (:unknown s one) :effect (a)) (:when (:unknown s two) :effect (b))"
BLOCKS = """
(:operator move :parameters ((block ?b) (block ?from) (block ?to))
  :precondition (:and (on ?b ?from) (clear ?b) (clear ?to) (:neq ?b ?to) (:neq ?from ?to) (movable ?b))
  :effect (:and (on ?b ?to) (:not (on ?b ?from)) (clear ?from) (:not (clear ?to))))"""


def blocks():
    things = "(block a) (block b) (block c) (block x) (block y) (block z) (movable a) (movable b) (movable c)"
    inits = f"{things} (on c a) (on a x) (on b y) (clear c) (clear b) (clear z)"
    return small_task(BLOCKS, inits, "(:and (on a b) (on b c))")


@pytest.mark.parametrize("lifted", [False, True])
@pytest.mark.parametrize("flaw_order", FLAW_ORDERS)
@pytest.mark.parametrize("ranking", RANKINGS)
def test_every_strategy_solves_the_sussman_anomaly_and_the_bomb(ranking, flaw_order, lifted):
    options = {"ranking": ranking, "flaw_order": flaw_order, "lifted": lifted}
    assert {"move a x b", "move b y c"} < set(actions(solved(blocks(), **options)))
    assert solved("bomb", **options).count("decision") == 1


def test_an_unknown_strategy_is_refused():
    with pytest.raises(ValueError, match="reuse"):
        PlanSpaceEngine(example("bomb"), Options(ranking="best"))


def test_quantified_and_disjunctive_conditions():
    task = small_task(
        "(:operator paint :parameters ((wall ?w)) :precondition (:or (brush) (roller)) :effect (painted ?w))"
        "(:operator buy :effect (roller))",
        "(wall north) (wall south)",
        "(:forall (wall ?w) (painted ?w))",
    )
    assert actions(solved(task, classic=True)) == ["buy", "paint north", "paint south"]


def test_the_look_follows_whatever_may_change_what_it_sees():
    task = small_task(
        "(:operator look :effect (know-if (a)))(:operator stir :effect (:and (stirred) (:when (b) :effect (a))))",
        "(:when (:unknown s one) :effect (b)) (:when (:unknown s two) :effect (:and))",
        "(:and (stirred) (know-if (a)))",
    )
    plan = solved(task, classic=True)
    assert (step(plan, "stir").id, step(plan, "look").id) in plan.order


def test_a_fully_observable_task_needs_no_knowledge():
    task = parse_task(
        "(define (domain d) (:predicates (a) (b) (done)) (:action try :effect (oneof (a) (b)))"
        "(:action use-a :precondition (a) :effect (done)) (:action use-b :precondition (b) :effect (done)))"
        "(define (problem p) (:domain d) (:init) (:goal (done)))"
    )
    (plan,) = raw_plans(task)
    assert sizes(plan) == (3, 1, 2)
    assert not any("know-if" in link.condition for link in plan.links)


def test_a_fail_safe_decision_takes_every_branch():
    plan = solved("bomb-unseen")
    assert sizes(plan)[:2] == (4, 1)
    assert step(plan, "decide bomb-place").take_all
    assert step(plan, "dunk package-2").yes == {"bomb-place": ("o2",)}
    assert searched(example("bomb-dropped")).status == "no-plan"


def test_fail_safe_branches_can_supply_a_later_step():
    task = small_task(
        "(:operator fix-a :effect (:when (a) :effect (fixed))) (:operator fix-b :effect (:when (b) :effect (fixed)))"
        "(:operator use :precondition (fixed) :effect (done))",
        EITHER,
        "(done)",
    )
    assert actions(solved(task)) == ["fix-a", "fix-b", "use"]


def test_branches_rejoin_without_simplifying():
    (plan,) = raw_plans(example("safe"))
    assert sizes(plan) == (9, 1, 1)
    assert sum(link.condition == "(safe-open)" for link in plan.links) == 4


def test_it_gives_up_only_where_it_must():
    result = searched(example("ski"), allow_failure=True)
    (plan,) = result.plans
    assert result.status == "partial"
    assert rules(step(plan, "decide snow")) == {"light": {"(road-clear)"}, "heavy": {"(not (road-clear))"}}
    assert step(plan, "failure").yes == {"snow": ("heavy",)}


def test_the_first_outcome_can_be_the_one_that_is_given_up():
    task = small_task(
        "(:operator look :effect (know-if (b))) (:operator use :precondition (b) :effect (done))", EITHER, "(done)"
    )
    plan = solved(task, allow_failure=True)
    assert rules(step(plan, "decide s")) == {"one": {"(not (b))"}, "two": {"(b)"}}
    assert step(plan, "failure").yes == {"s": ("one",)}


@pytest.mark.parametrize("name", ["coin-heads", "door-stiff", "bomb-unseen", "safe"])
def test_a_task_with_a_full_plan_never_gives_up(name):
    assert {plan.status for plan in raw_plans(example(name), most=2000, allow_failure=True, plans=3)} == {"solved"}


def test_giving_up_after_an_action_waits_for_permission():
    task = small_task(
        "(:operator swim :precondition (dry) :effect (:and (:not (dry)) (know-if (across))"
        " (:when (:unknown ?u swept) :effect (:and)) (:when (:unknown ?u safe) :effect (across))))",
        "(dry)",
        "(across)",
    )
    engine = PlanSpaceEngine(task, Options(allow_failure=True))
    assert found_by(engine) == []
    engine.permit_failure()
    (plan,) = searched(task, engine=engine, allow_failure=True).plans
    assert step(plan, "failure").yes == {"u": ("swept",)}


@pytest.mark.parametrize("name", ["bomb", "package", "two-lights", "soda-faulty"])
def test_the_order_of_outcomes_yields_no_duplicates(name):
    plans = raw_plans(example(name), most=1000, classic=True, plans=20)
    assert len(plans) == len({likeness(plan) for plan in plans}) > 0


@pytest.mark.parametrize("name", ["bomb", "find-out", "two-lights"])
def test_useless_steps_make_no_alternative(name):
    assert len({tuple(actions(plan)) for plan in raw_plans(example(name), most=1000, classic=True, plans=20)}) == 1


def test_there_is_a_best_plan_before_any_step_and_after_the_last():
    engine = PlanSpaceEngine(example("bomb-dropped"), Options())
    assert engine.best() == engine.current()
    assert len(engine.best().open_conditions) == 2
    while engine.step() is Status.SEARCHING:
        assert engine.current().status == "incomplete"
    assert engine.best().count("action") > 0
    assert engine.figures()["frontier"] == 0
    assert "belief engine" in engine.explain()[-1].text


def test_the_limit_on_length_is_not_taken_for_a_proof(monkeypatch):
    monkeypatch.setattr(establish, "MOST_STEPS", 4)
    with pytest.raises(LimitReached):
        raw_plans(example("find-out"))


def test_retrying_ends_at_the_limit_on_nested_decisions(monkeypatch):
    monkeypatch.setattr(decisions, "MOST_NESTED", 2)
    task = parse_task(
        "(define (domain d) (:predicates (heads)) (:action toss :effect (oneof (heads) (not (heads)))))"
        "(define (problem p) (:domain d) (:init) (:goal (heads)))"
    )
    with pytest.raises(LimitReached, match="inside one another"):
        raw_plans(task)


def test_overlapping_initial_constraints_are_left_to_the_belief_engine():
    atoms = [f"(p{n})" for n in range(12)]
    chain = " ".join(f"(or {one} {other})" for one, other in pairwise(atoms))
    task = parse_task(
        f"(define (domain d) (:predicates {' '.join(atoms)}) (:action look :observe (p0)))"
        f"(define (problem p) (:domain d) (:init {chain}) (:goal (p0)))"
    )
    with pytest.raises(Unsupported, match="belief engine"):
        PlanSpaceEngine(task, Options())
