"""The open plans, and which problem each belongs to."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from PySide6.QtCore import QObject, Signal

from cassandra_gui.documents.plan_document import PlanDocument
from planner.authoring.analysis import ProblemChoice
from planner.language.model import fold


class Shelf(QObject):
    """A plan outlasts its problem's tab, and is there again when the text is."""

    changed = Signal()
    """A plan came or went, or changed in any way."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.documents: list[PlanDocument] = []
        self._problems: list[ProblemChoice] = []
        self._closed: set[ProblemChoice | None] = set()

    def of(self, home: ProblemChoice | None) -> list[PlanDocument]:
        return [document for document in self.documents if document.home == home]

    def new_label(self, home: ProblemChoice | None) -> str:
        taken = {name for document in self.of(home) for name in (document.label, document.name)}
        return next(label for number in count(1) if (label := f"Plan {number}") not in taken)

    def add(self, document: PlanDocument) -> None:
        self.documents.append(document)
        document.changed.connect(self.changed)
        document.state_changed.connect(self.changed)
        self.changed.emit()

    def remove(self, document: PlanDocument) -> None:
        self.documents.remove(document)
        self.changed.emit()

    def note_closed(self, file: str) -> None:
        self._closed |= {document.home for document in self.documents if document.home and document.home.file == file}

    def note_moved(self, before: str, after: str) -> None:
        for document in self.documents:
            if document.home and document.home.file == before:
                document.home = replace(document.home, file=after)

    def note_problems(self, problems: Iterable[ProblemChoice]) -> None:
        """Plans follow a problem that is renamed, and one from a file joins the problem that it names."""
        before, self._problems = set(self._problems), list(problems)
        self._closed -= set(self._problems)
        fresh = [problem for problem in self._problems if problem not in before and not self.of(problem)]
        for document in self.documents:
            if (home := document.home) is None:
                document.home = self.problem_named(document.plan.problem)
            elif home not in self._problems and home not in self._closed:
                document.home = next((problem for problem in fresh if problem.file == home.file), home)
        self.changed.emit()

    def problem_named(self, name: str, likeliest: ProblemChoice | None = None) -> ProblemChoice | None:
        candidates = [likeliest, *self._problems]
        return next((problem for problem in candidates if problem and fold(problem.name) == fold(name)), None)
