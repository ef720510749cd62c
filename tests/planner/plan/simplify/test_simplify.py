import random
from dataclasses import replace

import pytest

from planner import solve
from planner.engine import Options, Status, Unsupported
from planner.execution.verifier import Verifier
from planner.plan.plan import Link, Plan, Rule, Step, StepEffect
from planner.plan.simplify import simplify
from planner.planspace.search.engine import PlanSpaceEngine
from tests.helpers import example, parse_task
from tests.planner.plan.claims import false_claims
from tests.random_tasks import random_task

SUBWAY = """(define (domain d) (:operator look :effect (know-if (dry)))
  (:operator cycle :precondition (dry) :effect (at-work))
  (:operator buy-ticket :effect (ticket)) (:operator ride :precondition (ticket) :effect (at-work)))
(define (problem p) :domain d :goal (at-work)
  :inits ((:when (:unknown sky clear) :effect (dry)) (:when (:unknown sky grey) :effect (:and))))"""


def found_plans(task, most=1, steps=400, **options):
    """Straight from the engine, before any simplifying."""
    try:
        engine = PlanSpaceEngine(task, Options(engine="plan-space", plans=most, **options))
    except Unsupported:
        return []
    plans = []
    for _ in range(steps):
        status = engine.step()
        if status is Status.FOUND:
            plans.append(engine.plan())
        if status is Status.EXHAUSTED or len(plans) == most:
            break
    return plans


def simplified(plan, task):
    verifier = Verifier(task)
    simpler = simplify(plan, lambda candidate: verifier.verify(candidate).valid)
    assert verifier.verify(simpler).valid
    assert len(simpler.steps) <= len(plan.steps)
    # Labels are sets of outcomes for each source, so they cannot say everything: an engine's own may be loose.
    assert false_claims(simpler, task) <= false_claims(plan, task)
    return simpler


def first_simplified(name, **options):
    task = example(name)
    return simplified(found_plans(task, steps=5000, **options)[0], task)


def action(name, *made, **fields):
    return Step(name, "action", (name,), effects=(StepEffect(made),), **fields)


def calls(plan):
    return [step.action[0] for step in plan.steps if step.kind == "action"]


def test_identical_branches_merge():
    plan = first_simplified("borrow")
    (decision,) = (step for step in plan.steps if step.kind == "decision")
    assert calls(plan) == ["ask-chris", "pawn-watch", "bet"]
    assert [rule.outcomes["reply"] for rule in decision.rules] == [("glad", "grudging"), ("no",)]


def test_branches_rejoin():
    plan = first_simplified("safe")
    assert calls(plan) == ["fetch-note", "read-note", *["dial"] * 4, "take-money", "dine", "see-film"]
    assert [step.id for step in plan.steps] == list(map(str, range(12)))
    assert all((step.when, step.yes, step.no) == (({},), {}, {}) for step in plan.steps[-4:])


@pytest.mark.parametrize("classic", [False, True])
def test_the_car_matters_only_where_it_is_driven(classic):
    plan = first_simplified("package-on-foot", classic=classic)
    assert sorted(calls(plan)) == ["ask-about-car", "ask-about-package", "drive", "drive", "walk"]
    assert next(step.yes for step in plan.steps if step.action[:1] == ("walk",)) == {"place": ("b",)}


def test_a_needless_decision_goes_with_its_sensing():
    clear, grey = ({"when": ({"decide": name},), "yes": {"sky": (name,)}} for name in ("clear", "grey"))
    rules = (Rule(("(dry)",), "clear", clear["yes"]), Rule(("(not (dry))",), "grey", grey["yes"]))
    steps = (
        Step("start", "start", effects=(StepEffect(("(dry)",), ("(unknown sky clear)",)),)),
        action("look", "(know-if (dry))"),
        Step("decide", "decision", source="sky", rules=rules),
        action("cycle", "(at-work)", **clear),
        action("buy-ticket", "(ticket)", **grey),
        action("ride", "(at-work)", **grey),
        Step("goal-1", "goal", **clear),
        Step("goal-2", "goal", **grey),
    )
    links = (
        Link("start", "cycle", "(dry)", clear["yes"]),
        Link("look", "decide", "(know-if (dry))"),
        Link("cycle", "goal-1", "(at-work)", clear["yes"]),
        Link("buy-ticket", "ride", "(ticket)", grey["yes"]),
        Link("ride", "goal-2", "(at-work)", grey["yes"]),
    )
    order = (
        ("start", "look"),
        ("decide", "cycle"),
        ("decide", "buy-ticket"),
        *((k.producer, k.consumer) for k in links),
    )
    simpler = simplified(Plan("solved", steps, order, links, sources={"sky": ("clear", "grey")}), parse_task(SUBWAY))
    assert all(item.yes == {} for item in (*simpler.steps, *simpler.links))
    assert (calls(simpler), simpler.count("decision")) == (["buy-ticket", "ride"], 0)


@pytest.mark.parametrize(("name", "options"), [("package", {}), ("bomb-unseen", {}), ("ski", {"allow_failure": True})])
def test_a_plan_with_nothing_to_spare_is_returned_as_it_is(name, options):
    task = example(name)
    (plan,) = found_plans(task, steps=5000, **options)
    assert simplified(plan, task) is plan


def test_a_detour_goes_and_the_goal_is_linked_anew():
    task = parse_task("""(define (domain d) (:operator out :precondition (home) :effect (:and (away) (:not (home))))
        (:operator back :precondition (away) :effect (home)) (:operator work :precondition (home) :effect (paid)))
        (define (problem p) :domain d :inits ((home)) :goal (paid))""")
    steps = [action("out", "(away)", "(not (home))"), action("back", "(home)"), action("work", "(paid)")]
    order = (("start", "out"), ("out", "back"), ("back", "work"), ("work", "goal"))
    links = tuple(Link(*pair, text) for pair, text in zip(order, ("(home)", "(away)", "(home)", "(paid)"), strict=True))
    plan = simplified(Plan("solved", (Step("start", "start"), *steps, Step("goal", "goal")), order, links), task)
    assert plan.links == (Link("1", "2", "(paid)"), Link("0", "1", "(home)"))


def test_a_plan_that_tries_again_is_left_alone():
    task = parse_task("""(define (domain d) (:action toss :effect (oneof (heads) (not (heads)))))
        (define (problem p) (:domain d) (:init) (:goal (heads)))""")
    plan = solve(task, loops=True).plan
    assert plan.count("again")
    assert simplify(plan, lambda candidate: True) is plan


def test_nothing_is_kept_that_the_judge_rejects():
    (plan,) = found_plans(example("safe"), steps=5000)
    assert simplify(plan, lambda candidate: False) is plan


def test_the_check_of_claims_sees_a_false_link_and_a_false_label():
    task, plan = example("safe"), first_simplified("safe")
    early = tuple(replace(link, producer="0") if link.condition == "(dined)" else link for link in plan.links)
    barred = (*plan.steps[:-1], replace(plan.steps[-1], no={"lock": ("o1",)}))
    assert false_claims(plan, task) == set()
    assert "broken link" in false_claims(replace(plan, links=early), task)
    assert "step label" in false_claims(replace(plan, steps=barred), task)


def changes_on_random_tasks(seeds):
    changes = 0
    for seed in seeds:
        task = parse_task(random_task(seed, branching=seed % 4 > 0))
        options = random.Random(seed).choice([{}, {}, {"allow_failure": True}, {"classic": True}])
        for plan in (*found_plans(task, 3, 150, **options), *solve(task, engine="belief").plans):
            simpler = simplified(plan, task)
            assert simpler.count("failure") <= plan.count("failure")
            changes += simpler is not plan
    return changes


def test_simplified_plans_of_random_tasks_stay_valid_and_truthful():
    assert changes_on_random_tasks(range(42)) > 8
