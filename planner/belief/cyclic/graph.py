"""The vertices and edges of a controller that is still being built."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from planner.belief.worlds.world import Belief, Node

if TYPE_CHECKING:
    from oxidd.bdd import BDDFunction


@dataclass(eq=False, slots=True, kw_only=True)
class Vertex(Node):
    """A node whose branches need not all have a plan yet. Its `need` and `states` tighten as they get one."""

    witness: Belief
    """The belief that it was made for. That one always fits."""
    edges: list["Edge"] = field(default_factory=list)
    entries: dict["Edge", None] = field(default_factory=dict)
    way_out: "Edge | None" = None
    """The edge that it hopes for. Only the goal has none."""
    distance: int = 0
    """Falls along every way out, so following those leads to the goal."""
    hope: "BDDFunction | None" = None
    """Where the agent must look: the states in which the ways out can be followed to the goal."""
    removed: bool = False


@dataclass(eq=False, slots=True)
class Edge:
    source: Vertex
    test: int
    belief: Belief
    """What the source's witness leads to."""
    kept: int
    """The literals that the operation leaves alone on this branch."""
    target: Vertex | None = None


def reachable(root: Vertex) -> list[Vertex]:
    """Nearest first."""
    found, met = [root], {root}
    for vertex in found:
        for edge in vertex.edges:
            if edge.target and edge.target not in met:
                met.add(edge.target)
                found.append(edge.target)
    return found
