"""Weakest preconditions of vertices, for an agent that must look: each is a set of states."""

from planner.belief.cyclic.graph import Edge, Vertex
from planner.belief.worlds.hidden import HiddenWorld, states_of
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Belief, Choice


class BeliefRegression:
    def __init__(self, world: HiddenWorld) -> None:
        self._world = world

    def vertex(self, belief: Belief, operation: Operation) -> Vertex:
        world = self._world
        branches = () if operation is world.goal else world.all_branches(belief, operation)
        anything = world.giving_up(0)
        node = world.node(belief, operation, [Choice(branch.test, anything) for branch in branches])
        vertex = Vertex(operation, (), node.need, node.states, witness=belief, hope=node.states)
        kept = ~(world.moves.of(operation, belief.known).written | world.unsure)
        vertex.edges = [Edge(vertex, test, after, kept) for test, after in branches]
        return vertex

    def tighten(self, edge: Edge, target: Vertex) -> bool:
        world, source = self._world, edge.source
        if source.witness.views:
            return False
        move = world.moves.of(source.operation, source.witness.known)
        before = source.need, source.states
        # After an observation that is made in some states only, the vertex serves no more than its witness.
        if not move.glimpsed:
            source.states = states_of(source) & move.leading_only_to(world.sets.cube(edge.test).imp(states_of(target)))
            source.need |= target.need & edge.kept | world.sets.known(source.states) & source.witness.known
        return (source.need, source.states) != before

    def hope(self, edge: Edge, target: Vertex) -> None:
        world, source = self._world, edge.source
        assert target.hope is not None
        wanted = world.sets.cube(edge.test) & target.hope
        hope = world.preimage(source.witness, source.operation, wanted)
        source.hope = states_of(source.witness if source.witness.views else source) & hope

    def offers_hope(self, belief: Belief, vertex: Vertex) -> bool:
        assert vertex.hope is not None
        return belief == vertex.witness or (states_of(belief) & vertex.hope).satisfiable()
