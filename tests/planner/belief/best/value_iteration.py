"""Best values by listing every weighted belief, and the value of one plan by running it state by state."""

from fractions import Fraction
from math import inf

from planner.plan.machine import machine_of
from tests.worlds import holds, known_to_hold, states_before_start, weighted_results

SETTLED = 1e-11


class TooLarge(Exception):
    pass


def outlook(task, action, belief):
    """The mean cost, and each belief that can follow with its chance. A belief is a set of (state, chance)."""
    views, mean = {}, 0
    for state, weight in belief:
        for chance, cost, after, seen in weighted_results(action, state):
            share = weight * Fraction(chance).limit_denominator(10**6)
            view = views.setdefault(after if task.fully_observable else seen, {})
            view[after] = view.get(after, 0) + share
            mean += float(share) * cost
    totals = [(sum(view.values()), view) for view in views.values()]
    return mean, [(float(total), frozenset((s, w / total) for s, w in view.items())) for total, view in totals]


def before_start(task):
    states = states_before_start(task)
    return frozenset((state, Fraction(1, len(states))) for state in states)


def explored(task, most):
    """The first beliefs, and for each belief its options, or None at the goal."""
    _, first = outlook(task, task.start, before_start(task))
    graph, todo = {}, [belief for _, belief in first]
    numbers = {belief: number for number, belief in enumerate(todo)}

    def numbered(branches):
        for _, after in branches:
            if after not in numbers:
                numbers[after] = len(todo)
                todo.append(after)
        return [(chance, numbers[after]) for chance, after in branches]

    for number, belief in enumerate(todo):
        if len(todo) > most:
            raise TooLarge
        states = [state for state, _ in belief]
        allowed = (action for action in task.actions if known_to_hold(action.precondition, states))
        options = ((cost, numbered(branches)) for cost, branches in (outlook(task, a, belief) for a in allowed))
        graph[number] = None if known_to_hold(task.goal, states) else list(options)
    return numbered(first), graph


def mean(branches, values):
    return sum(chance * values[after] for chance, after in branches)


def iterated(values, backup):
    for _ in range(20_000):
        before = dict(values)
        for each in reversed(values):
            values[each] = backup(each, values)
        if all(values[each] == before[each] or abs(values[each] - before[each]) < SETTLED for each in values):
            return values
    raise TooLarge


def best_value(task, most=150):
    """The greatest chance, and the least mean cost with it, where plans may loop and give up."""
    first, graph = explored(task, most)

    def likeliest(belief, chances):
        return 1.0 if graph[belief] is None else max((mean(b, chances) for _, b in graph[belief]), default=0.0)

    def cheapest(belief, costs):
        if graph[belief] is None or not chances[belief]:
            return 0.0
        return min(cost + mean(b, costs) for cost, b in graph[belief] if mean(b, chances) > chances[belief] - 1e-8)

    chances = iterated(dict.fromkeys(graph, 0.0), likeliest)
    # From above, since from below a free cycle that never reaches the goal would look best.
    costs = iterated(dict.fromkeys(graph, 1e5), cheapest)
    return mean(first, chances), mean(first, costs)


def least_sure_cost(task, most=150):
    """What sure plans without loops can come arbitrarily near to. Infinite if there is none."""
    first, graph = explored(task, most)

    def cheapest(belief, costs):
        return 0.0 if graph[belief] is None else min((c + mean(b, costs) for c, b in graph[belief]), default=inf)

    return mean(first, iterated(dict.fromkeys(graph, inf), cheapest))


def value_of(plan, task):
    """The plan's chance and mean cost."""
    machine = machine_of(plan)
    literals = {task.text(literal): literal for literal in range(2 * len(task.atoms))}

    def moves(place, state):
        step, exits = machine[place].step, machine[place].exits
        if step.kind in ("start", "action"):
            action = task.start if step.kind == "start" else task.action(step.action)
            results = weighted_results(action, state)
            return [(float(p), cost * (step.kind == "action"), (exits[0], after)) for p, cost, after, _ in results]
        if machine[place].tests:
            rules = zip(step.rules, exits, strict=True)
            exits = [to for rule, to in rules if all(holds(literals[test], state) for test in rule.tests)]
        return [(1.0, 0.0, (to, state)) for to in exits[:1]]

    first = [(float(weight), (0, state)) for state, weight in before_start(task)]
    graph, todo = {}, [run for _, run in first]
    for run in todo:
        if run not in graph:
            graph[run] = moves(*run)
            todo += [after for _, _, after in graph[run]]

    def chance(run, values):
        return float(machine[run[0]].step.kind == "goal") + sum(p * values[after] for p, _, after in graph[run])

    def cost(run, values):
        return sum(p * (paid + values[after]) for p, paid, after in graph[run])

    return tuple(mean(first, iterated(dict.fromkeys(graph, 0.0), backup)) for backup in (chance, cost))
