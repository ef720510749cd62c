"""Turns a controller into the nodes of a plan."""

from planner.belief.cyclic.graph import Vertex, reachable
from planner.belief.worlds.world import Choice, Node, World

# A draft is for looking at while the search goes on. A larger one would take long to publish, and be unreadable.
_MOST_DRAFTED = 200


def nodes_of(root: Vertex) -> Node:
    """Of a complete controller."""
    for vertex in reachable(root):
        vertex.choices = tuple(Choice(edge.test, edge.target) for edge in vertex.edges if edge.target)
    return root


def draft_of(root: Vertex, world: World) -> Node:
    """The part nearest the start. Each branch that leaves it, or that has no plan yet, ends in an empty node."""
    nodes = {vertex: Node(vertex.operation, (), 0) for vertex in reachable(root)[:_MOST_DRAFTED]}
    for vertex, node in nodes.items():
        targets = (nodes.get(edge.target) if edge.target else None for edge in vertex.edges)
        node.choices = tuple(
            Choice(edge.test, target or Node(world.wait, (), 0))
            for edge, target in zip(vertex.edges, targets, strict=True)
        )
    return nodes[root]
