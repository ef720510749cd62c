"""The solved nodes, filed so that a belief quickly finds one whose weakest precondition it meets."""

from planner.belief.worlds.world import Belief, Node, World
from planner.task.masks import literals_in


class Solved:
    def __init__(self, world: World) -> None:
        self._world = world
        self.watched: dict[int, list[Node]] = {}
        """Each node under one literal that it needs, and -1 for none."""
        self._keys = 0
        self._exact: dict[Belief, Node] = {}
        self._misses: dict[Belief, int] = {}
        self._numbers: dict[Node, int] = {}

    def __len__(self) -> int:
        return len(self._numbers)

    def add(self, belief: Belief, node: Node) -> None:
        self._exact[belief] = node
        self._numbers[node] = len(self._numbers)
        # What the node's own step needs is the likeliest to set it apart.
        commonness, watched = self._world.commonness, self.watched
        literals = [literal for literal in node.operation.literals if not commonness(literal)] or literals_in(node.need)
        key = min(literals, key=lambda literal: (commonness(literal), len(watched.get(literal, ()))), default=-1)
        self.watched.setdefault(key, []).append(node)
        self._keys |= (key >= 0) << max(key, 0)

    def fits(self, belief: Belief, node: Node) -> bool:
        return self._world.fits(belief, node)

    def find(self, belief: Belief) -> Node | None:
        """The node solved first, of those that fit."""
        world, known = self._world, belief.known
        if node := self._exact.get(belief):
            return node
        if world.allows(belief, world.goal):
            return world.node(belief, world.goal, ())
        if not self._numbers:
            return None
        checked, numbers = self._misses.get(belief, 0), self._numbers
        if checked == len(numbers):
            return None
        candidates = [
            node
            for key in (-1, *literals_in(known & self._keys))
            for node in self.watched.get(key, ())
            if node.need & known == node.need and numbers[node] >= checked
        ]
        for node in sorted(candidates, key=numbers.__getitem__):
            if self.fits(belief, node):
                self._exact[belief] = node
                return node
        self._misses[belief] = len(numbers)
        return None
