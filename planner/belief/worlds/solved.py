"""Nodes filed so that a belief quickly finds one whose weakest precondition it meets."""

from collections.abc import Mapping, Sequence
from typing import Generic, Protocol, TypeVar

from planner.belief.worlds.world import Belief, Node, World
from planner.task.masks import literals_in

_N = TypeVar("_N", bound=Node)


class Watching(Protocol):
    @property
    def watched(self) -> Mapping[int, Sequence[Node]]:
        """Each node under one literal that it needs, and -1 for none."""


class Watchlist(Generic[_N]):
    """A node may come to need more after it is filed, but never less."""

    def __init__(self, world: World) -> None:
        self._world = world
        self.watched: dict[int, list[_N]] = {}
        self._key_of: dict[_N, int] = {}
        self._keys = 0

    def __len__(self) -> int:
        return len(self._key_of)

    def add(self, node: _N) -> None:
        # What the node's own step needs is the likeliest to set it apart.
        commonness, watched = self._world.commonness, self.watched
        literals = [literal for literal in node.operation.literals if not commonness(literal)] or literals_in(node.need)
        key = min(literals, key=lambda literal: (commonness(literal), len(watched.get(literal, ()))), default=-1)
        watched.setdefault(key, []).append(node)
        self._key_of[node] = key
        self._keys |= (key >= 0) << max(key, 0)

    def remove(self, node: _N) -> None:
        self.watched[self._key_of.pop(node)].remove(node)

    def candidates(self, known: int) -> list[_N]:
        """Those that need no other literals."""
        keys = (-1, *literals_in(known & self._keys))
        return [node for key in keys for node in self.watched.get(key, ()) if node.need & known == node.need]


class Solved:
    def __init__(self, world: World) -> None:
        self._world = world
        self._nodes = Watchlist[Node](world)
        self.watched = self._nodes.watched
        self._exact: dict[Belief, Node] = {}
        self._misses: dict[Belief, int] = {}
        self._numbers: dict[Node, int] = {}

    def __len__(self) -> int:
        return len(self._numbers)

    def add(self, belief: Belief, node: Node) -> None:
        self._exact[belief] = node
        self.offer(node)

    def offer(self, node: Node) -> None:
        """Adds a node that serves only the beliefs that fit it."""
        self._numbers[node] = len(self._numbers)
        self._nodes.add(node)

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
        candidates = [node for node in self._nodes.candidates(known) if numbers[node] >= checked]
        for node in sorted(candidates, key=numbers.__getitem__):
            if self.fits(belief, node):
                self._exact[belief] = node
                return node
        self._misses[belief] = len(numbers)
        return None
