import pytest

from planner import parse_task, solve, verify
from planner.plan.contingency import Contingency
from planner.plan.storage import from_json, to_json
from tests.planner.plan.claims import false_claims
from tests.planner.plan.tags import wrong_tags
from tests.random_tasks import random_task

EITHER = """
(define (domain d) (:operator mend :effect (when (not (lit)) (lit))))
(define (problem p) :domain d :goal (lit)
  :inits ((when (:unknown sun up) (lit)) (when (:unknown sun down) (and))
          (when (:unknown lamp on) (lit)) (when (:unknown lamp off) (and))))"""
OVERLAP = """
(define (domain d)
  (:operator look :effect (know-if (red)))
  (:operator stop :precondition (red) :effect (done))
  (:operator go :precondition (not (red)) :effect (done)))
(define (problem p) :domain d :goal (done)
  :inits ((when (:unknown light red) (red)) (when (:unknown light green) (and)) (when (:unknown light off) (and))))"""


def test_a_link_that_two_sources_can_supply_is_labelled_with_each():
    task = parse_task(EITHER)
    plan = solve(task, engine="belief").plan
    stated = [link.yes for link in plan.links if (link.producer, link.condition) == ("0", "(lit)")]
    assert sorted(map(str, stated)) == ["{'lamp': ('on',)}", "{'sun': ('up',)}"]
    assert [link.yes for link in plan.links if link.condition == "(not (lit))"] == [
        {"sun": ("down",), "lamp": ("off",)}
    ]
    assert verify(plan, task).valid


def test_where_two_rules_match_neither_branch_is_a_must():
    plan = from_json(to_json(solve(parse_task(OVERLAP), classic=True).plan))
    goes = [step.id for step in plan.steps if step.title == "go"]
    tags = {light: [Contingency(plan, {"light": light}).needs[go] for go in goes] for light in ("red", "green", "off")}
    assert tags == {"red": ["must-not"] * 2, "green": ["must", "must-not"], "off": ["depends"] * 2}


def small_plan(seed, kind, **options):
    task = parse_task(
        random_task(seed, kind=kind, branching=seed % 4 > 0, lifted=seed % 5 == 0, retrying=seed % 7 == 0)
    )
    plan = solve(task, **options).plan
    return task, plan if plan and len(plan.steps) < 25 and sum(len(step.sources) for step in plan.steps) < 8 else None


@pytest.mark.parametrize(
    ("kind", "seeds"),
    [("cassandra", [*range(90, 101), 31, 156, 171, 252, 268, 271]), ("visible", [*range(10), 200, 299, 524])],
)
def test_labels_and_tags_agree_with_the_runs(kind, seeds):
    checked = 0
    for seed in seeds:
        task, plan = small_plan(seed, kind, engine="belief", loops=True, allow_failure=seed % 3 == 0)
        if plan:
            assert plan.loops or false_claims(plan, task) == set(), seed
            assert wrong_tags(plan, task) == [], seed
            checked += 1
    assert checked >= 8


@pytest.mark.parametrize(("seed", "kind", "classic"), [(129, "cassandra", True), (269, "visible", False)])
def test_the_tags_of_plan_space_search_agree_with_the_runs(seed, kind, classic):
    task, plan = small_plan(seed, kind, engine="plan-space", classic=classic)
    assert wrong_tags(plan, task, 64) == []
