"""How each block of a flowchart looks, drawn about the origin. All its text has one size."""

from collections.abc import Collection, Sequence

from planner.diagram import cards, glyphs
from planner.diagram.cards import WORDS, Card, beside, stack
from planner.diagram.drawing import Figure
from planner.diagram.flowchart.blocks import Block
from planner.diagram.lettering import measure, wrap
from planner.diagram.parts import Part, step_part
from planner.diagram.questions import question
from planner.diagram.shapes import Box, Curve, Shape, lines, moved, pointed, rounded, text
from planner.plan.plan import Step

LINE = 14.0
_WIDEST_LINE = 250.0
_WIDEST_QUESTION = 190.0
_SIDE, _END = 6.0, 3.0


def block_card(block: Block, flawed: Collection[str]) -> Card:
    """`flawed` are the steps with an open condition."""
    step = block.steps[0]
    if block.kind == "run":
        return _run(block.steps, flawed)
    if block.kind == "fold":
        return cards.fold_card(Part("fold", *block.folded), cards.fold_words(block.steps))
    if block.kind == "question":
        rows: list[Sequence[Shape]] = [[text(row, 0, WORDS, bold=True)] for row in _rows(question(step))]
        rows[0] = beside([[text(_short(step.id), 0, WORDS, "muted")], rows[0]], 5)
        content, box = stack(rows, 13, 3.5)
        return cards.card(step_part(step.id), box, (Curve(pointed(box, 9), "orange", "orange-tint", 1.2), *content), 0)
    if step.kind == "goal" and step.id in flawed:
        content, box = stack([beside([[text("unfinished", 0, WORDS, "red", True)], glyphs.ring(0, "red")], 5)], 9, 3)
        outline = Curve(rounded(box, 10), "red", "paper", 1.2, dashed=True)
        return cards.card(step_part(step.id), box, (outline, *content), 10)
    return cards.terminal_card(step, numbered=False)


def _rows(words: str) -> list[str]:
    return wrap(words, _WIDEST_QUESTION, WORDS, True, most=12) or [""]


def _short(name: str) -> str:
    return name if len(name) < 8 else f"{name[:6]}…"


def _run(steps: list[Step], flawed: Collection[str]) -> Card:
    """A frame, a figure for each step, and an unseen arrow between each two, for editing."""
    indent = _SIDE + max(measure(_short(step.id), WORDS) for step in steps) + 5
    calls = [_call(step, step.id in flawed) for step in steps]
    width = indent + max(shape.box.right for call in calls for row in call for shape in row) + _SIDE
    frame = Box(0, 0, width, LINE * sum(map(len, calls)) + 2 * _END)
    figures = [Figure((Curve(rounded(frame, 5), "blue", "blue-tint", 1.1),), frame)]
    top, before = _END, ""
    for step, call in zip(steps, calls, strict=True):
        if top > _END:
            seam = Curve(lines(complex(2, top), complex(width, top)))
            part, ends = Part("next", before, step.id), (before, step.id)
            figures.append(Figure((seam,), seam.box, (part,), ends, arrow=True, flow=(before, "")))
        plate = Box(2, top, width - 2, top + LINE * len(call))
        number = text(_short(step.id), (top + LINE / 2) * 1j, WORDS, "muted")
        shapes: list[Shape] = [Curve(rounded(plate, 3)), number.moved(indent - 5 - number.width)]
        for place, row in enumerate(call):
            shapes += moved(row, complex(indent, top + LINE * (place + 0.5)))
        figures.append(Figure(tuple(shapes), plate, (step_part(step.id),), (step.id,)))
        top, before = plate.bottom, step.id
    return Card(frame.moved(-frame.centre), tuple(figure.moved(-frame.centre) for figure in figures), 5)


def _call(step: Step, is_open: bool) -> list[Sequence[Shape]]:
    if step.kind != "action":
        return [[text(question(step), 0, WORDS, "orange")]]
    names = wrap(step.action[0], _WIDEST_LINE, WORDS, True) or [""]
    rows: list[Sequence[Shape]] = [[text(name, 0, WORDS, bold=True)] for name in names]
    arguments = " ".join(step.action[1:])
    if measure(names[-1], WORDS, True) + measure(arguments, WORDS) <= _WIDEST_LINE:
        rows[-1] = beside([rows[-1], [text(arguments, 0, WORDS)] if arguments else []], 3.5)
    else:
        rows += ([text(row, 8, WORDS)] for row in wrap(arguments, _WIDEST_LINE - 8, WORDS, most=12))
    rows[0] = beside([rows[0], glyphs.eye(0, "blue") if step.senses else (), glyphs.ring(0, "red") * is_open], 4)
    return rows
