"""A controller under construction: a graph of vertices, some of whose edges are still open.

After PR2 (Muise, McIlraith and Beck 2024). Two invariants hold between calls:
- every state that fits a vertex leads, along each closed edge, to one that fits the edge's target;
- every vertex has a way out, and following the ways out leads to the goal.
So once no open edge is in reach of the start, the controller is strong cyclic. Closing an edge tightens its source,
and that spreads backwards, round cycles too, to a fixed point. An edge whose belief no longer fits opens again.
"""

from collections.abc import Iterator, Sequence
from math import inf

from planner.belief.cyclic.context import Context
from planner.belief.cyclic.graph import Edge, Vertex, reachable
from planner.belief.cyclic.regression import Regression
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.solved import Watchlist
from planner.belief.worlds.world import Belief


class Controller:
    def __init__(self, context: Context, regression: Regression) -> None:
        self._context, self._regression = context, regression
        world = self._world = context.world
        self.root = regression.vertex(world.before_start, world.start)
        self.vertices = Watchlist[Vertex](world)
        self.open = self.root.edges[::-1]
        """The last is to be closed first. Some may have been closed or cut off since."""
        self._made_for: dict[Belief, Vertex] = {}
        self._goals: dict[object, Vertex] = {}
        self._unchecked: list[Edge] = []

    def next_open(self) -> Edge | None:
        """None if the controller is complete."""
        while True:
            while self.open:
                edge = self.open.pop()
                if edge.target is None and (edge.source.entries or edge.source is self.root):
                    return edge
            self.open = [edge for vertex in reachable(self.root) for edge in vertex.edges if edge.target is None]
            if not self.open:
                return None

    def find(self, belief: Belief, nearer_than: float = inf) -> Vertex | None:
        """A vertex that the belief can join: its own if it has one, or else the nearest to the goal."""
        world = self._world
        if world.allows(belief, world.goal):
            goal = self._regression.vertex(belief, world.goal)
            return self._goals.setdefault((goal.need, goal.states), goal)
        own = self._made_for.get(belief)
        if own and not own.removed and own.distance < nearer_than:
            return own
        for vertex in sorted(self.vertices.candidates(belief.known), key=lambda vertex: vertex.distance):
            if vertex.distance >= nearer_than:
                break
            if world.fits(belief, vertex) and self._regression.offers_hope(belief, vertex):
                return vertex
        return None

    def close(self, edge: Edge, path: Sequence[tuple[Belief, Operation]], end: Belief) -> Iterator[None]:
        """Leads the edge along the path to the vertex that `end` can join. It pauses wherever it yields."""
        target = self.find(end)
        assert target
        distances = range(target.distance + len(path), target.distance, -1)
        self._attach(edge, self._chain(path, distances, end, target))
        while self._unchecked:
            self._check(self._unchecked.pop())
            yield

    def remove(self, vertex: Vertex) -> None:
        """With every vertex whose way out leads through it. The edges into them open again."""
        todo = [vertex]
        while todo:
            vertex = todo.pop()
            vertex.removed = True
            self.vertices.remove(vertex)
            for edge in vertex.edges:
                self._detach(edge)
            for edge in list(vertex.entries):
                self._detach(edge)
                if edge is edge.source.way_out:
                    todo.append(edge.source)
                else:
                    self.open.append(edge)

    def _chain(
        self, path: Sequence[tuple[Belief, Operation]], distances: Sequence[int], end: Belief, target: Vertex
    ) -> Vertex:
        """Makes a vertex for each step of the path, and returns the first."""
        opened: list[Edge] = []
        for (belief, operation), distance in zip(reversed(path), reversed(distances), strict=True):
            vertex = self._made_for[belief] = self._regression.vertex(belief, operation)
            way_out = vertex.way_out = next(edge for edge in vertex.edges if edge.belief == end)
            way_out.target, target.entries[way_out], vertex.distance = target, None, distance
            self._regression.tighten(way_out, target)
            self._regression.hope(way_out, target)
            self.vertices.add(vertex)
            opened += (edge for edge in vertex.edges if edge is not way_out)
            end, target = belief, vertex
        # The branches nearest the goal go first, so that the others join vertices that have stopped tightening.
        self.open += reversed(opened)
        return target

    def _attach(self, edge: Edge, target: Vertex) -> None:
        edge.target, target.entries[edge] = target, None
        self._unchecked.append(edge)

    def _detach(self, edge: Edge) -> None:
        if edge.target:
            del edge.target.entries[edge]
            edge.target = None

    def _check(self, edge: Edge) -> None:
        """The edge is new, or its target has tightened."""
        if (target := edge.target) is None:
            return
        if edge.belief == target.witness or self._world.fits(edge.belief, target):
            if self._regression.tighten(edge, target):
                self._unchecked += edge.source.entries
            return
        self._detach(edge)
        if edge is not edge.source.way_out:
            self.open.append(edge)
        elif edge.source.entries and (copy := self._copy(edge.belief, target, edge.source.distance)):
            self._attach(edge, copy)
        else:
            self.remove(edge.source)

    def _copy(self, belief: Belief, vertex: Vertex, distance: int) -> Vertex | None:
        """The belief no longer fits the vertex, but its way out still works. Repeats that until it can rejoin."""
        path, distances = [], []
        while (target := self.find(belief, distance)) is None:
            way_out, operation = vertex.way_out, vertex.operation
            if not (way_out and way_out.target and self._world.allows(belief, operation)):
                return None
            afters = (after for _, after in self._context.branches(belief, operation))
            if (after := next((each for each in afters if each.known & way_out.test == way_out.test), None)) is None:
                return None
            path.append((belief, operation))
            distances.append(distance := vertex.distance)
            belief, vertex = after, way_out.target
        return self._chain(path, distances, belief, target)
