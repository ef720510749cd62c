"""How each node looks, drawn about the origin."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from planner.diagram import glyphs
from planner.diagram.drawing import Direction, Figure, Rows
from planner.diagram.lettering import measure, wrap
from planner.diagram.parts import Part, step_part
from planner.diagram.questions import answer, question, share
from planner.diagram.shapes import Box, Curve, Point, Shape, Text, box_at, moved, pointed, rounded, text, union
from planner.plan.plan import Labels, Step
from planner.plurals import counted

_NAME, WORDS, _SMALL = 12.0, 11.0, 9.0
_LINE = 14.0
_MOST_CHIPS = 4
_MOST_ROWS = 8
_WRAP: dict[Direction, float] = {"across": 96.0, "down": 190.0}

_Glyph = Callable[[Point, str], tuple[Shape, ...]]


class Card(NamedTuple):
    box: Box
    figures: tuple[Figure, ...]
    radius: float = 0.0
    depth: float = 0.0
    """How far a decision's points stand out."""

    def distance(self, point: Point) -> float:
        """From the outline; negative inside it."""
        point -= self.box.centre
        x, y = abs(point.real) - self.box.width / 2, abs(point.imag) - self.box.height / 2
        if self.depth:
            slope = 2 * self.depth / self.box.height
            return max(y, (x + slope * abs(point.imag)) / abs(1 + slope * 1j))
        x, y = x + self.radius, y + self.radius
        return abs(complex(max(x, 0), max(y, 0))) + min(max(x, y), 0) - self.radius


def step_card(step: Step, sources: Labels, direction: Direction, *, is_open: bool = False) -> Card:
    part = step_part(step.id)
    if step.kind == "decision":
        asked = wrap(question(step), 1.25 * _WRAP[direction], _NAME, True, most=12) or [""]
        rows: list[Sequence[Shape]] = [[text(line, 0, _NAME, bold=True)] for line in asked]
        rows[0] = beside([_number(step.id, "muted"), rows[0]], 4)
        content, box = stack(rows, 14, 5.5)
        depth = min(box.height * 0.42, 14)
        return card(part, box, (Curve(pointed(box, depth), "orange", "orange-tint", 1.3), *content), 0, depth)
    if step.kind != "action":
        return terminal_card(step, is_open=is_open)
    rows = _call(step.id, step.action[0], " ".join(step.action[1:]), direction)
    if step.senses:
        rows[0] = beside([rows[0], glyphs.eye(0, "blue")], 5)
    for source in step.sources[:2]:
        if outcomes := sources.get(source):
            rows.append(_chips(outcomes))
    content, box = stack(rows, 8, 5.5)
    return card(part, box, (Curve(rounded(box, 6), "blue", "blue-tint", 1.1), *content), 6)


def terminal_card(step: Step, *, is_open: bool = False, numbered: bool = True) -> Card:
    """A start, an end or a way back. A goal with an open condition has not earned its tick."""
    looks: dict[str, tuple[_Glyph | None, str, str]] = {
        "start": (None, "muted", "grey-tint"),
        "goal": (glyphs.ring if is_open else glyphs.tick, "green", "green-tint"),
        "failure": (glyphs.cross, "red", "red"),
        "again": (glyphs.loop, "purple", "purple"),
    }
    glyph, colour, fill = looks[step.kind]
    ink = "paper" if fill == colour else colour
    number = _number(step.id, ink) if numbered and glyph else ()
    words = "".join(wrap(step.title, 150, WORDS, True, most=1))
    row = beside([number, [text(words, 0, WORDS, ink, True)], glyph(0, ink) if glyph else ()], 4)
    content, box = stack([row], 9, 4 if numbered else 2.5)
    radius = 0.5 if step.kind == "failure" else box.bottom
    return card(step_part(step.id), box, (Curve(rounded(box, radius), colour, fill, 1.1), *content), radius)


def answer_card(decision: Step, branch: str, width: float, size: float = 10) -> Card:
    lines = wrap(answer(decision, branch), width, size, True, most=12) or [""]
    rows: list[Sequence[Shape]] = [[text(line, 0, size, "orange", True)] for line in lines]
    if how_often := share(decision, branch):
        rows[-1] = beside([rows[-1], [text(how_often, 0, size, "muted")]], 4)
    content, box = stack(rows, 5.5, 0.5)
    outline = Curve(rounded(box, 8), "orange", "paper", 1.0)
    return card(Part("branch", decision.id, branch), box, (outline, *content), min(8, box.right))


def branch_card(decision: Step, branch: str, direction: Direction) -> Card:
    return answer_card(decision, branch, _WRAP[direction])


def fold_words(hidden: Sequence[Step]) -> str:
    loops = any(step.kind == "again" for step in hidden)
    return counted(len({step.id for step in hidden}), "step") + ", with a way back" * loops


def fold_card(part: Part, words: str) -> Card:
    content, box = stack([beside([glyphs.plus(0, "muted"), [text(words, 0, WORDS)]], 5)], 8, 5)
    sheets = [Curve(rounded(box.moved(shift), 5), "line", "grey-tint") for shift in (1.5 + 1.5j, -1.5 - 1.5j)]
    return card(part, box.grown(1.5), (*sheets, *moved(content, -1.5 - 1.5j)), 5)


def signpost_card(part: Part | None, words: str, ends: tuple[str, ...], size: float = 10) -> Card:
    """A connector: where an arrow is broken off, or taken up again."""
    content, box = stack([[text(words, 0, size, bold=True)]], 6, 1)
    outline = Curve(rounded(box, 8), "muted", "grey-tint", 0.9)
    return Card(box, (Figure((outline, *content), box, (part,) if part else (), ends),), 8)


def unsafe_card(part: Part, condition: str, ends: tuple[str, ...], direction: Direction) -> Card:
    rows = [[text(line, 0, 10, "red")] for line in wrap(condition, _WRAP[direction], 10)] or [[]]
    content, box = stack([beside([glyphs.warning(0, "red"), rows[0]], 4), *rows[1:]], 5, 2)
    return Card(box, (Figure((Curve(rounded(box, 4), "red", "red-tint"), *content), box, (part,), ends),), 4)


def note_card(rows: Rows, ends: tuple[str, ...], direction: Direction) -> Card:
    """Conditions, one under another: those of some links, or the open ones of a step. Each can be clicked."""
    is_open = rows[0][0].kind == "open"
    entries: list[tuple[tuple[Part, ...], str]] = [((part,), words) for part, words in rows]
    if len(rows) > _MOST_ROWS:
        rest = tuple(part for part, _ in rows[_MOST_ROWS - 1 :])
        entries[_MOST_ROWS - 1 :] = [(rest, f"and {len(rest)} more")]
    indent, top = 14.0 if is_open else 3.0, 0.0
    blocks: list[tuple[float, float, tuple[Shape, ...]]] = []
    for _, words in entries:
        wrapped = wrap(words, 1.4 * _WRAP[direction], 10) or [""]
        colour = "red" if is_open else "muted"
        shapes: tuple[Shape, ...] = tuple(
            text(line, complex(indent, top + 7 + 12 * n), 10, colour) for n, line in enumerate(wrapped)
        )
        bottom = top + 12 * len(wrapped) + 2
        blocks.append((top, bottom, shapes + (glyphs.ring(complex(7.5, top + 7), "red") if is_open else ())))
        top = bottom
    width = max(shape.box.right for _, _, shapes in blocks for shape in shapes) + (5 if is_open else 3)
    box, shift = box_at(0, width, top), -complex(width, top) / 2
    figures = []
    for (parts, _), (upper, lower, shapes) in zip(entries, blocks, strict=True):
        row = Box(0, upper, width, lower).moved(shift)
        plate = Curve(rounded(row, 3), "red", "red-tint", 0.7) if is_open else Curve(rounded(row, 3), fill="paper")
        figures.append(Figure((plate, *moved(shapes, shift)), row, parts, ends))
    return Card(box, tuple(figures), 3)


def card(part: Part, box: Box, shapes: tuple[Shape, ...], radius: float, depth: float = 0.0) -> Card:
    return Card(box, (Figure(shapes, box, (part,), (part.step,)),), radius, depth)


def _call(number: str, name: str, arguments: str, direction: Direction) -> list[Sequence[Shape]]:
    width = _WRAP[direction]
    rows: list[Sequence[Shape]] = [[text(line, 0, _NAME, bold=True)] for line in wrap(name, width, _NAME, True)] or [[]]
    if len(rows) == 1 and direction == "down" and measure(f"{name} {arguments}", _NAME) < 0.8 * width:
        rows[0] = beside([rows[0], [text(arguments, 0.34j, WORDS)] if arguments else []], 4)
    else:
        rows += [[text(line, 0, WORDS)] for line in wrap(arguments, width, WORDS)]
    rows[0] = beside([_number(number, "muted"), rows[0]], 4)
    return rows


def _number(name: str, colour: str) -> Sequence[Shape]:
    return [text(name if len(name) < 8 else f"{name[:6]}…", 0.9j, _SMALL, colour)]


def _chips(outcomes: tuple[str, ...]) -> Sequence[Shape]:
    shown = list(outcomes[:_MOST_CHIPS])
    while len(shown) > 1 and measure("   ".join(shown), _SMALL) > 130:
        shown.pop()
    if len(shown) < len(outcomes):
        shown.append(f"+{len(outcomes) - len(shown)}")
    chips: list[list[Shape]] = []
    for outcome in shown:
        word: Text = text("".join(wrap(outcome, 130, _SMALL, most=1)), 1j, _SMALL, "orange", centred=True)
        chips.append([Curve(rounded(box_at(1j, max(word.width + 8, 13), 12), 6), "orange", "paper", 0.6), word])
    return beside(chips, 3)


def beside(groups: Sequence[Sequence[Shape]], gap: float) -> Sequence[Shape]:
    row: list[Shape] = []
    left = 0.0
    for group in filter(None, groups):
        box = union(shape.box for shape in group)
        row += moved(group, left - box.left)
        left += box.width + gap
    return row


def stack(rows: Sequence[Sequence[Shape]], side: float, end: float) -> tuple[list[Shape], Box]:
    """Centres the rows one under another, and gives the box that holds them with these margins."""
    shapes: list[Shape] = []
    width = 0.0
    for number, row in enumerate(rows):
        box = union(shape.box for shape in row)
        shapes += moved(row, complex(-box.centre.real, (number - (len(rows) - 1) / 2) * _LINE))
        width = max(width, box.width)
    return shapes, box_at(0, width + 2 * side, len(rows) * _LINE + 2 * end)
