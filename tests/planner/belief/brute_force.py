"""Decides by listing every belief whether a task has a plan."""

from collections import Counter
from itertools import product

from planner.language.model import EffectKind
from planner.task.conditions import TRUE
from tests.worlds import holds, initial_beliefs, known_to_hold, results, successors


def glimpses(task):
    return any(e.kind is EffectKind.OBSERVE and e.condition is not TRUE for a in task.actions for e in a.effects)


def belief_graph(task):
    """For each reachable belief, the beliefs that each applicable action can lead to."""
    graph, todo = {}, initial_beliefs(task)
    while todo:
        if (belief := todo.pop()) not in graph:
            allowed = [action for action in task.actions if known_to_hold(action.precondition, belief)]
            graph[belief] = [successors(task, action, belief) for action in allowed]
            todo += (after for parts in graph[belief] for after in parts)
    return graph


def winning(task, graph, quantifier=all):
    won = {belief for belief in graph if known_to_hold(task.goal, belief)}
    while fresh := {
        belief
        for belief, options in graph.items()
        if belief not in won and any(quantifier(after in won for after in parts) for parts in options)
    }:
        won |= fresh
    return won


def has_policy(task, quantifier=all):
    """With `any`, whether the goal can be reached in at least one contingency."""
    won = winning(task, belief_graph(task), quantifier)
    return quantifier(belief in won for belief in initial_beliefs(task))


def has_plan(task):
    """Like `has_policy`, but the agent may only branch on a conjunction of literals whose value it knows."""
    atoms = range(len(task.atoms))
    choices = product(*([(), (2 * atom,), (2 * atom + 1,)] for atom in atoms))
    tests = [[literal for part in choice for literal in part] for choice in choices]

    def rules(beliefs):
        for test in tests if len(beliefs) > 1 else ():
            answers = {b: {all(holds(literal, state) for literal in test) for state in b} for b in beliefs}
            if all(len(answer) == 1 for answer in answers.values()):
                yield frozenset(belief for belief in beliefs if True in answers[belief])

    start = frozenset(initial_beliefs(task))
    acts, splits, todo = {}, {}, [start]
    while todo:
        if (beliefs := todo.pop()) not in acts:
            allowed = [a for a in task.actions if all(known_to_hold(a.precondition, belief) for belief in beliefs)]
            acts[beliefs] = {frozenset(x for b in beliefs for x in successors(task, a, b)) for a in allowed}
            splits[beliefs] = set(rules(beliefs)) - {frozenset(), beliefs}
            if frozenset().union(*splits[beliefs]) == beliefs:
                acts[beliefs] = set()  # Deciding first never hurts.
            todo += acts[beliefs] | splits[beliefs]
    won = {beliefs for beliefs in acts if all(known_to_hold(task.goal, belief) for belief in beliefs)}
    while fresh := {
        beliefs
        for beliefs in acts.keys() - won
        if acts[beliefs] & won or frozenset().union(*splits[beliefs] & won) == beliefs
    }:
        won |= fresh
    return start in won


def saved_states(task, plan):
    """The initial states in which a plan for a task without uncertain effects does not give up."""
    saved = set()
    for belief in initial_beliefs(task):
        for first in belief:
            state, taken = first, {}
            for step in plan.steps:
                if not any(case.items() <= taken.items() for case in step.when):
                    continue
                if step.kind == "action":
                    ((state, _),) = results(task.action(step.action), state)
                elif step.kind == "decision":
                    true = {task.text(2 * atom + (atom not in state)) for atom in range(len(task.atoms))}
                    taken[step.id] = next(rule.branch for rule in step.rules if true.issuperset(rule.tests))
                elif step.kind == "goal":
                    saved.add(first)
    return saved


def most_saved(task):
    """The largest number of initial states that any policy saves, in a task without uncertain effects."""

    def after(action, crowd):
        split = {}
        for state, count in crowd:
            ((result, seen),) = results(action, state)
            split.setdefault(seen, Counter())[result] += count
        return [frozenset(part.items()) for part in split.values()]

    starts = [frozenset((state, 1) for state in belief) for belief in initial_beliefs(task)]
    graph, best, todo = {}, {}, list(starts)
    while todo:
        if (crowd := todo.pop()) not in graph:
            belief = [state for state, _ in crowd]
            best[crowd] = sum(count for _, count in crowd) * known_to_hold(task.goal, belief)
            graph[crowd] = [after(a, crowd) for a in task.actions if known_to_hold(a.precondition, belief)]
            todo += (part for parts in graph[crowd] for part in parts)
    while better := {
        crowd: value
        for crowd, options in graph.items()
        if (value := max((sum(map(best.get, parts)) for parts in options), default=0)) > best[crowd]
    }:
        best |= better
    return sum(map(best.get, starts))
