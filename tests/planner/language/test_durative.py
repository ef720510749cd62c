import random

import pytest

from planner import InputError, parse_task, solve
from planner.plan.plain import to_plain
from tests.random_tasks import random_task
from tests.worlds import holds, results

KITCHEN = """(define (domain kitchen) (:predicates (free) (hot ?x) (raw ?x) (on)) (:functions (size ?x))
  (:durative-action cook :parameters (?x) :duration (= ?duration (* 2 (size ?x)))
    :condition (and (at start (free)) (over all (on)) (at end (raw ?x)))
    :effect (and (at start (not (free))) (at start (on)) (at end (not (on))) (at end (free)) (at end (hot ?x)))))
(define (problem two) (:domain kitchen) (:objects egg ham)
  (:init (free) (raw egg) (raw ham) (= (size egg) 1.5) (= (size ham) 4))
  (:goal (and (hot egg) (hot ham) (not (on)))))"""


def test_a_step_meets_its_own_later_condition_costs_its_duration_and_is_exported_with_times():
    task = parse_task(KITCHEN)
    assert "do not overlap" in task.diagnostics[0].message
    plan = solve(task).plan
    assert plan.figures["mean_cost"] == 11
    assert to_plain(plan).splitlines()[1:] in (
        ["0.000: (cook egg) [3]", "3.010: (cook ham) [8]"],
        ["0.000: (cook ham) [8]", "8.010: (cook egg) [3]"],
    )


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("(= ?duration (* 2 (size ?x)))", "(<= ?duration 5)", ":2:.*duration inequalities are not supported"),
        (":duration (= ?duration (* 2 (size ?x)))", "", ":2:.*expected a duration"),
        ("(* 2 (size ?x))", "-1", ":2:.*a duration cannot be negative"),
        ("(size ham) 4", "(size ham) -4", "a duration cannot be negative"),
        ("(over all (on))", "(on)", r":3:.*expected \(at start"),
        ("(at end (free))", "(increase (size ?x) (* #t 2))", ":4:.*continuous effects are not supported"),
        ("(at end (free))", "(at end (increase (size ?x) 2))", ":4:.*numeric fluents are not supported"),
        ("(at start (on))", "(when (at end (free)) (at start (on)))", ":4:.*depend on a later condition"),
        ("(:init", "(:init (at 10 (on))", ":6:.*timed literals are not supported"),
    ],
)
def test_what_is_refused_is_named_with_its_line(old, new, message):
    with pytest.raises(InputError, match=message):
        parse_task(KITCHEN.replace(old, new))


def after(task, call, facts):
    """The facts after the action, or None if it cannot be performed."""
    action, state = task.action(call), frozenset(n for n, atom in enumerate(task.atoms) if atom in facts)
    if action is None or not holds(action.precondition, state):
        return None
    ((state, _),) = results(action, state)
    return facts.difference(task.atoms).union(task.atoms[number] for number in state)


def test_a_step_does_what_its_start_and_its_end_do_in_turn():
    performed = 0
    for seed in range(40):
        whole, halves = (
            parse_task(random_task(seed, kind="classical", lifted=True, depth=2, durative=way))
            for way in ("whole", "halves")
        )
        starts = [action.call for action in halves.actions if action.call[0].endswith("-start")]
        facts, chance = frozenset(whole.problem.facts), random.Random(seed)
        for start, *arguments in chance.choices(starts, k=25) if starts else ():
            name, middle = start.removesuffix("-start"), after(halves, (start, *arguments), facts)
            expected = None if middle is None else after(halves, (f"{name}-end", *arguments), middle)
            assert after(whole, (name, *arguments), facts) == expected, seed
            facts, performed = facts if expected is None else expected, performed + (expected is not None)
    assert performed > 200
