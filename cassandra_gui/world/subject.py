"""The problem that a World view shows, and the one way to change it."""

from collections.abc import Callable

from cassandra_gui.documents.document import Document
from cassandra_gui.documents.project import Project
from cassandra_gui.planning.messages import Assignment
from planner.authoring.edits import Edit, Refused
from planner.authoring.names import checked
from planner.authoring.world import notes
from planner.authoring.world.choices import Choices
from planner.authoring.world.draft import Draft
from planner.authoring.world.notes import without_notes
from planner.authoring.world.reading import world_of
from planner.language.decoding import SourceText
from planner.language.model import fold
from planner.language.reading import ProblemEntry, Reading


class Subject:
    """Lasts as long as the text stays as it is."""

    def __init__(self, document: Document, project: Project, reading: Reading, entry: ProblemEntry) -> None:
        self._document, self._project, self._reading, self._entry = document, project, reading, entry
        self._sources: list[SourceText] = [tree.source for tree in reading.trees]
        self.world = world_of(entry)
        self.faults = reading.diagnostics_for(entry.name)
        self.choices = Choices(self.world, entry.problem)

    def draft(self) -> Draft:
        return Draft(self._sources, self.world.name)

    def edit(self, gesture: Callable[[Draft], object]) -> None:
        """As one step of the undo stack. Raises Refused, and then nothing has changed."""
        self._check()
        gesture(draft := self.draft())
        self._document.apply(draft.edits())
        self._project.refresh()

    def rename(self, thing: str, typed: str) -> None:
        self._check()
        form = self._entry.form
        named = (s for s in self._reading.definitions if s.kind == "object" and fold(s.name) == fold(thing))
        symbols = sorted(
            named, key=lambda s: s.position.file != self._entry.file or not form.start <= s.position.start < form.end
        )
        if not symbols:
            raise Refused("The reader does not know this name. Mend the errors in the Problems list first.")
        moved: list[Edit] = []
        if symbols[0].position.file == self._entry.file and thing in self.world.places:
            moved = notes.change(form, {thing: None, checked(typed): self.world.places[thing]}, {})
        self._project.rename(symbols[0], typed, moved)

    def is_task_of(self, assignment: Assignment | None) -> bool:
        if assignment is None or fold(assignment.problem or self.world.name) != fold(self.world.name):
            return False
        theirs, ours = ([without_notes(s.text) for s in sources] for sources in (assignment.sources, self._sources))
        return theirs == ours

    def _check(self) -> None:
        if self._document.text != self._sources[-1].text:
            raise Refused("The text has changed meanwhile. Press Esc, and try again.")
