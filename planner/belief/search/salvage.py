"""Plans that give up in some contingencies, for tasks in which not all can be saved (6.5.6)."""

from fractions import Fraction
from typing import NamedTuple

from planner.belief.search.solver import Solver
from planner.belief.trampoline import Work
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.solved import Solved
from planner.belief.worlds.world import Belief, Branch, Choice, Node, World

_MOST_BELIEFS = 400
_MOST_EXPANDED = 4000


class _Partial(Solved):
    """Nodes that may give up. One is of use to a belief only if it saves some of it."""

    def __init__(self, world: World, sure: Solved) -> None:
        super().__init__(world)
        self._sure = sure

    def find(self, belief: Belief) -> Node | None:
        return self._sure.find(belief) or super().find(belief)

    def fits(self, belief: Belief, node: Node) -> bool:
        world = self._world
        todo, seen = [(belief, node)] if super().fits(belief, node) else [], set()
        while todo:
            belief, node = visit = todo.pop()
            if node.operation is world.goal:
                return True
            if node.choices and visit not in seen:
                seen.add(visit)
                for _, after in world.branches(belief, node.operation):
                    todo += [(after, child) for test, child in node.choices if after.known & test == test][:1]
        return False


class Salvager(Solver):
    """Gives up only on a belief from which no branch leads to the goal."""

    def __init__(self, strict: Solver) -> None:
        super().__init__(strict.context.with_hope(_Partial(strict.context.world, strict.context.solved)))
        self._strict = strict

    def solve(self, belief: Belief) -> Work[Node | None]:
        node: Node | None = yield self._strict.solve(belief)
        return node or (yield from super().solve(belief)) or self._giving_up(belief)

    def _giving_up(self, belief: Belief) -> Node:
        context = self.context
        if (fatal := context.dead_ends.trap_of(belief)) is not None:
            return context.world.giving_up(fatal)
        return Node(context.world.failure, (), belief.known, belief.states)


class _Option(NamedTuple):
    saved: Fraction
    fewness: int
    """Minus the number of steps, so that the greater option is the better one."""
    passes: int
    """The beliefs that the plan passes through, as bits."""
    node: Node


Graph = dict[Belief, list[tuple[Operation, list[Branch]]]]


def best_salvage(strict: Solver) -> Work[Node | None]:
    """The plan that saves the largest share of the contingencies, or None if there are too many beliefs to compare."""
    world, counts = strict.context.world, strict.context.counts
    best: dict[Belief, _Option] = {}
    graph: Graph = {}
    last = counts.expanded + _MOST_EXPANDED
    start = world.more_branches(world.before_start, world.start)
    todo = [[branch.belief for branch in start]]
    # An operation with more branches than can be listed passes the limit on beliefs too.
    for belief in (belief for some in todo for belief in some if belief not in best):
        if len(best) > _MOST_BELIEFS or counts.expanded > last:
            return None
        if node := (yield strict.solve(belief)):
            best[belief] = _Option(Fraction(1), 0, 0, node)
            continue
        best[belief] = _Option(Fraction(0), 0, 0, world.giving_up(0))
        graph[belief] = []
        for operation in world.applicable(belief):
            branches = world.more_branches(belief, operation)
            graph[belief].append((operation, branches))
            todo.append([branch.belief for branch in branches])
    yield from _improve(world, graph, best)
    return _joined(world, world.start, start, best).node


def _improve(world: World, graph: Graph, best: dict[Belief, _Option]) -> Work[None]:
    improved = True
    while improved:
        improved = False
        for number, (belief, options) in enumerate(reversed(graph.items())):
            for operation, branches in options:
                if any(after == belief or best[after].passes >> number & 1 for _, after in branches):
                    # Trying again would always save a little more, so the plan gives up where it would repeat itself.
                    spent = _Option(Fraction(0), 0, 0, world.giving_up(0))
                    known = {b: spent if b == belief or best[b].passes >> number & 1 else best[b] for _, b in branches}
                else:
                    known = best
                option = _joined(world, operation, branches, known)
                if option[:2] > best[belief][:2]:
                    best[belief], improved = option._replace(passes=option.passes | 1 << number), True
            yield None


def _joined(world: World, operation: Operation, branches: list[Branch], best: dict[Belief, _Option]) -> _Option:
    options = [best[after] for _, after in branches]
    sizes = [world.size(after) for _, after in branches] if branches[1:] else [1]
    passes = 0
    for option in options:
        passes |= option.passes
    return _Option(
        sum((option.saved * size for option, size in zip(options, sizes, strict=True)), Fraction(0)) / sum(sizes),
        sum(option.fewness for option in options) - 1,
        passes,
        Node(operation, tuple(Choice(b.test, option.node) for b, option in zip(branches, options, strict=True)), 0),
    )
