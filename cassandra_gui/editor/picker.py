"""Chooses which of the open problems Run plans for."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox

from cassandra_gui.editor.workspace import Workspace
from cassandra_gui.planning.messages import Assignment
from cassandra_gui.widgets import tip
from planner.authoring.analysis import ProblemChoice
from planner.language.decoding import SourceText


class ProblemPicker(QComboBox):
    """It follows the tab in front, and a choice brings its tab to the front."""

    changed = Signal()

    def __init__(
        self, workspace: Workspace, assign: Callable[[tuple[SourceText, ...], str | None], Assignment]
    ) -> None:
        """`assign` adds the options to the texts and the problem's name."""
        super().__init__(placeholderText="No problem open")
        self.setAccessibleName("Problem")
        self.setToolTip("The problem to plan for")
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(18)
        self._workspace, self._assign = workspace, assign
        self._problems: list[ProblemChoice] = []
        self._suggested: ProblemChoice | None = None
        workspace.problems_changed.connect(self._refill)
        self.currentIndexChanged.connect(self.changed)
        self.changed.connect(self._turn_world)
        workspace.problem_chosen.connect(self.choose)
        self.activated.connect(self._show_text)

    @property
    def problem(self) -> ProblemChoice | None:
        return self._problems[self.currentIndex()] if self.currentIndex() >= 0 else None

    def assignment(self) -> Assignment:
        """The chosen problem, with its text and the options as they are now."""
        problem = self.problem
        return self._assign(tuple(self._workspace.sources(problem)), problem.name if problem else None)

    def choose(self, problem: ProblemChoice | None) -> None:
        """One that is not open is ignored."""
        if problem in self._problems and problem != self.problem:
            self.setCurrentIndex(self._problems.index(problem))
            self._show_text()

    def _show_text(self) -> None:
        if self.problem and (document := self._workspace.project.named(self.problem.file)):
            had_focus = self.hasFocus()
            self._workspace.tabs.show_document(document)
            if had_focus:
                self.setFocus()  # The next arrow key is for the list too.

    def _turn_world(self) -> None:
        for page in self._workspace.tabs.pages():
            if self.problem and page.document.file == self.problem.file:
                page.follow(self.problem.name)

    def _refill(self) -> None:
        chosen, suggested = self.problem, self._workspace.suggested_problem()
        self._problems = self._workspace.problems()
        moved = suggested and suggested != self._suggested and chosen and suggested.file != chosen.file
        if moved or chosen not in self._problems:
            chosen = suggested
        self._suggested = suggested
        names = [problem.name for problem in self._problems]
        with QSignalBlocker(self):
            self.clear()
            for place, problem in enumerate(self._problems):
                label = f"{problem.name} ({self._workspace.project.label(problem.file)})"
                self.addItem(label if names.count(problem.name) > 1 else problem.name)
                self.setItemData(place, tip(label), Qt.ItemDataRole.ToolTipRole)
            self.setCurrentIndex(self._problems.index(chosen) if chosen in self._problems else -1)
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 30, 600))
        self.changed.emit()
