"""The World view's row of commands, and the line under it that says what is happening."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from cassandra_gui.widgets import PlainLabel, named, tip, tool_button


class WorldBar(QWidget):
    def __init__(self, editing: Sequence[QAction], playing: Sequence[QAction], always: Sequence[QAction]) -> None:
        """The first command of each list shows its words. A hidden one has no button."""
        super().__init__()
        self.problems = named(QComboBox(minimumContentsLength=6), "Problem shown")
        self.problems.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.line = named(PlainLabel(wrap=True, muted=True), "What the world shows")
        self.line.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        self.line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.line.setIndent(4)
        self._editing, self._playing, self._always = (
            [tool_button(action, text=action is some[0]) for action in some] for some in (editing, playing, always)
        )
        row = QHBoxLayout()
        row.setSpacing(2)
        row.addWidget(self.problems, 3)
        for button in (*self._editing, *self._playing):
            row.addWidget(button)
        row.addStretch(1)
        for button in self._always:
            row.addWidget(button)
        column = QVBoxLayout(self)
        column.setContentsMargins(4, 0, 4, 2)
        column.setSpacing(0)
        column.addLayout(row)
        column.addWidget(self.line)

    def set_playing(self, playing: bool) -> None:
        for buttons, wanted in ((self._editing, not playing), (self._playing, playing), (self._always, True)):
            for button in buttons:
                button.setVisible(wanted and button.defaultAction().isVisible())

    def offer(self, names: list[str], current: str) -> None:
        if names != [self.problems.itemText(row) for row in range(self.problems.count())]:
            self.problems.clear()
            self.problems.addItems(names)
        self.problems.setCurrentText(current)
        self.problems.setVisible(len(names) > 1)

    def say(self, words: str, colour: str) -> None:
        """It keeps its height, so that the picture holds still."""
        self.line.set_colour(colour)
        self.line.setFixedHeight(2 * self.line.fontMetrics().lineSpacing() + 2)
        self.line.setText(words)
        self.line.setToolTip(tip(words))
