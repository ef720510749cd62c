from itertools import pairwise

import pytest
from unified_planning import shortcuts as up
from unified_planning.engines import PlanGenerationResultStatus as Status
from unified_planning.engines import SequentialPlanValidator
from unified_planning.io import PDDLReader
from unified_planning.plans import ContingentPlan, SequentialPlan

from planner import parse_task, solve
from planner.unified import Cassandra
from planner.unified.plans import Branching
from planner.unified.translation import Translation
from tests.worlds import holds, initial_beliefs, results

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

DOMAIN = """(define (domain boxes) (:requirements :strips :typing :contingent :negative-preconditions) (:types box)
  (:predicates (in ?b - box) (have) (home))
  (:action peek :parameters (?b - box) :precondition (not (home)) :observe (in ?b))
  (:action leave :parameters () :precondition (not (home)) :effect (home))
  (:action take :parameters (?b - box) :precondition (and (in ?b) {}) :effect (have)))"""
PROBLEM = """(define (problem p) (:domain boxes) (:objects a b c - box)
  (:init (unknown (in a)) (unknown (in b)) (unknown (in c)) (oneof (in a) (in b) (in c)))
  (:goal (and (have) (home))))"""


def follows_to_the_goal(root, task):
    """Runs the plan in every initial state, by what each action observes."""
    for state in (state for belief in initial_beliefs(task) for state in belief):
        node = root
        while node:
            instance = node.action_instance
            action = task.action([instance.action.name, *map(str, instance.actual_parameters)])
            assert holds(action.precondition, state)
            ((state, seen),) = results(action, state)
            told = {(task.atoms[atom].predicate, *task.atoms[atom].arguments): value for atom, value in seen}
            children = [
                child
                for observation, child in node.children
                if {(f.fluent().name, *map(str, f.args)): value.is_true() for f, value in observation.items()} == told
            ]
            assert len(children) <= 1
            node = children[0] if children else None
        assert holds(task.goal, state)
    return True


@pytest.mark.parametrize("also", ["", "(home)"])
def test_a_contingent_problem_gets_a_contingent_plan(also):
    problem = PDDLReader().parse_problem_string(DOMAIN.format(also), PROBLEM)
    problem.environment.credits_stream = None
    if "cassandra" not in problem.environment.factory.engines:
        problem.environment.factory.add_engine("cassandra", "planner.unified", "Cassandra")
    with up.OneshotPlanner(name="cassandra") as engine:
        result = engine.solve(problem)
    assert (result.status, type(result.plan)) == (Status.SOLVED_SATISFICING, ContingentPlan)
    assert follows_to_the_goal(result.plan.root_node, parse_task(DOMAIN.format(also), PROBLEM))


def test_a_decision_on_what_was_seen_earlier_becomes_branches_at_the_looks():
    translation = Translation(PDDLReader().parse_problem_string(DOMAIN.format("(home)"), PROBLEM))
    task = parse_task(DOMAIN.format("(home)"), PROBLEM)
    plan = solve(task, engine="plan-space").plan
    assert follows_to_the_goal(Branching(plan, task, translation, lambda: None).root(), task)


def roads(length, joined=True):
    place, problem = up.UserType("Place"), up.Problem("roads")
    at, far = up.Fluent("at (now)", p=place), up.Fluent("far", up.IntType(), a=place, b=place)
    road = up.Fluent("road", a=place, b=place)
    drive = up.InstantaneousAction("Drive", a=place, b=place)
    drive.add_precondition(up.And(at(drive.a), road(drive.a, drive.b)))
    drive.add_effect(at(drive.a), False)
    drive.add_effect(at(drive.b), True)
    places = [up.Object(name, place) for name in ["x", *(f"p {n}" for n in range(length)), "X"]]
    problem.add_objects(places)
    problem.add_action(drive)
    for fluent, default in ((at, False), (road, False), (far, 1)):
        problem.add_fluent(fluent, default_initial_value=default)
    problem.set_initial_value(at(places[0]), True)
    for here, there in [*pairwise(places), (places[0], places[-1])] * joined:
        problem.set_initial_value(road(here, there), True)
    problem.set_initial_value(far(places[0], places[-1]), 50)
    problem.add_goal(at(places[-1]))
    problem.add_quality_metric(up.MinimizeActionCosts({drive: far(drive.a, drive.b)}))
    return problem


def test_a_classical_problem_gets_a_sequence_whatever_its_names_and_the_cheapest_on_request():
    problem = roads(2)
    first, best = (Cassandra(best=best).solve(problem) for best in (False, True))
    assert (first.status, type(first.plan)) == (Status.SOLVED_SATISFICING, SequentialPlan)
    assert SequentialPlanValidator().validate(problem, first.plan)
    assert (best.status, len(best.plan.actions)) == (Status.SOLVED_OPTIMALLY, 3)


def test_no_plan_and_no_time_are_told_apart():
    assert Cassandra().solve(roads(2, joined=False)).status == Status.UNSOLVABLE_PROVEN
    assert Cassandra().solve(roads(2), timeout=1e-9).status == Status.TIMEOUT


def test_it_declines_numbers_that_change():
    problem, fuel = roads(1), up.Fluent("fuel", up.IntType())
    problem.add_fluent(fuel, default_initial_value=3)
    problem.actions[0].add_decrease_effect(fuel, 1)
    assert not Cassandra.supports(problem.kind)
