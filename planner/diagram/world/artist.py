"""Draws a world, at its start or at any moment of a plan. Things keep their places from one moment to the next."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from planner.authoring.world.model import World
from planner.authoring.world.situation import Situation
from planner.diagram import glyphs
from planner.diagram.drawing import Drawing, Figure
from planner.diagram.lettering import measure
from planner.diagram.shapes import Box, Curve, Point, Shape, box_at, circle, rounded, text, union
from planner.diagram.world.cards import Frame, card_pieces, frame, shelve
from planner.diagram.world.contents import Contents, Link
from planner.diagram.world.key import key
from planner.diagram.world.links import WORDS, link_piece
from planner.diagram.world.pieces import TOKEN, Piece, flag, shortened, token
from planner.diagram.world.placing import APART, seat, spread
from planner.diagram.world.strip import Strip
from planner.diagram.world.styles import Styles

_MOST_WORDED = 24
"""Links that may carry their names. More of them are told apart by colour."""
_MARGIN = 14.0
_BESIDE, _ALONE = 110.0, 290.0
"""The width of the strip, beside the things and under them."""
_LOW = 150.0
"""Things that are not as high as this leave no room for the strip beside them."""


@dataclass(frozen=True)
class Picture:
    pieces: tuple[Piece, ...]
    """From back to front."""
    boxes: dict[str, Box]
    """Of each thing."""
    links: tuple[tuple[Link, float], ...]
    """With the bend of each. They are the first pieces."""
    worded: bool
    box: Box

    def links_moved(self, shifts: Mapping[str, Point]) -> Iterator[tuple[int, Piece]]:
        """While things are dragged: the pieces that follow them, by number."""
        for number, (link, bend) in enumerate(self.links):
            if link.tail in shifts or link.head in shifts:
                tail, head = (self.boxes[end].moved(shifts.get(end, 0)) for end in link[:2])
                yield number, link_piece(link, tail, head, bend, self.worded)


class WorldArtist:
    def __init__(self, world: World) -> None:
        self.world, self.styles = world, Styles(world)
        self._start = start = Contents(world, self.styles, None)
        relations = {link.words for link in start.links}
        self._worded = len(start.links) <= _MOST_WORDED and (len(relations) > 1 or bool(world.routes))
        gap = 14 + 14j if all(link.both_ways for link in start.links) else 22 + 20j
        if self._worded:
            gap = complex(max((measure(shortened(words), WORDS) for words in relations), default=0) + 30, 38)
        roots = {name: card.chain()[-1] for name, card in start.cards.items()}
        sizes = {name: measured.size for name, measured in sorted(_frames(start).items(), key=lambda f: f[1].card.idle)}
        self._seats = seat(sizes, [(roots[link.tail], roots[link.head]) for link in start.links], gap, world.places)

    def draw(self, situation: Situation | None = None, *, upright: bool = False) -> Picture:
        """For an `upright` pane, the strip goes under the things."""
        contents = self._start if situation is None else Contents(self.world, self.styles, situation)
        cards = list(self._cards(contents))
        boxes = {piece.thing: piece.figure.box for piece in cards if piece.role == "thing"}
        links = tuple(_bent(contents.links))
        pieces = [link_piece(link, boxes[link.tail], boxes[link.head], bend, self._worded) for link, bend in links]
        pieces += [*cards, *self._tokens(contents, boxes)]
        pieces += _ghost_towers(contents, _extent(pieces))
        things = _extent(pieces)
        if upright or things.height < _LOW:
            strip, corner = max(things.width, _ALONE), complex(things.left, things.bottom + APART)
        else:
            strip, corner = _BESIDE, complex(things.right + APART, things.top)
        pieces += Strip(self.world, contents, strip).pieces(corner)
        return Picture(tuple(pieces), boxes, links, self._worded, _extent(pieces).grown(_MARGIN))

    def centre_of(self, thing: str) -> Point | None:
        """What `World.places` would say to keep it where it is. None if it is at another thing."""
        return self._seats.centres.get(thing)

    def drawing(self, situation: Situation | None = None) -> Drawing:
        """With its key and caption, to export."""
        picture = self.draw(situation)
        box = picture.box.grown(-_MARGIN)
        figures = [*(piece.figure for piece in picture.pieces), key(self.world, self.styles, box)]
        if situation is not None:
            caption = text(situation.caption, complex(box.left, box.top - 16), 10.5, bold=True)
            figures.append(Figure((caption,), caption.box))
        figures = [figure for figure in figures if figure.shapes]
        return Drawing(tuple(figures), union(figure.box for figure in figures).grown(_MARGIN))

    def _cards(self, contents: Contents) -> Iterator[Piece]:
        seats = self._seats
        frames = {name: each.at_least(seats.sizes.get(name, 0)) for name, each in _frames(contents).items()}
        sizes = {name: measured.size for name, measured in frames.items()}
        grown = {name for name, size in seats.sizes.items() if abs(sizes.get(name, size) - size) > 0.5}
        centres = spread({name: at for name, at in seats.centres.items() if name in frames}, sizes, grown)
        for name, centre in centres.items():
            yield from card_pieces(frames[name], centre - sizes[name] / 2)
        # What has left its place and has no other, such as a block in the hand, floats above the rest.
        loose = [measured for name, measured in frames.items() if name not in centres]
        whole = union(box_at(at, sizes[name].real, sizes[name].imag) for name, at in centres.items())
        corners, size = shelve([measured.size for measured in loose], max(whole.width, 200), APART)
        for measured, corner in zip(loose, corners, strict=True):
            yield from card_pieces(measured, corner + complex(whole.left, whole.top - size.imag - APART))

    def _tokens(self, contents: Contents, boxes: Mapping[str, Box]) -> Iterator[Piece]:
        crowd = Counter[str]()
        for fact, state in sorted(contents.tokens, key=lambda pair: pair[1] not in ("goal", "reached")):
            box, chain, colour = boxes[fact[1]], contents.cards[fact[1]].chain(), self.styles.colours[fact[0]]
            shapes: tuple[Shape, ...]
            if wanted := state in ("goal", "reached"):
                at, colour = complex(box.right, box.top - 2), "green"
                sign = flag(at + 0.5, 1.15) if state == "goal" else glyphs.tick(at, colour)
                shapes = (Curve(circle(at, TOKEN), colour, "green-tint", 1.2), *sign)
            else:
                at = complex(box.left + 15 * crowd[fact[1]], box.top - 2)
                shapes = token(at, colour, state)
                crowd[fact[1]] += 1
            if wanted or state == "true":
                ring = Curve(rounded(box.grown(2 * wanted), 5 + wanted), colour, width=2, dashed=state == "goal")
                yield Piece("ornament", Figure((ring,), ring.box), fact, chain)
            yield Piece("goal" if wanted else "agent", Figure(shapes, shapes[0].box), fact, chain)


def _frames(contents: Contents) -> dict[str, Frame]:
    return {name: frame(card) for name, card in contents.cards.items() if card.host is None}


def _extent(pieces: list[Piece]) -> Box:
    return union(piece.figure.box for piece in pieces)


def _bent(links: list[Link]) -> Iterator[tuple[Link, float]]:
    totals, seen = Counter(frozenset(link[:2]) for link in links), Counter[frozenset[str]]()
    for link in links:
        ends = frozenset(link[:2])
        yield link, 14 * (seen[ends] - (totals[ends] - 1) / 2) * (1 if link.tail < link.head else -1)
        seen[ends] += 1


def _ghost_towers(contents: Contents, things: Box) -> Iterator[Piece]:
    """Under the rest, since a ghost in the place of each block would hide the towers that there are."""
    towers = [frame(card) for card in contents.ghosts.values() if card.host is None]
    if towers:
        corner = complex(things.left, things.bottom + APART + 8)
        heading = (*flag(corner + 4, 1.15), text("Goal", corner + 13, 9.5, "green", bold=True))
        yield Piece("ornament", Figure(heading, union(shape.box for shape in heading)))
        tallest = max(tower.size.imag for tower in towers)
        corners, _ = shelve([complex(tower.size.real, tallest) for tower in towers], max(things.width, 280), APART)
        for tower, at in zip(towers, corners, strict=True):
            yield from card_pieces(tower, corner + at + (12 + tallest - tower.size.imag) * 1j)
