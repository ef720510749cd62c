import random
from itertools import permutations

import networkx
import pytest

from planner import InputError, parse_task, solve, verify
from tests.random_tasks import random_task
from tests.worlds import holds

PIPES = """(define (domain pipes) (:predicates (open ?a ?b) (laid ?a ?b) (fed ?n) (washed ?n) (drained ?n))
  (:constants n0)
  (:derived (dry ?n) (not (fed ?n)))
  (:derived (fed ?n) (or (= ?n n0) (exists (?m) (and (fed ?m) (open ?m ?n)))))
  (:action turn :parameters (?a ?b) :precondition (laid ?a ?b)
    :effect (and (when (open ?a ?b) (not (open ?a ?b))) (when (not (open ?a ?b)) (open ?a ?b))))
  (:action wash :parameters (?n) :precondition (fed ?n) :effect (washed ?n))
  (:action drain :parameters (?n) :precondition (dry ?n) :effect (drained ?n)) {more})
(define (problem p) (:domain pipes) (:objects {nodes}) (:init {init}) (:goal {goal}))"""


def pipes(pairs, goal="(and)", init="", more=""):
    nodes = sorted({f"n{end}" for pair in pairs for end in pair} - {"n0"})
    init += "".join(f" (laid n{a} n{b})" for a, b in pairs)
    return parse_task(PIPES.format(nodes=" ".join(nodes), init=init, goal=goal, more=more))


def test_a_recursive_fact_and_its_negation_hold_just_where_a_path_is_open():
    for seed in range(12):
        chance = random.Random(seed)
        pairs = chance.sample(list(permutations(range(5), 2)), 10)
        task = pipes(pairs)
        for _ in range(15):
            opened = [pair for pair in pairs if chance.random() < 0.5]
            state = {task.atom_number(["open", f"n{a}", f"n{b}"]) for a, b in opened}
            graph = networkx.DiGraph([*opened, (0, 0)])
            for node in {end for pair in pairs for end in pair}:
                wash, drain = (task.action([name, f"n{node}"]) for name in ("wash", "drain"))
                fed = node in graph and networkx.has_path(graph, 0, node)
                assert [bool(each and holds(each.precondition, state)) for each in (wash, drain)] == [fed, not fed]


def test_a_step_says_what_its_derived_fact_rests_on():
    plan = solve(pipes([(0, 1), (1, 2)], "(washed n2)")).plan
    (wash,) = (step for step in plan.steps if step.title == "wash n2")
    assert {fact: set(literals) for fact, literals in wash.derived.items()} == {
        "(fed n2)": {"(open n0 n1)", "(open n1 n2)"}
    }


@pytest.mark.parametrize("engine", ["auto", "belief"])
def test_a_derived_fact_can_be_observed(engine):
    feel = "(:action feel :parameters (?n) :observe (fed ?n))"
    task = pipes([(0, 1), (1, 2)], "(washed n2)", "(open n0 n1) (unknown (open n1 n2))", feel)
    plan = solve(task, engine=engine).plan
    assert sorted(step.title for step in plan.steps if step.action) == ["feel n2", "turn n1 n2", "wash n2"]


def test_a_fact_out_of_reach_is_traced_through_its_rule():
    reasons = [reason.text for reason in solve(pipes([(0, 1), (2, 3)], "(fed n2)")).reasons]
    assert reasons[1].startswith("(fed n2) comes from its rule")


@pytest.mark.parametrize(
    ("more", "init", "message"),
    [
        (
            "(:derived (fed ?n) (dry ?n))",
            "",
            ":3:27: error: a circle through a negation: dry rests on the negation of fed",
        ),
        ("(:action cheat :effect (fed n0))", "", ":8:.*fed is derived"),
        ("", "(fed n1)", ":9:.*fed is derived"),
        ("", "(oneof (fed n1) (and (dry n1) (washed n1)))", ":9:.*is derived"),
        ("(:derived (fed n0) (and))", "", ":8:.*expected a variable"),
        ("(:derived (fed ?n))", "", ":8:.*a part is missing"),
    ],
)
def test_a_faulty_rule_is_an_error_with_its_position(more, init, message):
    with pytest.raises(InputError, match=message):
        pipes([(0, 1)], init=init, more=more)


def test_a_fact_with_too_many_derivations_is_refused_at_its_rule():
    with pytest.raises(InputError, match=r":4:.*too many ways"):
        pipes(list(permutations(range(11), 2)))


@pytest.mark.parametrize("kind", ["contingent", "visible", "cassandra"])
def test_random_tasks_with_rules_get_valid_plans(kind):
    tasks = [parse_task(random_task(seed, kind=kind, derived=True, lifted=seed % 2)) for seed in range(16)]
    plans = [(solve(task, engine="belief").plan, task) for task in tasks]
    assert [verify(plan, task).valid for plan, task in plans if plan].count(True) >= 3
