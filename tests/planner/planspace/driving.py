"""Runs plan-space search for the tests, limited by partial plans so that no clock is involved."""

from planner.engine import Options, Status
from planner.planspace.search.engine import PlanSpaceEngine
from planner.solving.search import Search
from tests.helpers import example, parse_task


def found_by(engine, most=5000, plans=1):
    """The engine's own plans, neither simplified nor verified."""
    found = []
    while len(found) < plans and engine.figures()["generated"] < most:
        status = engine.step()
        if status is Status.EXHAUSTED:
            break
        if status is Status.FOUND:
            found.append(engine.plan())
    return found


def route_to_a_plan(engine):
    found_by(engine)
    return engine.tree.route(*engine.tree.solutions)


def raw_plans(task, most=5000, **options):
    options = Options(**options)
    return found_by(PlanSpaceEngine(task, options), most, options.plans)


def searched(task, most=5000, engine=None, **options):
    """The driver's result. It raises EngineError if the verifier rejects a plan."""
    search = Search(task, Options(engine="plan-space", **options), engine=engine)
    while (result := search.step()) is None:
        if search.engine.figures()["generated"] >= most:
            return search.stop()
    return result


def solved(task, **options):
    """The first plan, verified."""
    result = searched(example(task) if isinstance(task, str) else task, **options)
    assert result.plans, result.message
    return result.plans[0]


def small_task(operators, inits, goal):
    return parse_task(f"(define (domain d) {operators}) (define (problem p) :domain d :inits ({inits}) :goal {goal})")


def sizes(plan):
    return plan.count("action"), plan.count("decision"), plan.count("goal")


def actions(plan):
    return sorted(step.title for step in plan.steps if step.kind == "action")


def step(plan, title):
    (found,) = (step for step in plan.steps if step.title == title)
    return found


def rules(decision):
    return {rule.branch: set(rule.tests) for rule in decision.rules}
