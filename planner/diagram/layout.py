"""Places boxes and routes curves with Graphviz. It sees sizes and made-up names, never the user's text."""

from collections.abc import Sequence
from typing import NamedTuple

import pygraphviz

from planner.diagram.drawing import Direction
from planner.diagram.shapes import Point, lines

_INCH = 72.0
_LARGE = 500


class Spot(NamedTuple):
    width: float
    height: float
    rank: int


class Route(NamedTuple):
    tail: int
    head: int
    weight: int
    """How much it should run straight. One of no weight may run backwards."""
    guarded: bool = False
    """A straight one between neighbouring ranks. Others cross each other rather than this."""


def lay_out(
    spots: Sequence[Spot], routes: Sequence[Route], direction: Direction
) -> tuple[list[Point], list[Sequence[Point]]]:
    """The centre of each spot, and each route's curve from centre to centre."""
    graph = pygraphviz.AGraph(string=_source(spots, routes, direction))
    try:
        graph.layout(prog="dot")
        centres = [_point(graph.get_node(f"n{number}").attr["pos"]) for number in range(len(spots))]
        curves: list[Sequence[Point]] = []
        for number, route in enumerate(routes):
            found = graph.get_edge(f"n{route.tail}", f"n{route.head}", f"e{number}").attr["pos"]
            straight = lines(centres[route.tail], centres[route.head])
            routed = found and not route.guarded
            curves.append([_point(pair) for pair in found.split(";")[0].split()] if routed else straight)
    finally:
        graph.close()
    return centres, curves


def _source(spots: Sequence[Spot], routes: Sequence[Route], direction: Direction) -> str:
    across = direction == "across"
    crowded = len(routes) > 1.25 * len(spots)
    gap = (15 if across else 12) + (3 if crowded else 0)
    effort = "nslimit=2 mclimit=0.3" if len(spots) > _LARGE else ""
    text = [
        f"digraph {{ graph [rankdir={'LR' if across else 'TB'} ranksep={gap / _INCH} nodesep={14 / _INCH} {effort}]",
        'node [shape=box fixedsize=true label=""] edge [dir=none headclip=false tailclip=false]',
    ]
    text += (f"n{n} [width={s.width / _INCH:.4f} height={s.height / _INCH:.4f}]" for n, s in enumerate(spots))
    for number, (tail, head, weight, guarded) in enumerate(routes):
        span = spots[head].rank - spots[tail].rank
        rule = f"minlen={span} weight={weight}" if weight and span > 0 else "constraint=false"
        text.append(f"n{tail} -> n{head} [key=e{number} {rule}]")
        # Graphviz counts a crossing once for each of some parallel edges.
        text += [f"n{tail} -> n{head} [style=invis weight=0]"] * (2 * guarded)
    return "\n".join([*text, "}"])


def _point(pair: str) -> Point:
    x, y = pair.split(",")
    return complex(float(x), -float(y))
