"""Keeps the runs of a plan short: a branch that many contingencies take does not go far out of its way to rejoin.

Rejoining makes the plan small, and a detour makes its runs long. So a path has a price: the steps of its luckiest run
to the goal, and a toll for each step that it adds to the plan. The fewer contingencies take the branch, the higher the
toll, and the less effort goes into a cheaper path. The search for one is A*, guided by the length of a relaxed plan.
A shortcut has no step with an uncertain effect, since the shortest way is often the riskiest.
"""

from heapq import heappop, heappush
from itertools import count

from planner.belief.search.context import Context, Hop
from planner.belief.search.paths import PathSearch
from planner.belief.search.shortening import shortened
from planner.belief.trampoline import Work
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Belief, Branch, Node

_TOLL = 0.01
"""What one more step in the plan counts for, against one more step in the mean run."""
_EFFORT, _PATIENCE = 100_000, 30
"""Time traded for shorter runs: beliefs times the size of the relaxed task, shared out among branches; and beliefs."""
_LEAST_PATIENCE = 4
"""A shorter search hardly ever finds anything, and a large task has very many branches to try it on."""
_MOST_NEW_LOOKS = 2
"""Each brings branches whose size the price does not know. With more, plans grow severalfold for little gain."""


class Shortcuts:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._lengths: dict[Node, int] = {}
        """The steps of each solved node's shortest run."""
        self._relaxed: dict[Belief, dict[Operation, int] | None] = {}

    def note(self, node: Node) -> None:
        self._lengths[node] = 1 + min((self._lengths.get(child, 0) for _, child in node.choices), default=0)

    def share(self, share: float, belief: Belief, operation: Operation, branch: Branch) -> float:
        """Of the contingencies that take the branch, where `share` come to the belief. 0 if too few to matter."""
        if not (share and branch.test):
            return share
        world = self._context.world
        whole = sum(world.size(after) for _, after in world.branches(belief, operation))
        share *= min(world.size(branch.belief), whole) / whole
        return share if share >= _TOLL / 2 else 0

    def cheapest(self, path: list[Hop], share: float) -> Work[list[Hop]]:
        """The given path, unless a cheaper one to a solved belief is found."""
        context = self._context
        patience = min(int(share * _EFFORT) // context.relaxation.size, _PATIENCE)
        if patience < _LEAST_PATIENCE or self._run(path) <= 2:
            return path
        toll, most_looks = _TOLL / share, _looks(path) + _MOST_NEW_LOOKS
        if self._run(path) > len(path):
            # The greedy way straight to the goal may be too long for A* to find.
            direct = yield from PathSearch(context, path[0].belief).run(patience)
            if direct and _looks(direct) <= most_looks and not any(hop.operation.action.sources for hop in direct):
                path = min(path, (yield from shortened(context, direct)), key=lambda way: self._price(way, toll))
        return (yield from self._search(path, toll, most_looks, patience))

    def _search(self, best: list[Hop], toll: float, most_looks: int, patience: int) -> Work[list[Hop]]:
        context, root, tickets = self._context, best[0].belief, count(1)
        ways: dict[Belief, list[Hop]] = {root: []}
        heap = [(0.0, 0, 0, root, ways[root])]
        while heap and patience:
            *_, belief, way = heappop(heap)
            if way is not ways[belief] or not self._may_beat(best, len(way), 1, toll):
                continue
            patience -= 1
            relaxed = self._relaxed_plan(belief)
            yield None
            if relaxed is None or not self._may_beat(best, len(way), len(relaxed), toll):
                continue
            for operation in context.world.applicable(belief):
                for branch in () if operation.action.sources else context.branches(belief, operation):
                    after, longer = branch.belief, [*way, Hop(belief, operation, branch)]
                    if (after in ways and len(ways[after]) <= len(longer)) or _looks(longer) > most_looks:
                        continue
                    ways[after] = longer
                    if context.solved.find(after):
                        best = min(best, longer, key=lambda way: self._price(way, toll))
                    else:
                        left = len(relaxed) - (operation in relaxed)
                        heappush(heap, (len(longer) * (1 + toll) + left, left, next(tickets), after, longer))
        return best

    def _may_beat(self, best: list[Hop], taken: int, left: int, toll: float) -> bool:
        return taken + left < self._run(best) and taken * (1 + toll) + left < self._price(best, toll)

    def _price(self, path: list[Hop], toll: float) -> float:
        return self._run(path) + toll * len(path)

    def _run(self, path: list[Hop]) -> int:
        """The steps of its luckiest run, to the goal."""
        node = self._context.solved.find(path[-1].branch.belief)
        return len(path) + (self._lengths.get(node, 0) if node else 0)

    def _relaxed_plan(self, belief: Belief) -> dict[Operation, int] | None:
        if belief not in self._relaxed:
            relaxation = self._context.relaxation
            self._context.counts.expanded += 1
            estimate = relaxation.estimate(relaxation.facts(belief.known), relaxation.goal)
            self._relaxed[belief] = estimate.steps if estimate else None
        return self._relaxed[belief]


def _looks(path: list[Hop]) -> int:
    return sum(hop.branch.test != 0 for hop in path)
