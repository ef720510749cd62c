import pytest

from planner import InputError, parse_task
from planner.task.conditions import FALSE, TRUE
from tests.helpers import example


def pddl(actions, objects="", init="", goal="(and)", predicates="(p ?x) (q ?x) (r ?x ?y)", types=""):
    return parse_task(
        f"(define (domain d) (:requirements :adl) {types} (:predicates {predicates}) {actions})",
        f"(define (problem t) (:domain d) (:objects {objects}) (:init {init}) (:goal {goal}))",
    )


def calls(task):
    return [" ".join(action.call) for action in task.actions]


def names(count):
    return " ".join(f"o{n}" for n in range(count))


def test_only_reachable_actions_are_made_ground():
    move = "(:action go :parameters (?x ?y) :precondition (and (p ?x) (r ?x ?y)) :effect (and (p ?y) (not (p ?x))))"
    assert calls(pddl(move, "a b c d", "(p a) (r b c) (r a b) (r d a)")) == ["go a b", "go b c"]


def test_grounding_does_not_list_the_product_of_parameters():
    chain = "(and (p ?a) (r ?a ?b) (r ?b ?c) (r ?c ?d) (r ?d ?e) (r ?e ?f))"
    task = pddl(
        f"(:action leap :parameters (?a ?b ?c ?d ?e ?f) :precondition {chain} :effect (p ?f))",
        names(200),
        "(p o0) " + " ".join(f"(r o{n} o{n + 1})" for n in range(199)),
    )
    assert len(task.actions) == 39


def test_too_many_ground_operators_are_refused_at_the_operator():
    with pytest.raises(InputError, match=r"1:\d+: error: operator big .* 2 million ground operators"):
        pddl("(:action big :parameters (?a ?b ?c ?d) :effect (r ?a ?d))", names(100))


def test_a_negative_precondition_waits_for_a_delete():
    actions = """(:action clear :parameters (?x) :precondition (r ?x ?x) :effect (not (p ?x)))
                 (:action use :parameters (?x) :precondition (not (p ?x)) :effect (q ?x))"""
    assert calls(pddl(actions, "a b c", "(p a) (p b) (r a a)")) == ["clear a", "use a", "use c"]


def test_what_never_changes_is_evaluated_away():
    action = "(:action a :parameters (?x ?y) :precondition (and (not (r ?x ?y)) (not (= ?x ?y))) :effect (p ?x))"
    task = pddl(action, "a b", "(r a b)", "(p a)")
    assert calls(task) == ["a b a"]
    assert task.actions[0].precondition is TRUE
    assert task.goal is FALSE


def test_quantifiers_range_over_subtypes_and_may_hide_a_parameter():
    task = pddl(
        "(:action a :parameters (?x - car) :effect (and (q ?x) (forall (?x - vehicle) (p ?x))))",
        "c - car v - vehicle o",
        goal="(forall (?v - vehicle) (p ?v))",
        types="(:types car - vehicle)",
    )
    assert [str(task.atoms[effect.atom]) for effect in task.actions[0].effects] == ["(q c)", "(p c)", "(p v)"]
    assert task.text(task.goal) == "(and (p c) (p v))"


def test_a_oneof_under_forall_is_a_source_for_each_object():
    task = pddl("(:action a :effect (forall (?x) (oneof (p ?x) (q ?x))))", "a b c")
    assert [len(source.outcomes) for source in task.actions[0].sources] == [2, 2, 2]


def test_uncertainty_spreads_through_context_dependent_effects():
    task = example("bomb-unseen")
    assert {task.atoms[atom].predicate for atom in task.uncertain} == {"contains", "disarmed"}
