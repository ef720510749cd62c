"""Random edits of a plan, and a brute-force judge of what they make."""

from planner.editing.edits import Delete, GiveUp, Insert, Move, Rejoin, Replace, Shift
from planner.editing.flows import Arrow
from planner.plan.machine import machine_of
from planner.plan.plan import Plan
from planner.task.conditions import all_of
from planner.task.literals import read_literal
from tests.planner.execution.drafts import valid_by_definition
from tests.worlds import holds, initial_beliefs, known_to_hold, results


def arrows_of(plan):
    steps = (step for step in plan.steps if step.kind in ("start", "action", "decision"))
    return [Arrow(step.id, branch) for step in steps for branch in [rule.branch for rule in step.rules] or [""]]


def random_edit(plan, task, rng):
    arrow, step, call = rng.choice(arrows_of(plan)), rng.choice(plan.steps).id, rng.choice(task.actions).call
    edits = [Delete(step), Replace(step, call), Move(step, arrow), Shift(step, rng.random() < 0.5), Rejoin(arrow, step)]
    return rng.choice([*edits * 2, *[Insert(arrow, call)] * 5, GiveUp(arrow)])


def is_valid(plan, task):
    if plan.loops or len(plan.steps) > 12:
        return _loops_work(plan, task)
    steps = {step.id: step for step in plan.steps if step.kind != "goal"}
    order = tuple(pair for pair in plan.order if pair[1] in steps)
    return valid_by_definition(Plan(plan.status, tuple(steps.values()), order, ()), task)


def _loops_work(plan, task):
    """No step fails, and an end can be reached from every step, belief and world."""
    states, edges = machine_of(plan), {}
    todo = [(0, belief, world) for belief in initial_beliefs(task) for world in belief]
    while todo:
        if (place := todo.pop()) in edges:
            continue
        number, belief, world = place
        step, exits = states[number].step, states[number].exits
        edges[place] = [(following, belief, world) for following in exits]
        if step.kind == "goal" and not known_to_hold(task.goal, belief):
            return False
        if step.kind == "action":
            action = task.action(step.action)
            if not known_to_hold(action.precondition, belief):
                return False
            every = [result for state in belief for result in results(action, state)]
            edges[place] = [
                (exits[0], frozenset({after} if task.fully_observable else {a for a, s in every if s == seen}), after)
                for after, seen in results(action, world)
            ]
        elif states[number].tests:
            tests = [all_of(read_literal(text, task) for text in rule.tests) for rule in step.rules]
            edges[place] = [to for to, test in zip(edges[place], tests, strict=True) if holds(test, world)]
            if not edges[place] or any(len({holds(test, state) for state in belief}) > 1 for test in tests):
                return False
        todo += edges[place]
    stuck = {place for place, following in edges.items() if following}
    while free := {place for place in stuck if not stuck.issuperset(edges[place])}:
        stuck -= free
    return not stuck
