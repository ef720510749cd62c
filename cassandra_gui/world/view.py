"""The World view: a problem as a picture, which edits its text and plays its plan."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QPoint, QRect, Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QVBoxLayout

from cassandra_gui import theme
from cassandra_gui.designer.prompt import Offer, Prompt
from cassandra_gui.designer.waiting import DrawnView
from cassandra_gui.documents.document import Document
from cassandra_gui.documents.project import Project
from cassandra_gui.graph.exporting.dialog import export_drawing
from cassandra_gui.widgets import make_action, tip
from cassandra_gui.world.bar import WorldBar
from cassandra_gui.world.canvas import WorldCanvas
from cassandra_gui.world.hand import Hand
from cassandra_gui.world.legend import Legend
from cassandra_gui.world.selection import Selection
from cassandra_gui.world.subject import Subject
from cassandra_gui.world.theatre import Theatre
from cassandra_gui.world.wording import explain, hint_for
from planner.authoring.analysis import ProblemChoice
from planner.authoring.design import definitions
from planner.authoring.design.reading import read_design
from planner.authoring.names import fresh
from planner.authoring.world.model import Way, to_text
from planner.authoring.world.part import centre_of, part_around, too_large
from planner.authoring.world.situation import Situation
from planner.diagram.world.artist import WorldArtist
from planner.diagram.world.pieces import Piece
from planner.language.decoding import SourceText
from planner.language.model import fold
from planner.plurals import counted

_MOST_OFFERS = 50


class WorldView(DrawnView):
    problem_chosen = Signal(object)
    subject: Subject
    artist: WorldArtist
    """These two exist once there has been a picture."""

    def __init__(self, document: Document, project: Project, theatre: Theatre, problem: str) -> None:
        super().__init__(document, project, "earth")
        self._theatre = theatre
        self._name, self._centre = problem, ""
        self.situation: Situation | None = None
        self.canvas, self.legend = WorldCanvas(self), Legend()
        self.hand = Hand(self.canvas, lambda: self.subject, lambda: self.artist)
        self.part = make_action(self, "Show Another Part…", self._ask_centre, icon="image-filter-center-focus")
        self.fit = make_action(self, "Fit the World", self.canvas.fit, icon="fit-to-screen-outline")
        self.export = make_action(self, "Export the World…", self._export, icon="export-variant")
        self.edit = make_action(
            self, "Edit", theatre.dismiss, icon="pencil-outline", tip="Back to the start, to edit (Esc)"
        )
        play, steps = theatre.commands[:1], theatre.commands[1:]
        self.bar = WorldBar([self.hand.add], [self.edit, *steps], [*play, self.part, self.fit, self.export])
        layout = QVBoxLayout(self.body)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for widget in (self.bar, self.canvas, self.legend):
            layout.addWidget(widget, int(widget is self.canvas))
        self.setCurrentWidget(self.notice)
        self.bar.problems.textActivated.connect(self._choose)
        self.canvas.hovered.connect(self._hover)
        self.canvas.clicked.connect(self._pick)
        self.hand.said.connect(self._say)
        self.legend.chosen.connect(self._draw_as)
        theatre.changed.connect(self._follow_theatre)
        theme.watch(self._restyle)

    def show_problem(self, name: str) -> None:
        if fold(name) != fold(self._name):
            self._name, self._centre = name, ""
            self.canvas.selection = Selection()
            self.draw()
            self.canvas.fit()

    def draw(self) -> None:
        reading, file = self.project.reading(self.document), self.document.file
        entries = [entry for entry in reading.problems if entry.file == file]
        for fault in (found for found in reading.trees[-1].diagnostics if found.severity == "error"):
            reason = (
                f"The picture waits until this syntax error is mended.\nLine {fault.position.line}: {fault.message}"
            )
            return self.wait_for_mend(reason, fault.position)
        if not entries:
            return self._wait_for_problem(any(domain.file == file for domain in reading.domains))
        entry = next((entry for entry in entries if fold(entry.name) == fold(self._name)), entries[0])
        self._name, self.subject = entry.name, Subject(self.document, self.project, reading, entry)
        world = self.subject.world
        self.part.setVisible(large := too_large(world))
        if large and self._centre not in world.things:
            size = f"{counted(len(world.things), 'object')} and {counted(len(world.true), 'fact')}"
            showing = partial(self._show_part, centre_of(world))
            return self.wait(f"With {size}, this problem is too large to draw whole.", "Show a Part", showing)
        self.artist = WorldArtist(part_around(world, self._centre) if large else world)
        self.bar.offer([entry.name for entry in entries], entry.name)
        self.legend.show_world(self.artist.world, self.artist.styles)
        self.setCurrentWidget(self.body)
        self.setFocusProxy(self.canvas)
        return self._show(self._moment())

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._follow_theatre()
        self._theatre.in_sight.add(id(self))
        self._theatre.opened.emit()

    def hideEvent(self, event: QHideEvent) -> None:
        self._theatre.in_sight.discard(id(self))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.situation is not None:
            self._theatre.dismiss()
        else:
            super().keyPressEvent(event)

    def _wait_for_problem(self, has_domain: bool) -> None:
        project, file = self.project, self.document.file
        users = [other.file for other in project.documents if file in project.report(other).domain_files]
        if users:
            showing = partial(self._theatre.file_wanted.emit, users[0])
            self.wait(
                "A world belongs to a problem, and this file has none.", f"Show {project.label(users[0])}", showing
            )
        elif has_domain:
            self.wait("A world belongs to a problem: a start and a goal.", "New Problem", self._add_problem)
        else:
            self.wait("Make a domain in the Design view first. Then draw its problems here.")

    def _add_problem(self) -> None:
        design = read_design(SourceText(self.document.file, self.document.text), pddl=self.document.prefers_pddl)
        for domain in design.domains[:1]:
            name = fresh(f"{domain.name}-1", (problem.name for problem in self.project.problems()))
            self.document.apply(definitions.add_problem(design, domain, name))
            self.project.refresh()
            self.setFocus()

    def _moment(self) -> Situation | None:
        situation = self._theatre.situation
        return situation if situation is not None and self.subject.is_task_of(self._theatre.assignment) else None

    def _follow_theatre(self) -> None:
        if self.isVisible() and self.currentWidget() is self.body and (moment := self._moment()) is not self.situation:
            self._show(moment, glide=True)

    def _show(self, situation: Situation | None, *, glide: bool = False) -> None:
        canvas, first = self.canvas, self.canvas.world_scene.picture is None
        self.situation, canvas.editable = situation, situation is None
        if situation is not None:
            canvas.selection = Selection()
        self.bar.set_playing(situation is not None)
        self._say("")
        canvas.show_picture(self.artist.draw(situation, upright=self.width() < self.height()), glide=glide)
        if first or (canvas.automatic and not canvas.sight().adjusted(-8, -8, 8, 8).contains(canvas.whole())):
            canvas.fit()

    def _say(self, words: str) -> None:
        if words or self.situation is None:
            faults = [found for found in self.subject.faults if found.severity == "error"]
            usual = faults[0].message if faults else hint_for(self.subject.world, self.artist.world)
            self.bar.say(words or usual, "ink" if words else "red" if faults else "muted")
        else:
            self.bar.say(self.situation.caption, "ink")

    def _restyle(self) -> None:
        if self.currentWidget() is self.body:
            self.legend.show_world(self.artist.world, self.artist.styles)
            self._show(self.situation)
            self.canvas.viewport().update()

    def _hover(self, piece: Piece | None) -> None:
        fact = piece.fact if piece is not None and piece.role not in ("thing", "goal") else ()
        doubts = [doubt for doubt in self.subject.world.doubts if fact in doubt.facts]
        self.canvas.light({member for doubt in doubts for member in doubt.facts})
        self.canvas.setToolTip(tip(explain(piece, self.subject.world, self.situation) if piece else ""))

    def _pick(self, piece: Piece | None) -> None:
        """A click on a veiled thing stands for the first fact on it that is unknown."""
        picture, situation = self.canvas.world_scene.picture, self.situation
        if piece is not None and picture is not None and situation is not None and situation.hidden is not None:
            on_it = (each for each in picture.pieces if each.role in ("fact", "agent") and each.thing == piece.thing)
            unknown = set(map(to_text, self.subject.world.unknown)) if situation.at_start else situation.unknown
            atoms = (to_text(each.fact) for each in (on_it if piece.role == "thing" else [piece]))
            for atom in [atom for atom in atoms if atom in unknown][:1]:
                self._theatre.picked.emit(atom)

    def _choose(self, name: str) -> None:
        self.show_problem(name)
        self.problem_chosen.emit(ProblemChoice(name, self.document.file))

    def _draw_as(self, predicate: str, way: Way) -> None:
        self.hand.edit(lambda draft: draft.note({}, {predicate: way}))

    def _show_part(self, centre: str) -> None:
        self._centre = centre
        self.draw()
        self.canvas.fit()

    def _ask_centre(self) -> None:
        def offers(typed: str) -> list[Offer]:
            names = [name for name in self.subject.world.things if fold(typed.strip()) in fold(name)]
            return [Offer(name, partial(self._show_part, name)) for name in names[:_MOST_OFFERS]]

        place = QRect(self.canvas.mapToGlobal(QPoint(12, 12)), QPoint())
        Prompt(self.canvas, place, "Object", "The part around this object is drawn.", offers)

    def _export(self) -> None:
        name, folder = self.subject.world.name, self.document.path.parent if self.document.path else Path.home()
        dialog = export_drawing(self, self.artist.drawing(self.situation), f"World of {name}", f"{name} world", folder)
        dialog.said.connect(self._say)
