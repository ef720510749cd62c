"""Choices for a plan without loops, where the best choices would go round a cycle.

Often no such plan is best, since one more try would always be a little better. This finds a good one in which the agent
never holds the same states possible twice. Each vertex keeps its best plan so far, and what that plan passes through.
"""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from planner.belief.best.effort import Effort, Pausing
from planner.belief.best.policies.graph import Option, Vertex
from planner.belief.best.values import better

_MOST_SWEEPS = 50


class _Version(NamedTuple):
    vertex: Vertex
    """A copy that never changes, and whose choice leads to other such copies."""
    passes: int


def without_repeats(root: Vertex, vertices: Sequence[Vertex], effort: Effort) -> Pausing[Vertex]:
    """The root of an acyclic copy of the graph, with its choices made. The vertices should have their best values."""
    numbers: dict[Hashable, int] = {}
    ends: dict[Vertex, _Version] = {}
    best: dict[Vertex, _Version] = {}

    def end(vertex: Vertex) -> _Version:
        if vertex not in ends:
            ends[vertex] = _Version(Vertex(vertex.situation, vertex.stop, vertex.exit), 0)
        return ends[vertex]

    order = sorted((vertex for vertex in vertices if vertex.options), key=lambda v: (v.value.risk, v.value.cost))
    stale = set(order)
    for _ in range(_MOST_SWEEPS):
        for vertex in (vertex for vertex in order if vertex in stale):
            stale.remove(vertex)
            known, factors = vertex.situation
            states = (known, *(tuple(factor.worlds) for factor in factors))
            own = 0 if vertex is root else 1 << numbers.setdefault(states, len(numbers))
            for operation, cost, edges in vertex.options:
                passes, copies = own if operation else 0, []
                for share, after in edges:
                    version = best.get(after)
                    if version is None or (operation and version.passes & own):
                        version = end(after)
                    passes |= version.passes
                    copies.append((share, version.vertex))
                option = Option(operation, cost, tuple(copies))
                if better(value := option.value(), (best.get(vertex) or end(vertex)).vertex.value):
                    copy = Vertex(vertex.situation)
                    copy.choice, copy.value = option, value
                    best[vertex] = _Version(copy, passes)
                    stale.update(vertex.parents)
            if effort.tires(8 + 5 * len(vertex.options)):
                yield
        if not stale:
            break
    return (best.get(root) or end(root)).vertex


def drop_unsure(vertices: Sequence[Vertex], effort: Effort) -> Pausing[None]:
    """Takes the options from each vertex from which no plan without loops is sure to reach a stop without risk."""
    sure = [vertex for vertex in vertices if not vertex.stop.risk]
    found = set(sure)
    for vertex in sure:
        for parent in vertex.parents:
            if parent not in found and any(all(after in found for _, after in each.edges) for each in parent.options):
                found.add(parent)
                sure.append(parent)
        if effort.tires(1 + len(vertex.parents)):
            yield
    for vertex in vertices:
        if vertex not in found:
            vertex.options, vertex.choice = [], None
