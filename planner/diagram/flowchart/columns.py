"""One column of a flowchart: some blocks in a row of the reading order, with connectors to the rest.

Lanes are always laid out downwards. For a flowchart that runs across, sizes go in and places come out mirrored.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from planner.diagram import cards
from planner.diagram.arrows import elbow_shapes
from planner.diagram.drawing import Direction, Figure, Joint
from planner.diagram.flowchart.blocks import Block, Exit
from planner.diagram.flowchart.boxes import block_card
from planner.diagram.flowchart.lanes import Cell, Lanes, Way, Wire
from planner.diagram.parts import Part
from planner.diagram.shapes import Box, Point, union

_ANSWER_WIDTH = 130.0


class Chart:
    """The blocks of a flowchart with their cards, by their place in the reading order."""

    def __init__(self, blocks: list[Block], flawed: Collection[str], direction: Direction) -> None:
        self.blocks = blocks
        self.direction = direction
        self.place = {block: number for number, block in enumerate(blocks)}
        self.cards = [block_card(block, flawed) for block in blocks]
        self.answers = {
            (number, way.branch): cards.answer_card(block.steps[0], way.branch, _ANSWER_WIDTH, cards.WORDS)
            for number, block in enumerate(blocks)
            if block.kind == "question"
            for way in block.exits
        }
        self.sources: list[list[int]] = [[] for _ in blocks]
        for number, block in enumerate(blocks):
            for target in block.onward:
                self.sources[self.place[target]].append(number)
        self.nodes: list[str] = []
        """A step that stands in several places is `step 7`, then `step 7 #2` and so on."""
        turns: Counter[str] = Counter()
        for block in blocks:
            name = "fold {} {}".format(*block.folded) if block.kind == "fold" else f"step {block.steps[0].id}"
            self.nodes.append(f"{name} #{turns[name] + 1}" if turns[name] else name)
            turns[name] += 1

    def turned(self, point: Point) -> Point:
        """Between the picture and the lanes, either way."""
        return point if self.direction == "down" else complex(point.imag, point.real)

    def size(self, card: cards.Card | None) -> Point:
        return 0j if card is None else self.turned(complex(card.box.width, card.box.height))

    def first_step(self, number: int) -> str:
        block = self.blocks[number]
        return block.folded[0] if block.kind == "fold" else block.steps[0].id


class Connectors(NamedTuple):
    """What is written where a wire is broken off, by the block to which it leads."""

    leaving: Mapping[int, str]
    arriving: Mapping[int, str]


class Column:
    def __init__(self, chart: Chart, span: range, connectors: Connectors, wraps: bool) -> None:
        """If it `wraps`, the wires to the block after it run to its foot, from where they go on to the next column."""
        self._chart, self.span = chart, span
        self._cards = [chart.cards[number] for number in span]
        self._nodes = [chart.nodes[number] for number in span]
        self._faded = [chart.blocks[number].faded for number in span]
        self._exits: dict[Wire, Exit] = {}
        self._entries = {
            number - span.start: cards.signpost_card(None, connectors.arriving[number], (), cards.WORDS)
            for number in span
            if number in connectors.arriving
        }
        ways = [self._ways(number, connectors, wraps) for number in span]
        self._foot = len(self._cards)
        cells = []
        for number, card in enumerate(self._cards):
            own = ways[number] if number < len(ways) else []
            own = [way._replace(target=self._foot) if way.target < 0 else way for way in own]
            cells.append(Cell(chart.size(card), tuple(own), chart.size(self._entries.get(number))))
        self.wraps = any(way.target < 0 for own in ways for way in own)
        self._cells = cells + [Cell(0j, last=True)] * self.wraps
        self._lanes = Lanes(self._cells)
        self.box = self._lanes.box

    @property
    def head(self) -> Point:
        """Where a wire from the column before arrives."""
        first = self._lanes.boxes[0]
        return complex(first.centre.real, first.top)

    def _ways(self, number: int, connectors: Connectors, wraps: bool) -> list[Way]:
        chart, ways = self._chart, list[Way]()
        for leaving in chart.blocks[number].exits:
            target = chart.place[leaving.target]
            if target in self.span:
                cell = target - self.span.start
            elif leaving.back:
                continue
            elif wraps and target == self.span.stop:
                cell = -1
            else:
                cell = len(self._cards)
                post = Part("signpost", chart.first_step(target), index=len(chart.blocks) * number + len(ways))
                self._cards.append(cards.signpost_card(post, connectors.leaving[target], (), cards.WORDS))
                self._nodes.append(f"{chart.nodes[number]} to {chart.nodes[target]}")
                self._faded.append(chart.blocks[number].faded or leaving.target.faded)
            self._exits[number - self.span.start, len(ways)] = leaving
            ways.append(Way(cell, chart.size(chart.answers.get((number, leaving.branch))), leaving.back))
        return ways

    def figures(self, shift: Point, onward: Sequence[Point]) -> Iterator[Figure]:
        """`onward` are the corners from its right edge, level with its foot, to the head of the next column."""
        lanes = self._lanes

        def placed(card: cards.Card, box: Box, faded: bool, node: str = "") -> Iterator[Figure]:
            centre = self._chart.turned(box.centre + shift)
            return (figure.moved(centre)._replace(node=node, faded=faded) for figure in card.figures)

        for wire, corners in lanes.wires.items():
            corners = [corner + shift for corner in corners]
            if self._cells[wire[0]].ways[wire[1]].target == self._foot:
                corners += [complex(onward[0].real, corners[-1].imag), *onward]
            arrow = self._arrow(wire, corners)
            yield arrow
            if wire in lanes.labels:
                label = self._chart.answers[self.span[wire[0]], self._exits[wire].branch]
                yield from (f._replace(joint=arrow.joint) for f in placed(label, lanes.labels[wire], arrow.faded))
        for number, box in lanes.entries.items():
            head, node = lanes.boxes[number], self._nodes[number]
            corners = [complex(box.right, box.centre.imag), complex(head.centre.real, box.centre.imag)]
            corners.append(complex(head.centre.real, head.top))
            shapes = elbow_shapes("next", [self._chart.turned(corner + shift) for corner in corners])
            yield Figure(shapes, shapes[0].box, arrow=True, faded=self._faded[number], node=node)
            yield from placed(self._entries[number], box, self._faded[number], node)
        for number, card in enumerate(self._cards):
            yield from placed(card, lanes.boxes[number], self._faded[number], self._nodes[number])

    def _arrow(self, wire: Wire, corners: list[Point]) -> Figure:
        chart, leaving = self._chart, self._exits[wire]
        block, target = chart.blocks[self.span[wire[0]]], chart.place[leaving.target]
        cell = self._cells[wire[0]].ways[wire[1]].target
        head = chart.nodes[target] if cell == self._foot else self._nodes[cell]
        joint = Joint(self._nodes[wire[0]], head, "again" if leaving.back else "next")
        shapes = elbow_shapes(joint.kind, [chart.turned(corner) for corner in corners])
        box, faded = union(shape.box for shape in shapes), block.faded or leaving.target.faded
        if block.kind == "fold":
            return Figure(shapes, box, arrow=True, faded=faded, joint=joint)
        ends = (block.steps[-1].id, chart.first_step(target))
        part = Part("branch", ends[0], leaving.branch) if block.kind == "question" else Part("next", *ends)
        return Figure(shapes, box, (part,), ends, True, faded, joint=joint, flow=(ends[0], leaving.branch))
