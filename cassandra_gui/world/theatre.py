"""Carries a moment of a plan from the pane that knows it to the World view of its problem."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction

from cassandra_gui.planning.messages import Assignment
from planner.authoring.world.situation import Situation


class Theatre(QObject):
    changed = Signal()
    wanted = Signal()
    """The World view of the assignment's problem should come into sight."""
    picked = Signal(str)
    """The user wants this unknown atom to be otherwise in the simulated world."""
    dismissed = Signal()
    """The user has gone back to editing."""
    opened = Signal()
    """A World view has come into sight."""
    file_wanted = Signal(str)
    """The World view of this open file should come into sight."""

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.assignment: Assignment | None = None
        self.situation: Situation | None = None
        self.commands: list[QAction] = []
        """The simulator's, which every World view offers too. The first is Play."""
        self.in_sight: set[int] = set()
        """The ids of the World views that can be seen. While there is none, nothing need be worked out for them."""

    def show(self, assignment: Assignment | None, situation: Situation, *, reveal: bool = False) -> None:
        self.assignment, self.situation = assignment, situation
        self.changed.emit()
        if reveal:
            self.wanted.emit()

    def withdraw(self, situation: Situation | None) -> None:
        """Ends a showing, unless another has taken its place."""
        if situation is not None and situation is self.situation:
            self.situation = None
            self.changed.emit()

    def dismiss(self) -> None:
        self.withdraw(self.situation)
        self.dismissed.emit()
