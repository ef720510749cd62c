"""What a selection lights, and the links that are drawn only while their step is selected."""

from planner.diagram.arrows import arrow_shapes
from planner.diagram.cards import Card, note_card
from planner.diagram.drawing import Drawing, Figure
from planner.diagram.parts import Part, step_part
from planner.diagram.shapes import Box, Point, overlap, rest_of, union
from planner.plan.plan import Plan

_MOST_ARCS = 6
_NEAR = 30
"""An arc tries to miss this many nodes."""


def steps_of(part: Part, plan: Plan) -> tuple[str, ...]:
    """The steps that must be in sight for a part to be drawn. The last is the one that it most concerns."""
    if part.kind == "link":
        return plan.links[part.index].producer, plan.links[part.index].consumer
    if part.kind == "open":
        return (plan.open_conditions[part.index].step,)
    if part.kind == "unsafe":
        unsafe = plan.unsafe_links[part.index]
        return (unsafe.threat, *steps_of(Part("link", index=unsafe.link), plan))
    return (part.step, part.other) if part.kind in ("order", "next") else (part.step,)


def lit(figures: list[Figure], selected: Part) -> list[bool]:
    """For each figure, whether it is the selection, is joined to it, or is a step at the other end."""

    def touches(figure: Figure) -> bool:
        return selected in figure.parts or (selected.kind == "step" and selected.step in figure.ends)

    touching = [figure for figure in figures if touches(figure)]
    near = {step_part(name) for figure in touching for name in figure.ends}
    near.update(part for figure in touching for part in figure.parts if part.kind == "branch")
    near.update(Part("fold", part.step, part.other) for part in list(near) if part.kind == "branch")

    def is_lit(figure: Figure) -> bool:
        if not near.issuperset(map(step_part, figure.ends)):
            return False
        if not figure.parts or touches(figure) or figure.parts[0] in near:
            return True
        return selected.kind == "unsafe" and figure.parts[0].kind in ("link", "unsafe")

    return list(map(is_lit, figures))


def lit_among(figures: list[Figure], parts: frozenset[Part]) -> list[bool]:
    """For each figure, whether it is one of the parts, joins two of their steps, or frames one of them."""
    names = {part.step for part in parts if part.kind == "step"}
    nodes = {figure.node for figure in figures if figure.node and parts.intersection(figure.parts)}

    def is_lit(figure: Figure) -> bool:
        if not figure.parts:
            return figure.node in nodes
        onward = figure.parts[0].kind in ("next", "branch") and names.issuperset(figure.ends)
        return bool(parts.intersection(figure.parts)) or (onward and figure.arrow)

    return list(map(is_lit, figures))


def hidden_links(plan: Plan, drawing: Drawing, selected: Part) -> list[Figure]:
    """Arcs for the selection's links that the drawing leaves out. In a flowchart, a step's would hide its wires."""
    if selected.kind == "link":
        return arcs_for(plan, drawing, [selected.index])
    if selected.kind != "step" or drawing.view == "flowchart":
        return []
    numbers = [number for number, link in enumerate(plan.links) if selected.step in (link.producer, link.consumer)]
    return arcs_for(plan, drawing, numbers, selected.step)


def arcs_for(plan: Plan, drawing: Drawing, numbers: list[int], supplier: str | None = None) -> list[Figure]:
    """For those of these links that are not drawn, with their conditions. If too many, the `supplier`'s give way."""
    drawn = {part for figure in drawing.figures for part in figure.parts}
    boxes = {f.parts[0].step: f.box for f in reversed(drawing.figures) if f.parts and f.parts[0].kind == "step"}
    bundles: dict[tuple[str, str], list[tuple[Part, str]]] = {}
    for number in numbers:
        link, part = plan.links[number], Part("link", index=number)
        ends = (link.producer, link.consumer)
        if part not in drawn and all(end in boxes for end in ends) and boxes[ends[0]].centre != boxes[ends[1]].centre:
            bundles.setdefault(ends, []).append((part, link.condition))
    taken = [figure.box for figure in drawing.figures if not figure.arrow]
    arcs: list[Figure] = []
    notes: list[Figure] = []
    # What a step needs matters more than what it supplies, which may be half the plan.
    for ends in [ends for ends in bundles if len(bundles) <= _MOST_ARCS or ends[0] != supplier][:_MOST_ARCS]:
        card = note_card(tuple(bundles[ends]), ends, drawing.direction)
        tail, head = boxes[ends[0]], boxes[ends[1]]
        curve, spot = _clearest_arc(tail.centre, head.centre, card.box, taken)
        shapes = arrow_shapes("link", curve, _outline(tail).distance, _outline(head).distance)
        parts = tuple(part for part, _ in bundles[ends])
        arcs.append(Figure(shapes, union(shape.box for shape in shapes), parts, ends, arrow=True))
        notes += (figure.moved(spot) for figure in card.figures)
        taken.append(card.box.moved(spot))
    return arcs + notes


def _outline(box: Box) -> Card:
    return Card(box, (), 8)


def _clearest_arc(tail: Point, head: Point, note: Box, taken: list[Box]) -> tuple[list[Point], Point]:
    """Of some arcs and some places on them for the note, the gentlest that covers least."""
    span = head - tail
    reach = union([note.moved(tail), note.moved(head)]).grown(200)
    nearby = sorted((box for box in taken if overlap(box, reach)), key=lambda box: abs(box.centre - head))[:_NEAR]
    last = min(0.5, 110 / abs(span))
    choices = []
    for bend in (45, -45, 80, -80, 125, -125, 180, -180):
        side = -1j * span / abs(span) * bend
        curve = [tail, tail + span / 5 + side, head - span / 5 + side, head]
        samples = [(point.real, point.imag) for point in (rest_of(curve, n / 12)[0] for n in range(1, 12))]
        crossed = sum(left < x < right and top < y < low for left, top, right, low in nearby for x, y in samples)
        for t in (last, 0.7 * last, 1.4 * last):
            spot = rest_of(curve, 1 - t)[0]
            plate = note.grown(3).moved(spot)
            choices.append((sum(overlap(box, plate) for box in nearby) + 48 * crossed + abs(bend) / 4, curve, spot))
    return min(choices, key=lambda choice: choice[0])[1:]
