"""Finds the column and row of each thing where links form a grid or a line."""

import re
from collections import deque
from collections.abc import Mapping, Sequence
from math import sqrt
from typing import TypeAlias

Neighbours: TypeAlias = Mapping[str, Sequence[str]]
Cells: TypeAlias = dict[str, tuple[int, int]]

_TWO_NUMBERS = re.compile(r"(\D*)([0-9]{1,4})(\D+)([0-9]{1,4})(\D*)")


def named_grids(neighbours: Neighbours) -> list[Cells]:
    """Names that differ only in two numbers are coordinates, if links join only neighbours. This finds mazes too."""
    families: dict[tuple[str, ...], Cells] = {}
    for name in neighbours:
        if found := _TWO_NUMBERS.fullmatch(name):
            families.setdefault(found.group(1, 3, 5), {})[name] = (int(found[2]), -int(found[4]))
    return [cells for cells in families.values() if _is_grid(cells, neighbours, diagonals=True)]


def grid_of(names: Sequence[str], neighbours: Neighbours) -> Cells | None:
    """A full rectangle, whatever its names. The distances from two corners of one side fix each cell."""
    corners = [name for name in names if len(neighbours[name]) == 2]
    if len(names) == 4:
        corners = corners if len(corners) == 4 else []
    if len(corners) != 4:
        return None
    first = distances(corners[0], neighbours)
    along = sorted(corners, key=first.__getitem__)[2]
    second, side = distances(along, neighbours), first[along]
    cells = {
        name: ((first[name] - second[name] + side) // 2, (first[name] + second[name] - side) // 2) for name in names
    }
    return cells if _is_grid(cells, neighbours, diagonals=False) else None


def line_of(names: Sequence[str], neighbours: Neighbours, shape: float) -> Cells | None:
    """A path, which winds to and fro if it is long. `shape` is a cell's height over its width."""
    ends = [name for name in names if len(neighbours[name]) < 2]
    if not ends or any(len(neighbours[name]) > 2 for name in names):
        return None
    columns = max(3, round(sqrt(1.5 * shape * len(names))))
    rows = {name: divmod(place, columns) for name, place in distances(ends[0], neighbours).items()}
    return {name: (columns - 1 - column if row % 2 else column, row) for name, (row, column) in rows.items()}


def distances(start: str, neighbours: Neighbours) -> dict[str, int]:
    found, waiting = {start: 0}, deque([start])
    while waiting:
        name = waiting.popleft()
        for other in neighbours[name]:
            if other not in found:
                found[other] = found[name] + 1
                waiting.append(other)
    return found


def _is_grid(cells: Cells, neighbours: Neighbours, *, diagonals: bool) -> bool:
    steps = [
        (abs(x - cells[other][0]), abs(y - cells[other][1]))
        for name, (x, y) in cells.items()
        for other in neighbours[name]
        if other in cells
    ]
    near = all((max(step) if diagonals else sum(step)) == 1 for step in steps)
    return near and len(steps) >= len(cells) > 3 and len(set(cells.values())) == len(cells)
