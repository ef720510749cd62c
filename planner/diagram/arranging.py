"""Turns the graph into figures in their places."""

from collections import Counter
from typing import NamedTuple

from planner.diagram import cards
from planner.diagram.arrows import Distance, arrow_shapes, swerve
from planner.diagram.drawing import Branch, Direction, Figure, Joint
from planner.diagram.graph import Arrow, Graph, arrows
from planner.diagram.layout import Route, Spot, lay_out
from planner.diagram.parts import Part
from planner.diagram.shapes import lines, union
from planner.plan.plan import Labels

_LARGE_KINDS = ("step", "fold")
_UNRANKED = ("threat", "again")
_TANGLED = 44
"""The depth added where a branch has several arrows."""
_LONG = 12
_ALL_LONG = 500
"""Lengths in ranks: of a long arrow, and of all the long ones that a picture can bear."""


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
    for tail, head, arrow in arrows(graph):
        weight = 0 if arrow.kind in _UNRANKED else 8 if arrow.spine else 1
        if not arrow.rows:
            legs.append(_Leg(tail, head, arrow, weight))
            continue
        via = arrow.rows[0][0]
        if via not in nodes:
            branch = arrow.kind == "branch"
            if branch:
                nodes[via] = cards.branch_card(graph.nodes[tail]["step"], via.other, direction)
            else:
                nodes[via] = cards.note_card(arrow.rows, arrow.ends, direction)
            ranks[via] = ranks[tail] + 1 if branch else ranks[head] - 1
            legs.append(_Leg(tail, via, arrow._replace(ends=arrow.ends[:1]) if branch else arrow, weight))
        legs.append(_Leg(via, head, arrow, 2 * weight))

    legs = _shortened(legs, nodes, ranks)
    return _placed(nodes, ranks, legs, direction)


def _placed(
    nodes: dict[Part, cards.Card], ranks: dict[Part, int], legs: list[_Leg], direction: Direction
) -> list[Figure]:
    axis = 1 if direction == "across" else 1j
    depths: dict[int, float] = {}
    for part, card in nodes.items():
        depths[ranks[part]] = max(depths.get(ranks[part], 0), (complex(card.box.right, card.box.bottom) / axis).real)
    room = _room_for_branches(legs, ranks)
    place = {part: number for number, part in enumerate(nodes)}
    spots = []
    for part, card in nodes.items():
        more = room.get(ranks[part], 0) * axis if part.kind == "branch" else 0j
        spots.append(Spot(card.box.width + more.real, card.box.height + more.imag, ranks[part]))
    tangled = {part for part in nodes if part.kind == "branch" and room.get(ranks[part], 0) >= _TANGLED}
    routes = []
    for tail, head, _, weight in legs:
        # In a tangle, a decision's outcomes stay together. Elsewhere, other arrows keep off the heavy arrowheads.
        guarded = head in tangled or (tail.kind == "branch" and tail not in tangled and ranks[head] == ranks[tail] + 1)
        routes.append(Route(place[tail], place[head], weight, guarded))
    centres, curves = lay_out(spots, routes, direction)
    for part in tangled:
        centres[place[part]] -= axis * (room[ranks[part]] / 2 - 2)

    def outline(part: Part) -> Distance:
        card, centre = nodes[part], centres[place[part]]
        return lambda point: card.distance(point - centre)

    arriving = Counter(leg.head for leg in legs if leg.tail.kind == "branch")
    figures = []
    for (tail, head, arrow, _), curve in zip(legs, curves, strict=True):
        start, end = centres[place[tail]], centres[place[head]]
        offset = ((end - start) / axis).imag
        if head.kind == "branch":
            curve = swerve(start, end, axis, depths[ranks[tail]], depths[ranks[head]], 0.9)
        elif tail in tangled and ranks[head] == ranks[tail] + 1:
            end -= 1j * axis * max(-9, min(offset / 4, 9)) * (arriving[head] > 1)
            curve = swerve(start, end, axis, depths[ranks[tail]], depths[ranks[head]] + 7, 0.4)
        elif tail in tangled:
            curve = [*lines(start, curve[0]), *curve[1:]]
        tipped = head.kind in (*_LARGE_KINDS, "signpost") or arrow.kind == "threat"
        shapes = arrow_shapes(arrow.kind, curve, outline(tail), outline(head), tipped, light=not arrow.spine)
        box, joint = union(shape.box for shape in shapes), Joint(_node(tail), _node(head), arrow.kind, tipped)
        figures.append(Figure(shapes, box, arrow.parts, arrow.ends, True, joint=joint, flow=_flow(tail, arrow)))
    for (part, card), centre in zip(nodes.items(), centres, strict=True):
        figures += (figure.moved(centre)._replace(node=_node(part)) for figure in card.figures)
    return figures


def _node(part: Part) -> str:
    return " ".join(filter(None, (part.kind, part.step, part.other, str(part.index) if part.index >= 0 else "")))


def _flow(tail: Part, arrow: Arrow) -> Branch | None:
    if arrow.kind == "branch":
        return arrow.parts[0].step, arrow.parts[0].other
    passes = arrow.kind == "again" or (arrow.kind in ("link", "order") and arrow.spine)
    return (arrow.ends[0], "") if passes and tail.kind != "fold" else None


def _room_for_branches(legs: list[_Leg], ranks: dict[Part, int]) -> dict[int, float]:
    """More depth for the ranks in which heavy arrows fan out."""
    room: dict[int, float] = {}
    for tail, count in Counter(leg.tail for leg in legs if leg.arrow.kind == "branch").items():
        rank = ranks[tail] + (tail.kind == "step")
        wanted = min(4 * (count - 2), 30) if tail.kind == "step" else _TANGLED * (count > 1)
        room[rank] = max(room.get(rank, 0), wanted)
    return room


def _shortened(legs: list[_Leg], nodes: dict[Part, cards.Card], ranks: dict[Part, int]) -> list[_Leg]:
    """Ends very long arrows at signposts. No eye could follow many of them, and Graphviz would take minutes."""
    spans = [ranks[leg.head] - ranks[leg.tail] for leg in legs]
    if sum(span for span in spans if span > _LONG) <= _ALL_LONG:
        return legs
    kept = []
    for number, (leg, span) in enumerate(zip(legs, spans, strict=True)):
        if span > _LONG and leg.arrow.kind not in _UNRANKED and leg.head.kind != "unsafe":
            post = Part("signpost", leg.arrow.ends[-1], index=number)
            nodes[post] = cards.signpost_card(post, f"to {post.step[:20]}", leg.arrow.ends)
            ranks[post] = ranks[leg.tail] + 1
            leg = leg._replace(head=post)
        kept.append(leg)
    return kept


def _ranks(graph: Graph) -> dict[Part, int]:
    """Steps take the even ranks, each as early as it can. The odd ranks between them are for words."""
    ranks: dict[Part, int] = {}
    for part in graph:
        if part.kind in _LARGE_KINDS:
            entering = graph.in_edges(part, data=True)
            earlier = [tail for tail, _, data in entering if tail.kind != "unsafe" and data["arrow"].kind != "again"]
            for mark in (tail for tail in graph.predecessors(part) if tail.kind == "unsafe"):
                earlier += (tail for tail, _, data in graph.in_edges(mark, data=True) if data["arrow"].kind == "link")
            ranks[part] = max((ranks[tail] + 2 for tail in earlier if tail in ranks), default=0)
    return ranks | {part: ranks[next(graph.successors(part))] - 1 for part in graph if part not in ranks}


def _card(graph: Graph, part: Part, sources: Labels, direction: Direction) -> cards.Card:
    node = graph.nodes[part]
    if part.kind == "step":
        is_open = any(tail.kind == "open" for tail in graph.predecessors(part))
        return cards.step_card(node["step"], sources, direction, is_open=is_open)
    if part.kind == "fold":
        return cards.fold_card(part, node["rows"][0][1])
    ends = next(data["arrow"].ends for _, _, data in graph.out_edges(part, data=True))
    if part.kind == "unsafe":
        return cards.unsafe_card(part, node["rows"][0][1], ends, direction)
    return cards.note_card(node["rows"], ends, direction)
