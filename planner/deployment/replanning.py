"""Plans again, from what an executor now believes (the paper's 7.4).

The belief becomes the initial conditions of a new problem, which is grounded anew: a surprise can make actions possible
that were out of reach. What is still in doubt is written as `oneof` and `or` constraints with just the belief's states.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from time import perf_counter

from oxidd.bdd import BDDFunction

from planner.deployment.tracking import Tracker
from planner.engine import Options
from planner.errors import InputError, LimitReached
from planner.execution.states import States, value_bits
from planner.language.model import Constraint, Problem
from planner.plan.plan import Plan
from planner.solving.limits import time_message
from planner.solving.search import Search
from planner.task.grounding import ground
from planner.task.task import Task


def plan_from(tracker: Tracker, allow_failure: bool, time_limit: float) -> tuple[Plan | None, Task, str]:
    """The plan if one is found, its task, and how the search ended."""
    options = Options(loops=True, allow_failure=allow_failure, time_limit=time_limit)
    deadline = perf_counter() + time_limit

    def left() -> float:
        if (seconds := deadline - perf_counter()) <= 0:
            raise LimitReached(time_message(options))
        return seconds

    try:
        task = ground(problem_now(tracker, left), observability=tracker.task.observability)
        result = Search(task, replace(options, time_limit=left())).run()
    except (LimitReached, InputError) as obstacle:
        return None, tracker.task, f"No plan found: {obstacle}."
    return result.plan, task, " ".join([result.message, *(reason.text for reason in result.reasons)])


def problem_now(tracker: Tracker, tick: Callable[[], object]) -> Problem:
    states, problem, atoms = tracker.states, tracker.task.problem, tracker.task.atoms
    parts = set(problem.parts)
    real = value_bits(number for number, atom in enumerate(atoms) if atom not in parts)
    belief = states.forget(tracker.belief, value_bits(range(len(atoms))) & ~real)
    true, doubtful = states.possibly_true(belief, real)
    belief = states.forget(belief, real & ~value_bits(bit >> 1 for bit in doubtful))
    constraints = []
    for literals, exactly_one in _constraints(states, belief, sorted(doubtful)):
        tick()
        constraints.append(Constraint(tuple((atoms[n >> 1], not n & 1) for n in literals), exactly_one))
    return replace(
        problem,
        facts=(*(atom for atom, value in tracker.fixed.items() if value), *(atoms[bit >> 1] for bit in true)),
        unknown=tuple(atoms[bit >> 1] for bit in sorted(doubtful)),
        constraints=tuple(constraints),
        sources=(),
        effects=(),
        parts=(),
    )


def _constraints(states: States, belief: BDDFunction, bits: list[int]) -> Iterator[tuple[list[int], bool]]:
    """Each rules out a state that the belief lacks, and as many others as it can.

    States with few true atoms come first, so that a `oneof` is found whole and not as one clause for each pair.
    """
    allowed = states.true
    while (wrong := allowed & ~belief).satisfiable():
        clause = []
        for bit in bits:
            clause.append(bit if (wrong & ~states.bit(bit)).satisfiable() else bit ^ 1)
            wrong &= states.holds(clause[-1] ^ 1)
        clause = _shortest(states, belief, sorted(clause, key=lambda literal: not literal & 1))
        none, one = states.none_and_one(states.bottom_up(clause))
        exactly_one = belief.imp(one).valid()
        allowed &= one if exactly_one else ~none
        yield sorted(clause), exactly_one


def _shortest(states: States, belief: BDDFunction, clause: list[int]) -> list[int]:
    """Drops each literal in turn if the belief implies the clause without it."""
    breaking = [belief]
    for literal in reversed(clause):
        breaking.append(breaking[-1] & states.holds(literal ^ 1))
    kept, none = [], states.true
    for literal, later_false in zip(clause, reversed(breaking[:-1]), strict=True):
        if (later_false & none).satisfiable():
            kept.append(literal)
            none &= states.holds(literal ^ 1)
    return kept
