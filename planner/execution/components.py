"""Strongly connected components, by Tarjan's method without recursion."""

from collections.abc import Collection, Iterator, Sequence


def components(successors: Sequence[Collection[int]]) -> list[list[int]]:
    """Those that vertex 0 leads to. Each comes after all those that it leads to."""
    found: list[list[int]] = []
    closed = len(successors) + 1
    low = [0] * len(successors)
    stack: list[int] = []
    path: list[tuple[int, int, Iterator[int]]] = []

    def enter(vertex: int) -> None:
        stack.append(vertex)
        low[vertex] = len(stack)
        path.append((vertex, len(stack), iter(successors[vertex])))

    enter(0)
    while path:
        vertex, height, rest = path[-1]
        for target in rest:
            if not low[target]:
                enter(target)
                break
            low[vertex] = min(low[vertex], low[target])
        else:
            path.pop()
            if low[vertex] < height:
                low[path[-1][0]] = min(low[path[-1][0]], low[vertex])
                continue
            found.append(stack[height - 1 :])
            del stack[height - 1 :]
            for member in found[-1]:
                low[member] = closed
    return found
