"""LAO* (Hansen and Zilberstein, 2001), for tasks whose plans can branch.

An unexpanded situation is worth its bound, so the best choices in the explored graph are worth at least as much as any
plan. Once they reach no unexpanded situation, they are the best plan.

Solving the graph costs far more than one expansion. So between solutions the search also expands what it is likely to
want next: the situations that can be reached with the least regret, which without branches is the order of A*.
"""

from heapq import heappop, heappush
from itertools import count

from planner.belief.best.effort import MILLISECOND, SECOND, Pausing
from planner.belief.best.model.factors import Situation, Unweighable
from planner.belief.best.model.process import Process
from planner.belief.best.policies.acyclic import drop_unsure, without_repeats
from planner.belief.best.policies.graph import Option, Vertex, loops, reached
from planner.belief.best.policies.iteration import improve, solve
from planner.belief.best.proving.bounds import Bounds
from planner.belief.best.proving.landmarks import Cuts
from planner.belief.best.proving.search import BoundedSearch, Obstacle
from planner.belief.best.values import FAILURE, SUCCESS, Value
from planner.belief.worlds.operations import Operation

_LEAST_BATCH = 2 * MILLISECOND
_BATCH_TO_SOLUTION = 2
"""Larger batches mean fewer solutions, and more situations expanded in vain."""
_PRICE_OF_RISK = 10_000
"""In cheapest actions. It only orders the expansions."""
_WIDENING = SECOND // 4


class LaoStar(BoundedSearch):
    def __init__(
        self, process: Process, bounds: Bounds, room: int, weight: float = 1.0, *, may_loop: bool, may_fail: bool
    ) -> None:
        super().__init__(process, bounds, room, weight)
        self._may_loop, self._may_fail = may_loop, may_fail
        self._root = Vertex(process.before_start)
        self._vertices: dict[Situation, Vertex] = {}
        self._expanded: list[Vertex] = []
        self._fringe: dict[Vertex, tuple[Cuts, Operation | None]] = {}
        """Each with its own landmarks, or else with those before the operation that led to it."""
        self._unknowns: set[Vertex] = set()
        """They stand, at their bounds, for what follows a step that cannot be weighed."""

    def run(self) -> Pausing[Vertex | None]:
        effort, root = self._effort, self._root
        yield from self._expand(root, [self._process.world.start], Cuts((), -1))
        while True:
            began = effort.spent
            if not self._may_loop and not self._may_fail:
                yield from drop_unsure([root, *self._vertices.values(), *self._unknowns], effort)
            if not (yield from solve(self._expanded, effort)):
                self._lose_proof()
            if self._exact:
                self.bound = root.value
            if root.value.risk and not self._may_fail:
                return None
            tips, unknown = yield from self._tips()
            if not tips and not unknown:
                break
            if not tips:
                self._do_without_unknowns()
            if len(self._vertices) > self._room:
                self.obstacle = Obstacle.ROOM
                return None
            yield from self._explore(tips, max(_LEAST_BATCH, _BATCH_TO_SOLUTION * (effort.spent - began)))
        if self._may_loop or (self._exact and not loops(root)):
            return root
        return (yield from self._without_loops())

    def _without_loops(self) -> Pausing[Vertex]:
        """The best plan loops, so those without are likely to need situations that it passed over."""
        self.obstacle = self.obstacle or Obstacle.NO_LOOPS
        yield from self._explore([], _WIDENING)
        for vertex in (*self._fringe, *self._unknowns):
            vertex.stop = FAILURE
        return (yield from without_repeats(self._root, self._expanded, self._effort))

    def _tips(self) -> Pausing[tuple[list[Vertex], bool]]:
        """The unexpanded vertices that the choices reach, and whether they reach an unknown."""
        tips, unknown = [], False
        for vertex in reached(self._root, Vertex.following):
            if vertex in self._fringe:
                tips.append(vertex)
            unknown |= vertex in self._unknowns
            if self._effort.tires(1):
                yield
        return tips, unknown

    def _do_without_unknowns(self) -> None:
        """The best plan may take a step that cannot be weighed. The search goes on for the best that takes none."""
        self._lose_proof()
        for vertex in self._unknowns:
            vertex.stop = FAILURE
            vertex.set_value(FAILURE)
        self._unknowns.clear()

    def _explore(self, tips: list[Vertex], budget: int) -> Pausing[None]:
        effort, fringe, tickets = self._effort, self._fringe, count()
        last, first_new = effort.spent + budget, len(self._expanded)
        for tip in tips:
            yield from self._estimate(tip)
            if tip in fringe and len(self._vertices) <= self._room:
                yield from self._expand(tip, self._process.applicable(tip.situation), fringe[tip][0])
        queue, seen = [(0.0, 0, self._root)], set()
        while queue and effort.spent < last and len(self._vertices) <= self._room:
            regret, _, vertex = heappop(queue)
            if vertex in seen:
                continue
            here = self._price(vertex.value)
            if vertex in fringe and fringe[vertex][1]:
                yield from self._estimate(vertex)
                heappush(queue, (regret + self._price(vertex.value) - here, -next(tickets), vertex))
                continue
            if vertex in fringe:
                yield from self._expand(vertex, self._process.applicable(vertex.situation), fringe[vertex][0])
            else:
                last += 4 * len(vertex.options)
            seen.add(vertex)
            for option in vertex.options:
                more = regret + max(self._price(option.value()) - here, 0.0)
                for _, after in option.edges:
                    if after not in seen and (after.options or after in fringe):
                        heappush(queue, (more, -next(tickets), after))
            if effort.tires(2 + 4 * len(vertex.options)):
                yield
        # Left at giving up, the new vertices would upset every choice that leads to them.
        yield from improve(reversed(self._expanded[first_new:]), effort)

    def _price(self, value: Value) -> float:
        return value.cost + value.risk * _PRICE_OF_RISK * self._process.unit

    def _estimate(self, vertex: Vertex) -> Pausing[None]:
        before, operation = self._fringe[vertex]
        if operation:
            given = self._bounds.inherited(before, operation).landmarks
            value, cuts = yield from self._bounds.of(vertex.situation, given)
            self._fringe[vertex] = cuts, None
            vertex.stop = value._replace(cost=self._weight * value.cost)
            if not value.chance or (value.risk and not self._may_fail):
                vertex.stop = FAILURE
                del self._fringe[vertex]
            vertex.set_value(vertex.stop)

    def _expand(self, vertex: Vertex, operations: list[Operation], cuts: Cuts) -> Pausing[None]:
        self._fringe.pop(vertex, None)
        self._expanded.append(vertex)
        self._effort.expanded += 1
        vertex.stop = FAILURE
        for operation in operations:
            try:
                cost, branches, exact = self._process.prospect(vertex.situation, operation)
            except Unweighable:
                cost, branches, exact = 0.0, [], False
            if not exact and self._exact:
                unknown = Vertex(vertex.situation, Value(1.0, 0.0, self._bounds.inherited(cuts, operation).cost))
                self._unknowns.add(unknown)
                least = 0.0 if vertex is self._root else operation.action.cost or self._process.least_cost
                vertex.add(Option(operation, least, ((1.0, unknown),)))
            edges = tuple([(chance, self._vertex(after, cuts, operation)) for chance, after in branches])
            vertex.add(Option(operation, cost, edges))
            if self._effort.tires(4 * len(edges)):
                yield

    def _vertex(self, situation: Situation, before: Cuts, operation: Operation) -> Vertex:
        # Situations that differ only in what can no longer matter are one.
        situation = Situation(situation.known & before.relevant, situation.factors)
        vertex = self._vertices.get(situation)
        if vertex is None:
            self._effort.spent += 6 + len(before.landmarks) // 5
            if self._process.is_goal(situation):
                vertex = Vertex(situation, SUCCESS, self._goal)
            else:
                vertex = Vertex(
                    situation, Value(1.0, 0.0, self._weight * self._bounds.inherited(before, operation).cost)
                )
                self._fringe[vertex] = before, operation
            self._vertices[situation] = vertex
        return vertex
