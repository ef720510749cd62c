"""The explored part of the process. At each vertex the agent takes one of its options, or stops."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, TypeVar

from planner.belief.best.model.factors import Situation
from planner.belief.best.values import FAILURE, Value
from planner.belief.worlds.operations import Operation
from planner.belief.worlds.world import Node

_T = TypeVar("_T")


class Option(NamedTuple):
    operation: Operation | None
    """None forgets something, and so leads for free to a vertex that serves more situations."""
    cost: float
    edges: tuple[tuple[float, "Vertex"], ...]
    """With their chances, in the order of the operation's branches."""

    def value(self) -> Value:
        chance = risk = 0.0
        cost = self.cost
        for share, vertex in self.edges:
            after = vertex.value
            chance += share * after[0]
            risk += share * after[1]
            cost += share * after[2]
        return Value(chance, risk, cost)


class Vertex:
    __slots__ = ("choice", "exit", "expanded", "options", "parents", "situation", "stale", "stop", "value")

    def __init__(self, situation: Situation, stop: Value = FAILURE, exit: Node | None = None) -> None:
        self.situation = situation
        self.stop = stop
        """What stopping here is worth: the value of `exit`, of giving up, or a bound."""
        self.exit = exit
        """The goal, or the step of an earlier plan from which the agent goes on if it stops."""
        self.options: list[Option] = []
        self.parents: list[Vertex] = []
        self.choice: Option | None = None
        self.value = stop
        self.expanded = False
        self.stale = False
        """It may have a better choice."""

    def add(self, option: Option) -> None:
        if any(vertex is not self for _, vertex in option.edges):
            self.options.append(option)
            self.stale = True
            for _, vertex in option.edges:
                vertex.parents.append(self)

    def set_value(self, value: Value) -> None:
        if value != self.value:
            self.value = value
            for parent in self.parents:
                parent.stale = True

    def following(self) -> list["Vertex"]:
        return [vertex for _, vertex in self.choice.edges] if self.choice else []


def reached(root: _T, following: Callable[[_T], Iterable[_T]]) -> Iterator[_T]:
    """Breadth first. Each is given before those that follow it are asked for."""
    todo, seen = [root], {root}
    for item in todo:
        yield item
        for after in following(item):
            if after not in seen:
                seen.add(after)
                todo.append(after)


def components(roots: Iterable[_T], following: Callable[[_T], Iterable[_T]]) -> Iterator[list[_T]]:
    """Strongly connected components, each after all that it leads to (Tarjan). Lazily, so that the caller can pause."""
    lowest: dict[_T, float] = {}
    waiting: list[_T] = []
    for root in roots:
        if root in lowest:
            continue
        lowest[root] = 0
        waiting.append(root)
        path = [(root, 0, iter(following(root)))]
        while path:
            item, place, rest = path[-1]
            for after in rest:
                if after not in lowest:
                    lowest[after] = len(waiting)
                    path.append((after, len(waiting), iter(following(after))))
                    waiting.append(after)
                    break
                if lowest[after] < lowest[item]:
                    lowest[item] = lowest[after]
            else:
                path.pop()
                if lowest[item] == place:
                    component = waiting[place:]
                    del waiting[place:]
                    for member in component:
                        lowest[member] = float("inf")
                    yield component
                elif lowest[item] < lowest[path[-1][0]]:
                    lowest[path[-1][0]] = lowest[item]


def loops(root: Vertex) -> bool:
    """Whether the choices can lead from the root round a cycle."""
    return any(group[1:] or group[0] in group[0].following() for group in components([root], Vertex.following))
