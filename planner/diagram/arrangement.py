"""Nodes that the user has dragged, and the arrows that follow them.

`Plan.arrangement` holds, for each view, how far each node is from its tidy place, so that it outlasts folding and
editing. Two more entries say what the tidy layout was made for: `room`, and `axis`, which is (1, 0) across or (0, 1)
down.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise, product

from planner.diagram.arrows import arrow_shapes, elbow_shapes
from planner.diagram.cards import Card
from planner.diagram.drawing import MARGIN, Arrangement, Drawing, Figure, Joint, View, ViewName
from planner.diagram.shapes import Box, Point, lines, overlap, rest_of, union

_STUB = 14.0
_FARTHEST = 1e5
_BEND, _CROSSING, _SIDEWAYS = 25, 1000, 30
"""What a wire pays, in points of length, for a corner, for running through a node, and for leaving the flow."""


def pinned(view: View, name: ViewName, arrangement: Arrangement) -> tuple[View, dict[str, Point]]:
    """The view with the layout in which nodes were dragged, and their offsets. Another direction has none."""
    entries = dict(arrangement.get(name, {}))
    room, axis = entries.pop("room", view.room), entries.pop("axis", (1, 0))
    dragged_in = replace(view, direction="across" if axis[0] else "down", room=room if min(room) >= 1 else view.room)
    if not entries or view.direction not in (None, dragged_in.direction):
        return view, {}
    return dragged_in, {node: complex(*by) for node, by in entries.items() if abs(by[0]) + abs(by[1]) < _FARTHEST}


def with_drag(arrangement: Arrangement, drawing: Drawing, node: str, by: Point) -> Arrangement:
    axis = (1.0, 0.0) if drawing.direction == "across" else (0.0, 1.0)
    entries = arrangement.get(drawing.view, {})
    entries = entries if entries.get("axis") == axis else {}
    total = complex(*entries.get(node, (0, 0))) + by
    offset = round(total.real, 1), round(total.imag, 1)
    return arrangement | {drawing.view: entries | {"room": drawing.room, "axis": axis, node: offset}}


def node_boxes(figures: Sequence[Figure]) -> dict[str, Box]:
    """The box of a node's largest figure, with those that touch it."""
    boxes: dict[str, Box] = {}
    for figure in sorted((f for f in figures if f.node and not f.arrow), key=lambda f: -f.box.width * f.box.height):
        box = boxes.setdefault(figure.node, figure.box)
        if figure.parts and overlap(box.grown(0.5), figure.box):
            boxes[figure.node] = union((box, figure.box))
    return boxes


def dragged(drawing: Drawing, offsets: Mapping[str, Point]) -> Drawing:
    """The figures keep their order, and those that nothing moves stay the same objects."""
    if not offsets:
        return drawing
    figures = [figure.moved(offsets[figure.node]) if figure.node in offsets else figure for figure in drawing.figures]
    boxes = node_boxes(figures)
    spots: dict[tuple[Joint, object], Point] = {}
    for number, figure in enumerate(figures):
        joint = figure.joint
        if joint is None or not (joint.tail in offsets or joint.head in offsets):
            continue
        if not figure.arrow:
            figures[number] = figure.moved(spots[joint, figure.parts] - figure.box.centre)
        elif drawing.view == "flowchart":
            corners = _elbow(joint, boxes, 1 if drawing.direction == "across" else 1j)
            shapes = elbow_shapes(joint.kind, corners)
            figures[number] = figure._replace(shapes=shapes, box=union(shape.box for shape in shapes))
            start, end = max(pairwise(corners), key=lambda leg: abs(leg[1] - leg[0]))
            spots[joint, figure.parts] = (start + end) / 2
        else:
            figures[number] = rerouted(figure, joint, boxes)
    return replace(drawing, figures=tuple(figures), box=union(figure.box for figure in figures).grown(MARGIN))


def rerouted(figure: Figure, joint: Joint, boxes: dict[str, Box]) -> Figure:
    """A curve between the arrow's nodes: the straightest of those that cross the fewest others."""
    tail, head = boxes[joint.tail], boxes[joint.head]
    span = head.centre - tail.centre or 1
    others = _near(joint, boxes)

    def bent(bend: float) -> Sequence[Point]:
        side = 1j * span / abs(span) * bend
        return [tail.centre, tail.centre + span / 4 + side, head.centre - span / 4 + side, head.centre]

    def crossed(curve: Sequence[Point]) -> int:
        samples = [rest_of(curve, n / 16)[0] for n in range(1, 16)]
        return sum(any(box.holds(point) for point in samples) for box in others)

    straight = [] if joint.kind == "again" else [lines(tail.centre, head.centre)]
    curve = min([*straight, *map(bent, (45, -45, 90, -90))], key=crossed)
    shapes = arrow_shapes(joint.kind, curve, Card(tail, (), 6).distance, Card(head, (), 6).distance, joint.tipped)
    return figure._replace(shapes=shapes, box=union(shape.box for shape in shapes))


def _near(joint: Joint, boxes: dict[str, Box]) -> list[Box]:
    reach = union((boxes[joint.tail], boxes[joint.head])).grown(70)
    return [box for node, box in boxes.items() if node not in joint[:2] and overlap(box, reach)]


def _elbow(joint: Joint, boxes: dict[str, Box], axis: Point) -> list[Point]:
    """The cheapest wire from a side of one node to a side of the other, with at most one detour."""
    tail, head = boxes[joint.tail], boxes[joint.head]
    obstacles = [*_near(joint, boxes), tail.grown(-1), head.grown(-1)]
    choices: list[tuple[float, list[Point]]] = []
    for out, back in product((axis, axis * 1j, -axis * 1j), (-axis, axis * 1j, -axis * 1j)):
        start, end = _port(tail, out), _port(head, back)
        for corners in _paths(start + _STUB * out, end + _STUB * back, union((tail, head)).grown(_STUB)):
            path = [start, *corners, end]
            legs = [b - a for a, b in pairwise(path) if abs(b - a) > 0.01]
            turns = [(second / first).real / abs(second / first) for first, second in pairwise(legs)]
            cost = sum(map(abs, legs)) + _SIDEWAYS * ((out != axis) + 2 * (back != -axis))
            choices.append((cost + sum(_BEND * (turn < 0.5) + _CROSSING * (turn < -0.5) for turn in turns), path))
    least, best = float("inf"), choices[0][1]
    for cost, path in sorted(choices, key=lambda choice: choice[0]):
        if cost >= least:
            break
        for a, b in pairwise(path):
            leg = Box(min(a.real, b.real), min(a.imag, b.imag), max(a.real, b.real), max(a.imag, b.imag)).grown(0.5)
            cost += _CROSSING * sum(overlap(leg, box) > 0 for box in obstacles)
        if cost < least:
            least, best = cost, path
    return best


def _port(box: Box, side: Point) -> Point:
    return box.centre + complex(side.real * box.width, side.imag * box.height) / 2


def _paths(start: Point, end: Point, around: Box) -> Iterator[list[Point]]:
    for y in (end.imag, start.imag, (start.imag + end.imag) / 2, around.top, around.bottom):
        yield [start, complex(start.real, y), complex(end.real, y), end]
    for x in ((start.real + end.real) / 2, around.left, around.right):
        yield [start, complex(x, start.imag), complex(x, end.imag), end]
