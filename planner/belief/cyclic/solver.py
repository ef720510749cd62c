"""Builds a strong cyclic controller by closing one open edge after another, as PRP and PR2 do.

An edge joins a vertex that its belief fits, or else gets a hopeful path to one. If it has none, its belief is a dead
end: the step that led there is forbidden, and its vertex is removed. Only proved dead ends forbid anything, so there is
no plan if an edge of the start step is one.
"""

from collections.abc import Generator, Iterator
from math import inf

from planner.belief.cyclic.context import Context
from planner.belief.cyclic.controller import Controller
from planner.belief.cyclic.graph import Edge
from planner.belief.cyclic.paths import HopefulSearch, Move, Position, Searching
from planner.belief.cyclic.regression import Regression
from planner.belief.cyclic.shortening import shortened
from planner.belief.worlds.world import Belief, Branch

# How many beliefs a branch may spend on rejoining the plan nearby, before it heads for the goal. More makes plans
# smaller, and wastes time where the plan only seems near.
_PATIENCE_TO_REJOIN = 100
# After this many beliefs without progress, the order of the goal's literals is taken to have been a wrong guess.
_PATIENCE_WITH_AGENDA = 60
# Until this much work is done, a dead end restarts the controller: what is left of it would lure paths into detours.
# It counts estimates times their size, and comes to about a third of a second.
_WORK_FOR_FRESH_STARTS = 1_500_000


class Solver:
    def __init__(self, context: Context, regression: Regression) -> None:
        self._context, self._regression = context, regression
        self.controller = Controller(context, regression)
        self.search: HopefulSearch | None = None

    def solve(self) -> Generator[None, None, Belief | None]:
        """Returns a dead end that the start step can lead to, or None once the controller is complete."""
        context = self._context
        while edge := self.controller.next_open():
            if context.recorder:
                context.recorder.turn_to(edge.source.witness, edge.source.operation, Branch(edge.test, edge.belief))
            path = yield from self._route(edge.belief)
            if path is not None:
                yield from self._close(edge, path)
                continue
            if context.recorder:
                context.recorder.dead_end(edge.belief, fatal=context.dead_ends.trap_of(edge.belief) or 0)
            if edge.source is self.controller.root:
                return edge.belief
            if context.counts.expanded * context.relaxation.size < _WORK_FOR_FRESH_STARTS:
                self.controller = Controller(context, self._regression)
            else:
                self.controller.remove(edge.source)
            yield
        return None

    def _close(self, edge: Edge, path: list[Move]) -> Iterator[None]:
        context, end = self._context, path[-1].after.belief if path else edge.belief
        context.counts.reused += 1
        if (recorder := context.recorder) and (target := self.controller.find(end)):
            recorder.follow([(m.before.belief, m.operation, Branch(m.test, m.after.belief)) for m in path])
            goes_back = edge.source is not self.controller.root and target.distance >= edge.source.distance
            (recorder.again if goes_back else recorder.rejoins)(end, target)
        return self.controller.close(edge, [(move.before.belief, move.operation) for move in path], end)

    def _route(self, belief: Belief) -> Searching:
        """None if the belief is a dead end."""
        context, root = self._context, Position(belief)
        while not context.dead_ends.proved(belief):
            if self.controller.find(belief):
                return []
            path = self._one_step(root) or (yield from self._rejoining(root)) or (yield from self._to_goal(root))
            # The search may have learnt that a step that it had taken before is forbidden.
            if path and all(context.branches(move.before.belief, move.operation) for move in path):
                return (yield from shortened(HopefulSearch(context, root, self.controller.find), path))
        return None

    def _one_step(self, root: Position) -> list[Move] | None:
        """A step that rejoins the plan, with the fewest branches that do not. Most often there is one."""
        find, best, fewest = self.controller.find, None, (0, 0)
        search = HopefulSearch(self._context, root, find)
        for operation in self._context.world.applicable(root.belief):
            moves = [move for move in search.moves(root, operation) if move.after != root]
            if joining := [(target.distance, n) for n, move in enumerate(moves) if (target := find(move.after.belief))]:
                rank = (len(moves) - len(joining), min(joining)[0])
                if best is None or rank < fewest:
                    best, fewest = [moves[min(joining)[1]]], rank
        return best

    def _rejoining(self, root: Position) -> Searching:
        context, relaxation = self._context, self._context.relaxation
        if not self.controller.vertices:
            return None
        target, estimate = relaxation.nearest(
            root.belief, relaxation.facts(root.belief.known), self.controller.vertices
        )
        yield
        if estimate is None or target is relaxation.goal:
            return None
        self.search = HopefulSearch(context, root, self.controller.find, target)
        return (yield from self.search.run(_PATIENCE_TO_REJOIN))

    def _to_goal(self, root: Position) -> Searching:
        context = self._context
        search = self.search = HopefulSearch(context, root, self.controller.find)
        path = yield from search.run(stall=_PATIENCE_WITH_AGENDA if context.agenda else inf)
        if search.exhausted:
            for position in search.expanded:
                context.dead_ends.prove(position.belief)
        elif path is None:
            context.agenda = None
        return path
