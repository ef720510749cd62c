"""What a task means, state by state: slow, but plain enough to judge the symbolic code by."""

from itertools import product
from math import prod

from planner.language.model import EffectKind
from planner.task.conditions import AllOf, AnyOf, Know, Outcome


def holds(condition, state, belief=(), outcomes=()):
    if isinstance(condition, AllOf | AnyOf):
        join = all if isinstance(condition, AllOf) else any
        return join(holds(part, state, belief, outcomes) for part in condition.parts)
    if isinstance(condition, Know):
        return len({condition.atom in other for other in belief}) == 1
    if isinstance(condition, Outcome):
        return outcomes[condition.source] == condition.outcome
    return (condition >> 1 in state) != condition & 1


def known_to_hold(condition, belief):
    return all(holds(condition, state, belief) for state in belief)


def combinations_of(action):
    return product(*(range(len(source.outcomes)) for source in action.sources))


def results(action, state):
    """For each combination of outcomes, the next state and what the agent sees."""
    for outcomes in combinations_of(action):
        fired = [effect for effect in action.effects if holds(effect.condition, state, (), outcomes)]
        added, deleted, seen = ({effect.atom for effect in fired if effect.kind is kind} for kind in EffectKind)
        after = frozenset(state - deleted | added)
        yield after, frozenset((atom, atom in after) for atom in seen)


def chance_of(action, outcomes):
    return prod(source.weights[outcome] for source, outcome in zip(action.sources, outcomes, strict=True))


def cost_of(action, state, outcomes):
    return action.cost + sum(extra for condition, extra in action.extra_costs if holds(condition, state, (), outcomes))


def weighted_results(action, state):
    """As `results`, with the chance and the cost first: (chance, cost, next state, what the agent sees)."""
    for outcomes, (after, seen) in zip(combinations_of(action), results(action, state), strict=True):
        yield chance_of(action, outcomes), cost_of(action, state, outcomes), after, seen


def successors(task, action, belief):
    """The beliefs that the agent may hold after the action."""
    split = {}
    for state in sorted(belief, key=sorted):
        for after, seen in results(action, state):
            split.setdefault(after if task.fully_observable else seen, set()).add(after)
    return [frozenset(part) for part in split.values()]


def states_before_start(task):
    """They are equally likely."""

    def allowed(state):
        counts = ((sum(holds(literal, state) for literal in c.literals), c.exactly_one) for c in task.constraints)
        return all(count == 1 if exactly_one else count > 0 for count, exactly_one in counts)

    choices = product(*([(), (atom,)] for atom in task.constrained))
    return list(filter(allowed, (task.facts.union(*true) for true in choices)))


def initial_beliefs(task):
    return successors(task, task.start, states_before_start(task))


def initial_chances(task):
    """The chance of each initial state."""
    before, chances = states_before_start(task), {}
    for state in before:
        for chance, _, after, _ in weighted_results(task.start, state):
            chances[after] = chances.get(after, 0) + chance / len(before)
    return chances
