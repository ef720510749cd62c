"""The strip at the side: facts without arguments, the sources of uncertainty, and the rest of the goal."""

from collections.abc import Iterator, Sequence

from planner.authoring.world.model import Doubt, Fact, World
from planner.diagram.drawing import Figure
from planner.diagram.lettering import measure, wrap
from planner.diagram.shapes import Curve, Point, Shape, circle, rounded, text, union
from planner.diagram.world.cards import shelve
from planner.diagram.world.contents import Contents
from planner.diagram.world.pieces import PILL_HEIGHT, PILL_TEXT, Label, Piece, flag, pill, shortened

_LINE, _PAD = PILL_HEIGHT + 4, 8.0
_MOST_FALSE, _MOST_ROWS, _MOST_FORKS = 24, 12, 4


class Strip:
    def __init__(self, world: World, contents: Contents, width: float) -> None:
        self._world, self._contents, self._width = world, contents, width
        self._pieces: list[Piece] = []
        self._y = 0.0
        names = [name for name, arity in world.arities.items() if not arity and world.ways[name] != "off"]
        doubts = [doubt for doubt in world.doubts if any(fact[0] in names for fact in doubt.facts)][:_MOST_ROWS]
        governed = {fact for doubt in doubts for fact in doubt.facts}
        labels = [self._label((name,)) for name in names if (name,) not in governed]
        if sum(label.state == "false" for label in labels) > _MOST_FALSE:
            labels = [label for label in labels if label.state != "false"]
        if labels:
            self._heading("Facts", "muted")
            self._row(labels)
        for doubt in doubts:
            self._doubt(doubt)
        for fork in world.forks[:_MOST_FORKS]:
            self._heading(f"{shortened(fork.operator)} gives one of", "orange")
            for words, chance in fork.outcomes[:_MOST_ROWS]:
                bullet = Curve(circle(self._at(4), 1.8), fill="orange")
                self._lines([bullet], words if chance is None else f"{chance:.0%} {words}", "ink")
        goals = [contents.goal_label(goal, goal.fact[0]) for goal in world.goals if goal.fact[0] in names]
        if goals or world.other_goals:
            self._heading("Goal", "green")
            self._row(goals)
        for goal in world.other_goals[:_MOST_ROWS]:
            self._lines(flag(self._at(4)), goal, "green")

    def pieces(self, corner: Point) -> Iterator[Piece]:
        if self._pieces:
            box = union(piece.figure.box for piece in self._pieces).grown(_PAD)
            shift = corner - complex(box.left, box.top)
            for piece in (Piece("ornament", Figure((Curve(rounded(box, 6), "faint", "paper"),), box)), *self._pieces):
                yield piece._replace(figure=piece.figure.moved(shift))

    def _doubt(self, doubt: Doubt) -> None:
        self._heading(f"{shortened(doubt.name)}: one of" if doubt.name else "Exactly one of", "orange")
        shown = doubt.alternatives[:_MOST_ROWS]
        names = [shortened(each.name) + ("" if each.chance is None else f" {each.chance:.0%}") for each in shown]
        indent = max(measure(name, PILL_TEXT) + 8 * bool(name) for name in names)
        for name, alternative in zip(names, shown, strict=True):
            self._write([text(name, self._at(0), PILL_TEXT)])
            if not alternative.facts:
                self._write([text("none of these", self._at(indent + 5), PILL_TEXT, "muted")])
                self._y += _LINE
            self._row([self._label(fact) for fact in alternative.facts], indent)
        if more := len(doubt.alternatives) - len(shown):
            self._write([text(f"and {more:,} more", self._at(0), PILL_TEXT, "muted")])
            self._y += _LINE

    def _label(self, fact: Fact) -> Label:
        state = self._contents.states.get(fact, "false")
        return Label(fact, shortened(" ".join(fact)), state, "blue" if state == "true" else "orange")

    def _heading(self, words: str, colour: str) -> None:
        self._y += 6 * bool(self._pieces)
        self._write([text(words, self._at(0), PILL_TEXT, colour, bold=True)])
        self._y += _LINE - 2

    def _row(self, labels: Sequence[Label], indent: float = 0) -> None:
        corners, size = shelve([complex(label.width, PILL_HEIGHT) for label in labels], self._width - indent, 4)
        self._pieces += (pill(label, at + complex(indent, self._y)) for label, at in zip(labels, corners, strict=True))
        self._y += size.imag + 4 * bool(labels)

    def _lines(self, sign: Sequence[Shape], words: str, colour: str) -> None:
        self._write(sign)
        for line in wrap(words, self._width, PILL_TEXT):
            self._write([text(line, self._at(12), PILL_TEXT, colour)])
            self._y += PILL_HEIGHT - 2

    def _at(self, x: float) -> Point:
        return complex(x, self._y + PILL_HEIGHT / 2)

    def _write(self, shapes: Sequence[Shape]) -> None:
        box = union(shape.box for shape in shapes)
        self._pieces.append(Piece("ornament", Figure(tuple(shapes), box)))
