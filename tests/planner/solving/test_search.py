from dataclasses import replace
from itertools import pairwise

import pytest

from planner import InputError, load_task, parse_task, solve
from planner.engine import Options
from planner.errors import EngineError
from planner.plan.storage import from_json, to_json
from planner.planspace.search.engine import PlanSpaceEngine
from planner.solving.likeness import likeness
from planner.solving.search import Search
from tests.helpers import ROOT, example
from tests.planner.execution.drafts import act, draft


def counter(bits):
    """Its only plan has 2 ** bits - 1 steps."""
    actions = [
        f"(:action set{n} :precondition (and (not (b{n})) {' '.join(f'(b{m})' for m in range(n))})"
        f" :effect (and (b{n}) {' '.join(f'(not (b{m}))' for m in range(n))}))"
        for n in range(bits)
    ]
    atoms = " ".join(f"(b{n})" for n in range(bits))
    return (
        f"(define (domain counter) (:requirements :adl) (:predicates {atoms}) {' '.join(actions)})"
        f"(define (problem count) (:domain counter) (:init) (:goal (and {atoms})))"
    )


def test_auto_gives_a_small_task_to_cassandra_and_a_large_one_to_the_belief_engine():
    assert solve(example("coin-heads")).plan.engine == "plan-space"
    large = solve(parse_task(counter(8))).plan
    assert (large.engine, large.count("action")) == ("belief", 255)


def test_a_result_says_what_was_found_and_proved():
    result = solve(example("coin-heads"), classic=True)
    assert result.status == "solved"
    assert result.message.startswith("Plan found: 4 actions, 2 decisions. Verified in all 4 contingencies.")
    assert (result.plan.problem, result.plan.figures["contingencies"]) == ("coin-heads", 4)


@pytest.mark.parametrize("engine", ["auto", "plan-space", "belief"])
def test_a_time_limit_ends_the_search_with_the_best_partial_plan(engine):
    result = solve(parse_task(counter(30)), engine=engine, time_limit=0.05)
    assert (result.status, result.plan, result.best.status) == ("limit", None, "incomplete")
    assert "time limit of 0.05 s" in result.message


def test_a_memory_limit_ends_the_search():
    assert "memory limit of 1 MB" in solve(parse_task(counter(30)), memory_limit=1).message


@pytest.mark.parametrize("engine", ["plan-space", "belief"])
def test_a_search_can_be_stopped_before_its_first_step(engine):
    result = Search(example("bomb"), Options(engine=engine)).stop()
    assert (result.status, result.best.status) == ("stopped", "incomplete")


def test_auto_proves_that_there_is_no_plan_and_says_why():
    result = solve(example("ski"))
    assert result.status == "no-plan"
    assert "heavy" in " ".join(reason.text for reason in result.reasons)


@pytest.mark.parametrize("engine", ["auto", "plan-space", "belief"])
def test_only_a_task_without_a_full_plan_gives_up(engine):
    assert solve(example("ski"), engine=engine, allow_failure=True).status == "partial"
    assert solve(example("coin-heads"), engine=engine, allow_failure=True).status == "solved"


def test_several_plans_are_distinct_and_smallest_first():
    plans = solve(example("evanston"), classic=True, plans=3).plans
    sizes = [plan.count("action") for plan in plans]
    assert len(set(map(likeness, plans))) == len(plans) > 1
    assert sizes == sorted(sizes)


def test_step_numbers_do_not_make_plans_differ():
    task = example("find-out")
    first, second = (draft(task, [act(a, "fetch-batteries"), act(b, "listen")]) for a, b in ("12", "21"))
    assert likeness(first) == likeness(second) != likeness(replace(first, order=()))


def test_a_plan_that_the_verifier_rejects_is_never_returned(monkeypatch):
    task = example("find-out")
    monkeypatch.setattr(PlanSpaceEngine, "plan", lambda _: draft(task, [act("1", "listen")]))
    with pytest.raises(EngineError, match="radio-on"):
        solve(task)


def test_an_engine_that_cannot_take_a_task_names_the_one_that_can():
    clauses = " ".join(f"(or (wet c{n}) (wet c{n + 1}))" for n in range(11))
    task = parse_task(
        "(define (domain d) (:predicates (wet ?x) (done)) (:action end :effect (done)))",
        f"(define (problem p) (:domain d) (:objects {' '.join(f'c{n}' for n in range(12))})"
        f"(:init {clauses}) (:goal (done)))",
    )
    with pytest.raises(InputError, match="belief"):
        solve(task, engine="plan-space")
    assert solve(task).plan.engine == "belief"


@pytest.mark.parametrize(
    "options",
    [{"engine": "best"}, {"plans": 0}, {"time_limit": float("nan")}, {"ranking": "x"}, {"flaw_order": "x"}],
    ids=str,
)
def test_a_bad_option_is_a_value_error(options):
    with pytest.raises(ValueError):
        solve(example("bomb"), **options)


def test_auto_hands_over_a_task_whose_plan_is_too_long_for_plan_space_search():
    places = [f"c{n}" for n in range(700)]
    task = parse_task(
        "(define (domain d) (:operator go :parameters (?a ?b) :precondition (:and (at ?a) (road ?a ?b))"
        " :effect (at ?b)))",
        f"(define (problem p) :domain d :goal (at c699) :inits ((at c0)"
        f" {' '.join(f'(road {a} {b})' for a, b in pairwise(places))}))",
    )
    assert solve(task).plan.count("action") == 699


@pytest.mark.parametrize("engine", ["auto", "plan-space", "belief"])
def test_a_gamble_is_taken_only_when_failure_is_allowed(engine):
    task = parse_task(
        "(define (domain d) (:predicates (dry) (across))"
        " (:action swim :precondition (dry) :effect (and (not (dry)) (oneof (across) (and)))))"
        "(define (problem p) (:domain d) (:init (dry)) (:goal (across)))"
    )
    assert solve(task, engine=engine).status == "no-plan"
    assert solve(task, engine=engine, allow_failure=True).status == "partial"


def test_the_last_place_need_not_be_searched():
    result = solve(load_task(ROOT / "resources" / "templates" / "contingent.pddl"))
    assert sorted(step.action[0] for step in result.plan.steps if step.action) == ["look", "take", "take"]


def test_a_toss_that_nothing_observes_is_named_as_the_reason():
    task = parse_task(
        "(define (domain d) (:operator toss :precondition (held) :effect (:and (:not (held))"
        " (:when (:unknown ?u h) (heads)) (:when (:unknown ?u t) (tails))))"
        " (:operator turn :precondition (tails) :effect (heads)))"
        "(define (problem p) :domain d :inits ((held)) :goal (heads))"
    )
    assert [reason.text for reason in solve(task).reasons] == [
        "The goal is out of reach.",
        "Nothing observes (heads) or (tails), which (toss) leaves uncertain.",
    ]


def wide_task(size, init, goal):
    objects = [f"o{number}" for number in range(size)]
    init, goal = (" ".join(pattern.format(name) for name in objects) for pattern in (init, goal))
    return parse_task(f"""(define (domain d) (:action all :effect (and (done) (forall (?x) (p ?x)))))
        (define (problem p) (:domain d) (:objects {" ".join(objects)}) (:init {init}) (:goal (and (done) {goal})))""")


def test_thousands_of_goals_go_straight_to_the_belief_engine():
    plan = solve(wide_task(3000, "", "(p {})")).plan
    assert (plan.engine, plan.count("action"), len(plan.links)) == ("belief", 1, 3001)


def test_a_count_of_contingencies_too_large_for_a_float_is_worded():
    result = solve(wide_task(1100, "(unknown (q {}))", ""))
    assert "about 1.4e331 contingencies" in result.message
    assert from_json(to_json(result.plan)).steps == result.plan.steps
