"""The key to a world's picture: a sample of each type and predicate."""

from collections.abc import Iterator

from planner.authoring.world.model import Way, World
from planner.diagram.drawing import Figure
from planner.diagram.shapes import Box, Curve, Shape, lines, moved, rounded, text, union
from planner.diagram.world.cards import shelve
from planner.diagram.world.pieces import flag, mark, token
from planner.diagram.world.styles import Styles

SAMPLE = Box(0, -9, 20, 9)
_NARROWEST = 260.0


def sample(predicate: str, way: Way, styles: Styles) -> tuple[Shape, ...]:
    colour, middle = styles.colours[predicate], SAMPLE.centre
    if predicate in styles.kind_colours and way == "type":
        return (kind_sample(predicate, styles),)
    if way == "agent":
        return token(middle, colour, "true")
    if way == "edge":
        return (Curve(lines(0, SAMPLE.right), colour, width=1.8),)
    if way == "floor":
        return _card(Box(1, -5, 10, 5), "panel"), _card(Box(10, -5, 19, 5), "muted")
    if way == "on":
        return _card(Box(3, 0, 17, 7), "panel"), _card(Box(3, -7, 17, 0), "blue")
    if way in ("at", "holds"):
        return _card(Box(1, -7, 19, 7), "panel"), _card(Box(5, -3, 15, 3), "blue")
    return (Curve(rounded(Box(1, -4.5, 19, 4.5), 4.5), *(("faint", "paper") if way == "off" else (colour, colour))),)


def kind_sample(kind: str, styles: Styles) -> Shape:
    return mark(styles.marked.index(kind), SAMPLE.centre, styles.kind_colours[kind])


def key(world: World, styles: Styles, picture: Box) -> Figure:
    """Rows under the picture. Badges name themselves, so they need no entry."""
    entries = [(*shapes, text(words, SAMPLE.right + 4, 9.5, "muted")) for words, shapes in _entries(world, styles)]
    sizes = [complex(entry[-1].box.right, SAMPLE.height - 10) for entry in entries]
    corners, _ = shelve(sizes, max(picture.width, _NARROWEST), 12)
    origin = complex(picture.left, picture.bottom + 24)
    shapes = [shape for entry, at in zip(entries, corners, strict=True) for shape in moved(entry, origin + at)]
    return Figure(tuple(shapes), union([picture, *(shape.box for shape in shapes)]))


def _entries(world: World, styles: Styles) -> Iterator[tuple[str, tuple[Shape, ...]]]:
    for kind in styles.marked:
        yield kind, (kind_sample(kind, styles),)
    for name in dict.fromkeys(fact[0] for fact in world.facts()):
        if (way := world.ways[name]) not in ("badge", "list", "type", "off"):
            yield f"{name}, or a wall" if way == "floor" else name, sample(name, way, styles)
    if world.unknown:
        outline = Curve(rounded(Box(1, -6, 19, 6), 6), "orange", "paper", 0.9, dashed=True)
        yield "unknown", (outline, text("?", SAMPLE.centre, 9, "orange", bold=True, centred=True))
    if world.goals or world.other_goals:
        yield "goal", flag(SAMPLE.centre, 1.3)


def _card(box: Box, fill: str) -> Shape:
    return Curve(rounded(box, 1.5), "line", fill, 0.8)
