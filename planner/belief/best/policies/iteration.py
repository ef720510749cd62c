"""Policy iteration (Howard, 1960), with values compared by chance and then by cost.

The choices always lead to a stop in the end, and a choice changes only for a strictly better one. That never closes a
cycle without a way out, so neither traps nor free actions need a treatment of their own.
"""

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush

from planner.belief.best.effort import Effort, Pausing
from planner.belief.best.policies.graph import Vertex, components
from planner.belief.best.values import ROUNDING, Value, better

_SWEEPS = 3
"""Between exact evaluations. Sweeps are cheaper, but take for ever to go round a cycle that is seldom left."""
_MOST_ROUNDS = 1000
"""Only rounding could keep the choices changing for so long."""


def solve(vertices: Sequence[Vertex], effort: Effort) -> Pausing[bool]:
    """Makes the best choice at each, and says whether they settled. Sweeps go from the last to the first."""
    for _ in range(_MOST_ROUNDS):
        yield from evaluate(vertices, effort)
        for sweep in range(_SWEEPS):
            if not (yield from improve(reversed(vertices), effort)):
                if not sweep:
                    return True
                break
    return False


def improve(vertices: Iterable[Vertex], effort: Effort) -> Pausing[bool]:
    """One sweep. Says whether any choice changed."""
    changed = False
    for vertex in vertices:
        if not vertex.stale:
            continue
        vertex.stale = False
        chosen = vertex.choice
        best = chosen.value() if chosen else vertex.stop
        if chosen and better(vertex.stop, best):
            best, vertex.choice = vertex.stop, None
        for option in vertex.options:
            if option is not chosen:
                value = option.value()
                if (value.cost < best.cost or value.risk <= best.risk * (1 + ROUNDING)) and better(value, best):
                    best, vertex.choice = value, option
        changed |= vertex.choice is not chosen
        vertex.set_value(best)
        if effort.tires(2 + 2 * len(vertex.options)):
            yield
    return changed


def evaluate(roots: Iterable[Vertex], effort: Effort) -> Pausing[None]:
    """The exact values of the choices. Where they would go round for ever, the agent stops instead."""
    for component in components(roots, Vertex.following):
        vertex = component[0]
        if vertex.choice is None:
            vertex.set_value(vertex.stop)
        elif len(component) == 1 and vertex not in vertex.following():
            vertex.set_value(vertex.choice.value())
        else:
            yield from _eliminate(component, effort)
        if effort.tires(5):
            yield


def _eliminate(component: list[Vertex], effort: Effort) -> Pausing[None]:
    """Gaussian elimination, sparsest first and without subtraction (Grassmann, Taksar and Heyman, 1985)."""
    numbers = {vertex: number for number, vertex in enumerate(component)}
    rows: list[dict[int, float]] = [{} for _ in component]
    users: list[set[int]] = [set() for _ in component]
    # Of the edges that leave the component: their chance, risk and cost, and last how likely they are to be taken.
    sums: list[list[float]] = []
    for number, vertex in enumerate(component):
        assert vertex.choice
        sums.append(total := [0.0, 0.0, vertex.choice.cost, 0.0])
        for share, after in vertex.choice.edges:
            if (other := numbers.get(after)) is None:
                total[:] = [own + share * more for own, more in zip(total, (*after.value, 1.0), strict=True)]
            elif other != number:
                rows[number][other] = rows[number].get(other, 0.0) + share
                users[other].add(number)
        if effort.tires(8):
            yield
    if not any(total[3] for total in sums):
        for vertex in component:
            vertex.choice, vertex.stale = None, True
            vertex.set_value(vertex.stop)
        return
    queue = [(len(rows[number]) * len(users[number]), number) for number in range(len(component))]
    heapify(queue)
    order = []
    while queue:
        rank, number = heappop(queue)
        row = rows[number]
        if (fill := len(row) * len(users[number])) > rank:
            heappush(queue, (fill, number))
            continue
        order.append(number)
        leaving = sums[number][3] + sum(row.values())
        sums[number] = [part / leaving for part in sums[number]]
        for other in row:
            row[other] /= leaving
            users[other].remove(number)
        for user in users[number]:
            share = rows[user].pop(number)
            sums[user] = [own + share * more for own, more in zip(sums[user], sums[number], strict=True)]
            for other, onward in row.items():
                if other != user:
                    rows[user][other] = rows[user].get(other, 0.0) + share * onward
                    users[other].add(user)
        if effort.tires(8 + 2 * len(users[number]) + fill // 3):
            yield
    for number in reversed(order):
        chance, risk, cost, _ = sums[number]
        for other, share in rows[number].items():
            after_value = component[other].value
            chance += share * after_value.chance
            risk += share * after_value.risk
            cost += share * after_value.cost
        component[number].set_value(Value(chance, risk, cost))
        if effort.tires(3 + len(rows[number]) // 2):
            yield
