"""Plans written by hand, or at random, for the verifier to judge."""

import random
from dataclasses import replace
from functools import cache
from itertools import pairwise

from planner.plan.order import Order
from planner.plan.plan import Link, Plan, Rule, Step
from planner.task.conditions import all_of, conjuncts
from planner.task.literals import read_literal
from tests.worlds import holds, initial_beliefs, known_to_hold, successors


def act(name, call, *cases):
    return Step(name, "action", tuple(call.split()), cases or ({},))


def decide(name, rules, *cases):
    return Step(name, "decision", when=cases or ({},), rules=tuple(Rule(tuple(t), branch) for t, branch in rules))


def draft(task, steps, order=None, status="solved"):
    """The steps are in a chain unless `order` is given. Links play no part in execution, so all come from the start."""
    names = [step.id for step in steps]
    order = list(pairwise(names)) if order is None else order
    links = [
        Link("0", step.id, task.text(part))
        for step in steps
        if step.action and task.action(step.action)
        for part in conjuncts(task.action(step.action).precondition)
    ]
    return Plan(status, (Step("0", "start"), *steps), (*(("0", name) for name in names), *order), tuple(links))


def random_plan(task, seed):
    """A plan that is nearly right, and a task whose goal it nearly reaches. About half are valid."""
    rng, steps = random.Random(seed), []

    def grow(beliefs, cases, length):
        for _ in range(length):
            usable = [a for a in task.actions if all(known_to_hold(a.precondition, belief) for belief in beliefs)]
            if not (choices := usable if rng.random() < 0.95 else task.actions):
                break
            action = rng.choice(choices)
            steps.append(Step(str(len(steps) + 1), "action", action.call, cases))
            beliefs = list(dict.fromkeys(after for belief in beliefs for after in successors(task, action, belief)))
        return beliefs

    def branch(beliefs, cases, depth):
        beliefs = grow(beliefs, cases, rng.randint(0, 2) if depth < 2 else rng.randint(1, 3))
        atoms = range(len(task.atoms))
        known = [a for a in atoms if all(len({a in state for state in belief}) == 1 for belief in beliefs)]
        telling = [a for a in known if len({a in min(belief, key=sorted) for belief in beliefs}) > 1]
        if not (depth and atoms) or rng.random() < (0.1 if telling else 0.7):
            return beliefs
        atom = rng.choice(telling or known or atoms) if rng.random() < 0.9 else rng.choice(atoms)
        tests = [[2 * atom], [2 * atom + 1] if rng.random() < 0.8 else []]
        if rng.random() < 0.2:
            tests[0].append(2 * rng.choice(known or atoms) + rng.randrange(2))
            tests[1] = []
        name, after = str(len(steps) + 1), []
        rules = tuple(Rule(tuple(map(task.text, test)), f"b{n}") for n, test in enumerate(tests))
        steps.append(Step(name, "decision", when=cases, rules=rules, take_all=rng.random() < 0.05))
        for rule, test in zip(rules, tests, strict=True):
            taking = [belief for belief in beliefs if known_to_hold(all_of(test), belief)]
            case = (cases[0] if len(cases) == 1 and rng.random() < 0.5 else {}) | {name: rule.branch}
            if rng.random() < 0.08:
                steps.append(Step(str(len(steps) + 1), "failure", when=(case,)))
            else:
                after += branch(taking, (case,), depth - 1)
        return grow(after, tuple({name: rule.branch} for rule in rules), rng.randint(0, 1))

    ends = branch(initial_beliefs(task), ({},), 2)
    reached = [n for n in range(2 * len(task.atoms)) if all(known_to_hold(n, belief) for belief in ends)]
    task = replace(task, goal=all_of(rng.sample(reached, min(2, len(reached)))) if rng.random() < 0.9 else task.goal)
    names, tightness = [step.id for step in steps], rng.choice([1, 1, 0.7, 0.3])
    order = [(a, b) for n, a in enumerate(names) for b in names[n + 1 :] if rng.random() < tightness]
    order += [(name, step.id) for step in steps for case in step.when for name in case]
    return draft(task, steps, order, "partial"), task


def valid_by_definition(plan, task):
    """Tries every order, outcome and matching rule."""
    order = Order(plan)

    @cache
    def works(done, belief, taken, gave_up):
        todo = [step for step in plan.steps if step.id not in done]
        if not todo:
            return gave_up or known_to_hold(task.goal, belief)
        ready = [step for step in todo if not any(order.before(other.id, step.id) for other in todo)]
        return all(step_works(step, done | {step.id}, belief, taken, gave_up) for step in ready)

    def step_works(step, done, belief, taken, gave_up):
        if step.kind == "start" or not any(taken.issuperset(case.items()) for case in step.when):
            return works(done, belief, taken, gave_up)
        if step.kind == "action":
            action = task.action(step.action)
            afterwards = (works(done, after, taken, gave_up) for after in successors(task, action, belief))
            return known_to_hold(action.precondition, belief) and all(afterwards)
        if step.kind == "failure" or step.take_all:
            every = {(step.id, rule.branch) for rule in step.rules}
            return works(done, belief, taken | every, gave_up or step.kind == "failure")
        tests = [all_of(read_literal(text, task) for text in rule.tests) for rule in step.rules]
        answers = [{holds(test, state) for state in belief} for test in tests]
        matching = [rule for rule, answer in zip(step.rules, answers, strict=True) if answer == {True}]
        followed = (works(done, belief, taken | {(step.id, rule.branch)}, gave_up) for rule in matching)
        return {True, False} not in answers and bool(matching) and all(followed)

    return all(works(frozenset(), belief, frozenset(), False) for belief in initial_beliefs(task))
