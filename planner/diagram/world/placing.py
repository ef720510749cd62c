"""Gives each free-standing thing a place. The same text always gives the same places.

Things that links join are laid out together: as a grid or a line if they form one, as a tree by Graphviz's dot, and
otherwise by its neato. These groups are then set in rows. What the user has dragged goes where it was put, and
whatever would overlap steps aside.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import accumulate, combinations, count
from math import sqrt
from statistics import median
from typing import NamedTuple, TypeAlias

from planner.diagram.shapes import Box, Point, box_at, union
from planner.diagram.world.cards import shelve
from planner.diagram.world.lattices import Cells, Neighbours, distances, grid_of, line_of, named_grids

Sizes: TypeAlias = Mapping[str, Point]
Pair: TypeAlias = tuple[str, str]

APART = 18.0
"""Between groups."""
_CLEAR = 6.0
_INCH = 72.0
_SHAPE = 1.2
"""The width over the height that a picture aims at. The editor's pane is about square."""


class Seats(NamedTuple):
    centres: dict[str, Point]
    sizes: dict[str, Point]
    """The cells of a grid are all as large as the largest."""


def seat(sizes: Sizes, links: Sequence[Pair], gap: Point, dragged: Mapping[str, Point]) -> Seats:
    """`gap` is the room that a link needs, across and down."""
    sizes, neighbours = dict(sizes), _neighbours(list(sizes), links)
    groups: list[dict[str, Point]] = []

    def add_grid(cells: Cells) -> None:
        largest = complex(max(sizes[name].real for name in cells), max(*(sizes[name].imag for name in cells), 30))
        sizes.update(dict.fromkeys(cells, largest))
        groups.append(_in_cells(cells, sizes, gap))

    for grid in named_grids(neighbours):
        add_grid(grid)
    seated = {name for group in groups for name in group}
    neighbours = _neighbours([name for name in sizes if name not in seated], links)
    for names in sorted(_components(neighbours), key=lambda names: len(names) == 1):
        usual = complex(median(sizes[name].real for name in names), median(sizes[name].imag for name in names)) + gap
        if cells := grid_of(names, neighbours):
            add_grid(cells)
        elif cells := line_of(names, neighbours, usual.imag / usual.real):
            groups.append(_in_cells(cells, sizes, gap))
        else:
            groups.append(_by_graphviz(names, links, sizes, gap))
    centres = _in_rows(groups, sizes) | {name: at for name, at in dragged.items() if name in sizes}
    order = sorted(centres, key=lambda name: (name not in dragged, name not in seated))
    return Seats(_untangled({name: centres[name] for name in order}, sizes), sizes)


def spread(centres: Mapping[str, Point], sizes: Sizes, grown: set[str]) -> dict[str, Point]:
    """Stretches a layout just enough for the things that have grown, so that it keeps its form."""
    across = down = 1.0
    for one, other in combinations(centres, 2) if grown else ():
        if one in grown or other in grown:
            apart, needed = centres[one] - centres[other], (sizes[one] + sizes[other]) / 2 + complex(APART, _CLEAR)
            wider, taller = needed.real / (abs(apart.real) or 1e-9), needed.imag / (abs(apart.imag) or 1e-9)
            if wider > across and taller > down:
                across, down = (wider, down) if wider / across < taller / down else (across, taller)
    return {name: complex(at.real * across, at.imag * down) for name, at in centres.items()}


def _neighbours(names: Sequence[str], links: Sequence[Pair]) -> Neighbours:
    found: dict[str, dict[str, None]] = {name: {} for name in names}
    for tail, head in links:
        if tail != head and tail in found and head in found:
            found[tail][head] = found[head][tail] = None
    return {name: list(others) for name, others in found.items()}


def _components(neighbours: Neighbours) -> Iterator[list[str]]:
    seen: set[str] = set()
    for first in neighbours:
        if first not in seen:
            reached = distances(first, neighbours)
            seen.update(reached)
            yield list(reached)


def _in_cells(cells: Cells, sizes: Sizes, gap: Point) -> dict[str, Point]:
    def middles(axis: int) -> dict[int, float]:
        extents: dict[int, float] = {}
        for name, cell in sorted(cells.items(), key=lambda pair: pair[1][axis]):
            size = sizes[name] + gap
            extents[cell[axis]] = max(extents.get(cell[axis], 0), size.imag if axis else size.real)
        ends = zip(extents, accumulate(extents.values()), strict=True)
        return {line: end - extents[line] / 2 for line, end in ends}

    xs, ys = middles(0), middles(1)
    return {name: complex(xs[column], ys[row]) for name, (column, row) in cells.items()}


def _by_graphviz(names: list[str], links: Sequence[Pair], sizes: Sizes, gap: Point) -> dict[str, Point]:
    numbers = {name: number for number, name in enumerate(names)}
    pairs = {
        frozenset(link): link for link in links if link[0] != link[1] and link[0] in numbers and link[1] in numbers
    }
    lengths = {link: (abs(sizes[link[0]]) + abs(sizes[link[1]]) + abs(gap)) / 2 + APART for link in pairs.values()}
    edges = " ".join(f"{numbers[a]} -> {numbers[b]} [len={length / _INCH:.2f}]" for (a, b), length in lengths.items())
    if len(pairs) >= len(names):
        return dict(zip(names, _graphviz("neato", f"graph [maxiter=120] {edges}", len(names)), strict=True))
    nodes = " ".join(
        f"{n} [width={sizes[name].real / _INCH:.3f} height={sizes[name].imag / _INCH:.3f}]"
        for name, n in numbers.items()
    )
    trees = []
    for direction, between in (("TB", gap.imag), ("LR", gap.real)):
        settings = f"graph [rankdir={direction} ranksep={(between + 6) / _INCH:.3f} nodesep=0.12]"
        trees.append(dict(zip(names, _graphviz("dot", f"{settings} {nodes} {edges}", len(names)), strict=True)))
    return min(trees, key=lambda tree: max((box := _extent(tree, sizes)).width, _SHAPE * box.height))


@lru_cache(maxsize=32)
def _graphviz(program: str, statements: str, nodes: int) -> tuple[Point, ...]:
    """It sees numbers, never the user's text."""
    import pygraphviz

    graph = pygraphviz.AGraph(string=f'digraph {{ node [shape=box fixedsize=true label=""] {statements} }}')
    try:
        graph.layout(prog=program)
        pairs = [graph.get_node(str(number)).attr["pos"].split(",") for number in range(nodes)]
    finally:
        graph.close()
    return tuple(complex(float(x), -float(y)) for x, y in pairs)


def _box(centre: Point, size: Point) -> Box:
    return box_at(centre, size.real, size.imag)


def _extent(group: Mapping[str, Point], sizes: Sizes) -> Box:
    return union(_box(at, sizes[name]) for name, at in group.items())


def _in_rows(groups: Sequence[Mapping[str, Point]], sizes: Sizes) -> dict[str, Point]:
    """The groups of a row stand on one line, as towers do."""
    boxes = [_extent(group, sizes) for group in groups]
    area = sum((box.width + APART) * (box.height + APART) for box in boxes)
    width = max([sqrt(_SHAPE * area) + APART, 280, *(box.width for box in boxes)])
    corners, _ = shelve([complex(box.width, box.height) for box in boxes], width, APART)
    heights: dict[float, float] = {}
    for corner, box in zip(corners, boxes, strict=True):
        heights[corner.imag] = max(heights.get(corner.imag, 0), box.height)
    return {
        name: at + corner + complex(-box.left, heights[corner.imag] - box.bottom)
        for group, corner, box in zip(groups, corners, boxes, strict=True)
        for name, at in group.items()
    }


def _untangled(centres: Mapping[str, Point], sizes: Sizes) -> dict[str, Point]:
    """Each thing in turn takes the nearest place that those before it leave free."""
    taken: list[Box] = []
    found = {}
    for name, centre in centres.items():
        around = (
            centre + 12 * ring * way for ring in count() for way in (1j, 1, -1j, -1, 1 + 1j, -1 - 1j, 1 - 1j, 1j - 1)
        )
        for at in around:
            left, top, right, bottom = _box(at, sizes[name]).grown(_CLEAR)
            if not any(left < b[2] and b[0] < right and top < b[3] and b[1] < bottom for b in reversed(taken)):
                found[name] = at
                taken.append(_box(at, sizes[name]))
                break
    return found
