"""Plans in which the worlds of a belief take turns, for tasks where no one way out serves them all.

Either of two keys may be the one that fits, and both may stick: the same belief then needs now one, now the other.
So a branch remembers the worlds that are still waiting, and its path is one that is possible in some of those. The
others leave the path sooner or later, and wait on the branch by which they leave. They are fewer each time, and once
none is left all wait again. So from anywhere, every world comes to its turn. A world with no path makes its belief a
dead end, which makes the search complete (Chatterjee, Doyen and Henzinger 2010, for the dead ends).
"""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import replace
from functools import cache

from oxidd.bdd import BDDFunction

from planner.belief.cyclic.context import Context
from planner.belief.cyclic.paths import HopefulSearch, Move, Position
from planner.belief.cyclic.shortening import shortened
from planner.belief.worlds.hidden import HiddenWorld, states_of
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.solved import Solved
from planner.belief.worlds.world import Belief, Branch, Choice, Node
from planner.task.conditions import FALSE, Outcome
from planner.task.dependencies import settled


def worlds_of(position: Position) -> BDDFunction:
    assert position.worlds is not None
    return position.worlds


class WorldSearch(HopefulSearch):
    """Looks for a path that is possible in one of the worlds of its root."""

    def __init__(self, context: Context, world: HiddenWorld, root: Position, solved: Solved) -> None:
        super().__init__(context, root, solved.find)
        self._world = world

    def moves(self, position: Position, operation: Operation) -> list[Move]:
        branches = self.context.branches(position.belief, operation)
        left = self._world.image(position.belief, operation, worlds_of(position))
        moves = []
        for test, after in branches:
            if (worlds := left & self._world.sets.cube(test)).satisfiable():
                moves.append(Move(position, operation, test, Position(after, worlds)))
                left &= ~worlds
        return moves

    def _hoped(self, position: Position) -> int:
        return self._world.sets.known(worlds_of(position))


def unserved(world: HiddenWorld, path: list[Move]) -> BDDFunction:
    """The worlds at the start of the path in which it is impossible."""
    served = worlds_of(path[-1].after)
    for move in reversed(path):
        served = worlds_of(move.before) & world.preimage(move.before.belief, move.operation, served)
    return worlds_of(path[0].before) & ~served


class Turns:
    def __init__(self, context: Context, world: HiddenWorld, solved: Solved) -> None:
        """`solved` has nodes that are known to be plans in every world."""
        self._context, self._world, self._solved = context, world, solved
        self._paths: dict[Position, list[Move]] = {}
        self._nodes: dict[Position, Node] = {}
        self._todo: list[Position] = []
        self._with_first_outcomes = cache(_with_first_outcomes)

    def solve(self, starts: Sequence[Branch]) -> Generator[None, None, Node | Belief]:
        """The plan for these branches of the start step, or one of them that is a dead end."""
        world, dead_ends = self._world, self._context.dead_ends
        while not (dead := [belief for _, belief in starts if dead_ends.proved(belief)]):
            self._nodes, self._todo = {}, []
            root = Node(world.start, tuple(Choice(test, self._node(b, states_of(b))) for test, b in starts), 0)
            while self._todo and (path := (yield from self._path(self._todo[-1]))):
                yield from self._follow(self._nodes[self._todo.pop()], path)
            if not self._todo:
                return root
        return dead[0]

    def judge(self, belief: Belief) -> Iterator[None]:
        yield from self.solve([Branch(0, belief)])

    def _node(self, belief: Belief, waiting: BDDFunction) -> Node:
        if node := self._solved.find(belief):
            return node
        position = Position(belief, waiting if waiting.satisfiable() else belief.states)
        if position not in self._nodes:
            self._nodes[position] = Node(self._world.wait, (), 0)
            self._todo.append(position)
        return self._nodes[position]

    def _path(self, root: Position) -> Generator[None, None, list[Move] | None]:
        context, path = self._context, self._paths.get(root)
        while not context.dead_ends.proved(root.belief):
            if path and all(context.branches(move.before.belief, move.operation) for move in path):
                return path
            search = WorldSearch(context, self._world, root, self._solved)
            if path := (yield from search.run()):
                path = self._paths[root] = yield from shortened(search, path)
            else:
                for position in search.expanded:
                    context.dead_ends.prove(position.belief)
        return None

    def _follow(self, node: Node, path: list[Move]) -> Iterator[None]:
        world, waiting = self._world, unserved(self._world, path)
        for move in path:
            belief, operation = move.before.belief, move.operation
            # Each waiting world is followed along one run only, so that their number cannot grow.
            left = world.image(belief, self._with_first_outcomes(operation), waiting)
            choices, following = [], Node(world.wait, (), 0)
            for test, after in world.all_branches(belief, operation):
                here = left & world.sets.cube(test)
                left &= ~here
                if test == move.test and move is not path[-1]:
                    waiting = here
                    choices.append(Choice(test, following))
                else:
                    choices.append(Choice(test, self._node(after, here)))
            node.operation, node.choices, node.need = operation, tuple(choices), belief.known
            node = following
            yield


def _with_first_outcomes(operation: Operation) -> Operation:
    if not operation.action.sources:
        return operation
    effects = []
    for effect in operation.action.effects:
        condition = settled(effect.condition, lambda leaf: leaf.outcome == 0 if isinstance(leaf, Outcome) else None)
        if condition is not FALSE:
            effects.append(replace(effect, condition=condition))
    return Operation(replace(operation.action, effects=tuple(effects), sources=()))
