"""Turns the graph into figures in their places."""

from typing import NamedTuple

from planner.diagram import cards
from planner.diagram.arrows import Distance, arrow_shapes
from planner.diagram.drawing import Direction, Figure
from planner.diagram.graph import Arrow, Graph
from planner.diagram.layout import Route, Spot, lay_out
from planner.diagram.parts import Part
from planner.diagram.shapes import union
from planner.plan.plan import Labels

_LARGE_KINDS = ("step", "fold")


class _Leg(NamedTuple):
    """An arrow, or its part on one side of what is written on it."""

    tail: Part
    head: Part
    arrow: Arrow
    weight: int


def arrange(graph: Graph, sources: Labels, direction: Direction) -> list[Figure]:
    ranks = _ranks(graph)
    nodes = {part: _card(graph, part, sources, direction) for part in graph}
    legs: list[_Leg] = []
    for tail, head, arrow in graph.edges(data="arrow"):
        weight = 0 if arrow.kind == "threat" else 8 if arrow.spine else 1
        if not arrow.rows:
            legs.append(_Leg(tail, head, arrow, weight))
            continue
        via = arrow.rows[0][0]
        if via not in nodes:
            branch = arrow.kind == "branch"
            nodes[via] = (
                cards.branch_card(via, direction) if branch else cards.note_card(arrow.rows, arrow.ends, direction)
            )
            ranks[via] = ranks[tail] + 1 if branch else ranks[head] - 1
            legs.append(_Leg(tail, via, arrow._replace(ends=arrow.ends[:1]) if branch else arrow, weight))
        legs.append(_Leg(via, head, arrow, 2 * weight))

    place = {part: number for number, part in enumerate(nodes)}
    spots = [Spot(card.box, ranks[part]) for part, card in nodes.items()]
    centres, curves = lay_out(spots, [Route(place[leg.tail], place[leg.head], leg.weight) for leg in legs], direction)

    def outline(part: Part) -> Distance:
        card, centre = nodes[part], centres[place[part]]
        return lambda point: card.distance(point - centre)

    figures = []
    for (tail, head, arrow, _), curve in zip(legs, curves, strict=True):
        tipped = head.kind in _LARGE_KINDS or arrow.kind == "threat"
        shapes = arrow_shapes(arrow.kind, curve, outline(tail), outline(head), tipped)
        figures.append(Figure(shapes, union(shape.box for shape in shapes), arrow.parts, arrow.ends, arrow=True))
    for card, centre in zip(nodes.values(), centres, strict=True):
        figures += (figure.moved(centre) for figure in card.figures)
    return figures


def _ranks(graph: Graph) -> dict[Part, int]:
    """Steps take the even ranks, each as early as it can. The odd ranks between them are for words."""
    ranks: dict[Part, int] = {}
    for part in graph:
        if part.kind in _LARGE_KINDS:
            earlier = [tail for tail in graph.predecessors(part) if tail.kind != "unsafe"]
            for mark in (tail for tail in graph.predecessors(part) if tail.kind == "unsafe"):
                earlier += (tail for tail, _, arrow in graph.in_edges(mark, data="arrow") if arrow.kind == "link")
            ranks[part] = max((ranks[tail] + 2 for tail in earlier if tail in ranks), default=0)
    return ranks | {part: ranks[next(graph.successors(part))] - 1 for part in graph if part not in ranks}


def _card(graph: Graph, part: Part, sources: Labels, direction: Direction) -> cards.Card:
    node = graph.nodes[part]
    if part.kind == "step":
        return cards.step_card(node["step"], sources, direction)
    if part.kind == "fold":
        return cards.fold_card(part, node["rows"][0][1])
    ends = next(arrow.ends for _, _, arrow in graph.out_edges(part, data="arrow"))
    if part.kind == "unsafe":
        return cards.unsafe_card(part, node["rows"][0][1], ends, direction)
    return cards.note_card(node["rows"], ends, direction)
