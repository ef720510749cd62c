"""Checks, world by world, that a controller's loops can be left.

That a belief has a way out is not enough: cranking until the engine starts never ends if the battery is flat. So this
finds for each vertex the states from which some run of outcomes reaches the goal, a least fixed point, and then those
from which no run leads out of that set, a greatest one.
"""

from collections.abc import Callable, Generator

from oxidd.bdd import BDDFunction

from planner.belief.cyclic.graph import Vertex, reachable
from planner.belief.worlds.hidden import HiddenWorld, states_of

_Sets = dict[Vertex, BDDFunction]


def safe_states(world: HiddenWorld, root: Vertex) -> Generator[None, None, _Sets]:
    """For each vertex of a complete controller, the states for which the controller is a plan from there on."""
    sets, vertices = world.sets, reachable(root)
    served = {v: states_of(v.witness if v.witness.views or v is root else v) for v in vertices}

    def after(vertex: Vertex, found: _Sets) -> BDDFunction:
        """The states after the vertex's step that are in the set of the vertex to which they go."""
        states = sets.false
        for edge in reversed(vertex.edges):
            assert edge.target
            states = sets.cube(edge.test).ite(found[edge.target], states)
        return states

    def can_end(vertex: Vertex, found: _Sets) -> BDDFunction:
        return served[vertex] & world.preimage(vertex.witness, vertex.operation, after(vertex, found))

    def stays(vertex: Vertex, found: _Sets) -> BDDFunction:
        return found[vertex] & ~world.preimage(vertex.witness, vertex.operation, ~after(vertex, found))

    found = {vertex: sets.false if vertex.edges else served[vertex] for vertex in vertices}
    yield from _settle(found, can_end)
    yield from _settle(found, stays)
    return found


def _settle(found: _Sets, update: Callable[[Vertex, _Sets], BDDFunction]) -> Generator[None, None, None]:
    todo = dict.fromkeys(vertex for vertex in found if vertex.edges)
    while todo:
        vertex = todo.popitem()[0]
        if (states := update(vertex, found)) != found[vertex]:
            found[vertex] = states
            todo.update((edge.source, None) for edge in vertex.entries if edge.source in found)
        yield
