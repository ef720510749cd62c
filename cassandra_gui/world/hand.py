"""Turns what is done on the picture into edits of the text."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

from PySide6.QtCore import QObject, QPoint, QRect, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from cassandra_gui.designer.prompt import Offer, Offers, Prompt
from cassandra_gui.graph.painting import to_rect
from cassandra_gui.widgets import make_action
from cassandra_gui.world import offers
from cassandra_gui.world.canvas import Drop, WorldCanvas
from cassandra_gui.world.facts_card import FactsCard
from cassandra_gui.world.selection import Selection, selection_of
from cassandra_gui.world.subject import Subject
from planner.authoring.edits import Refused
from planner.authoring.names import checked
from planner.authoring.world import editing
from planner.authoring.world.draft import Draft
from planner.authoring.world.model import Fact
from planner.diagram.shapes import Point
from planner.diagram.world.artist import WorldArtist
from planner.diagram.world.pieces import Piece

_INSET = 6


class Hand(QObject):
    said = Signal(str)
    """What a drag would do, or why something was not done. Empty when there is nothing to say."""

    def __init__(self, canvas: WorldCanvas, subject: Callable[[], Subject], artist: Callable[[], WorldArtist]) -> None:
        super().__init__(canvas)
        self._canvas, self._subject, self._artist = canvas, subject, artist
        self._aim: object = None
        self.card = FactsCard(canvas)
        self.add = self._action("Add…", ["Ins"], lambda: self._ask_things(None), "plus")
        self.add.setToolTip("Add objects, or a line, a ring or a grid of places (Insert, or double-click)")
        self._on_selection = [
            self._action("Facts", ["Return", "Enter"], self._enter_card),
            self._action("Rename…", ["F2"], self._ask_name),
            self._action("Delete", ["Del", "Backspace"], self._delete),
        ]
        self._on_all = [
            self.add,
            self._action("Add a Fact…", ["Shift+Ins"], self._ask_fact),
            self._action("Select All", ["Ctrl+A"], lambda: canvas.select(Selection(tuple(artist().world.things)))),
            self._action(
                "Lay Out Anew", [], lambda: self.edit(lambda d: d.note(dict.fromkeys(subject().world.places)))
            ),
        ]
        canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        canvas.customContextMenuRequested.connect(self._open_menu)
        canvas.selected.connect(self._follow_selection)
        canvas.moved.connect(self._place_card)
        canvas.double_clicked.connect(self._double_click)
        canvas.dragged.connect(self._foretell)
        canvas.dropped.connect(lambda drop: self._attempt(partial(self._drop, drop)))
        self.card.gesture.connect(self.edit)
        self.card.fact_wanted.connect(lambda: self._attempt(self._ask_fact))
        self.card.chances_wanted.connect(self._ask_chances)

    def edit(self, gesture: Callable[[Draft], object]) -> None:
        self._attempt(lambda: self._subject().edit(gesture))

    def _action(self, text: str, keys: list[str], run: Callable[[], object], icon: str = "") -> QAction:
        action = make_action(self, text, partial(self._attempt, run), icon=icon)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self._canvas.addAction(action)
        return action

    def _attempt(self, run: Callable[[], object]) -> None:
        try:
            run()
        except Refused as refusal:
            self.said.emit(str(refusal))

    def _follow_selection(self) -> None:
        canvas, selection = self._canvas, self._canvas.selection
        for action in self._on_all:
            action.setEnabled(canvas.editable)
        for action, wanted in zip(self._on_selection, (True, len(selection.things) == 1, True), strict=True):
            action.setEnabled(canvas.editable and wanted and selection.size > 0)
        if canvas.editable and selection.size:
            self.card.show_facts(self._subject(), selection, canvas.width() - 2 * _INSET)
        elif self.card.table.hasFocus():
            canvas.setFocus()
        self.card.setVisible(canvas.editable and selection.size > 0)
        self._place_card()

    def _place_card(self) -> None:
        """In the corner where it hides least, and above all not the selection."""
        canvas, picture, size = self._canvas, self._canvas.world_scene.picture, self.card.size()
        if picture is None or self.card.isHidden() or self.card.underMouse():
            return

        def hidden(corner: QPoint) -> int:
            area = canvas.mapToScene(QRect(corner, size)).boundingRect()
            under = (p for p in picture.pieces if p.role != "edge" and area.intersects(to_rect(p.figure.box)))
            return sum(1000 if canvas.selection.holds(piece) else 1 for piece in under)

        xs, ys = (_INSET, canvas.width() - size.width() - _INSET), (canvas.height() - size.height() - _INSET, _INSET)
        self.card.move(min((QPoint(x, y) for y in ys for x in xs), key=hidden))

    def _enter_card(self) -> None:
        self.card.table.setCurrentCell(0, 1)
        self.card.table.setFocus()

    def _open_menu(self, at: QPoint) -> None:
        canvas, point = self._canvas, self._canvas.mapToScene(at)
        under = canvas.world_scene.pieces_at(complex(point.x(), point.y()))
        if under and canvas.editable and not any(map(canvas.selection.holds, under)):
            canvas.select(selection_of(under[0]))
        menu = QMenu(canvas)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self._on_selection)
        menu.addSeparator()
        menu.addActions(self._on_all)
        menu.popup(canvas.mapToGlobal(at))

    def _double_click(self, piece: Piece | None, at: Point) -> None:
        if self._canvas.editable and (piece is None or piece.role == "thing"):
            self._attempt(self._ask_name if piece else partial(self._ask_things, at))

    def _ask(self, title: str, hint: str, meanings: Offers, text: str = "", at: Point | None = None) -> None:
        """At a point, or else at the selection."""
        canvas, picture, things = self._canvas, self._canvas.world_scene.picture, self._canvas.selection.things
        if at is None and picture is not None and things:
            at = complex(picture.boxes[things[-1]].left, picture.boxes[things[-1]].top)
        corner = QRect(canvas.mapToGlobal(QPoint(2 * _INSET, 2 * _INSET)), QPoint())
        Prompt(canvas, corner if at is None else canvas.place_of(at), title, hint, meanings, text)

    def _ask_things(self, at: Point | None) -> None:
        hint = "Names, such as hall kitchen - room. Or line 5, ring 6, grid 4 x 3."
        self._ask("New objects", hint, offers.for_new_things(self._subject(), at), at=at)

    def _ask_fact(self) -> None:
        meanings = offers.for_a_fact(self._subject(), self._canvas.selection.things[:3])
        self._ask("Fact", "A fact that holds at the start. Tab completes.", meanings)

    def _ask_chances(self, facts: Sequence[Fact]) -> None:
        hint, even = "One for each, such as 0.5 30% 1/5.", " ".join([str(Fraction(1, len(facts)))] * len(facts))
        self._ask("Chances", hint, offers.for_chances(self._subject(), facts), even)

    def _ask_name(self) -> None:
        for thing in self._canvas.selection.things[:1]:
            rename = partial(self._subject().rename, thing)
            self._ask("Name", "Spaces become hyphens.", partial(_naming, rename), thing)

    def _delete(self) -> None:
        things, facts = self._canvas.selection
        self._subject().edit(
            lambda d: editing.delete_things(d, things) if things else editing.erase(d, self._subject().world, facts)
        )
        self._canvas.select(Selection())

    def _foretell(self, drop: Drop | None) -> None:
        aim = drop and (drop.targets, drop.as_goal)
        if aim != self._aim:
            target, found = offers.for_a_drop(self._subject(), drop) if drop else ("", [])
            words = " or ".join(f"{offer.text} {offer.detail}".strip() for offer in found[:3])
            self._aim = aim
            self._canvas.light(set(), target if found else "")
            self.card.setVisible(drop is None and self._canvas.selection.size > 0)
            self.said.emit(f"Let go for: {words}" if words else "")

    def _drop(self, drop: Drop) -> None:
        subject, (target, found) = self._subject(), offers.for_a_drop(self._subject(), drop)
        if len(found) == 1 and found[0].run is not None:
            found[0].run()
        elif target and drop.things and target not in drop.piece.things:
            typed_facts = offers.for_a_fact(subject, (drop.things[0], target))

            def meanings(typed: str) -> Sequence[Offer]:
                begun = [offer for offer in found if offer.text.lower().startswith(typed.strip().lower())]
                return begun or (typed_facts(typed) if typed.strip() and not drop.as_goal else [])

            at = drop.piece.figure.box.centre + drop.by
            self._ask(f"Relate {drop.things[0]} to {target}", "Pick a predicate, or type a new one.", meanings, at=at)
        elif drop.things and not target:
            subject.edit(partial(self._move, drop))

    def _move(self, drop: Drop, draft: Draft) -> None:
        """A thing that is dragged alone out of another is no longer at it."""
        centres = {thing: self._artist().centre_of(thing) for thing in drop.things}
        if list(centres.values()) == [None]:
            editing.make_false(draft, [drop.piece.fact])
            centres = {drop.piece.thing: drop.piece.figure.box.centre}
        draft.note({thing: centre + drop.by for thing, centre in centres.items() if centre is not None})


def _naming(rename: Callable[[str], object], typed: str) -> list[Offer]:
    return [Offer(checked(typed), partial(rename, typed))]
