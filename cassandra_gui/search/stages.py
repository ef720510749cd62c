"""The line that names the stage of the search being shown, and says why the search was handed to it."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QWidget

from cassandra_gui.planning.exploring import StageNote
from cassandra_gui.widgets import ElidedLabel


class StageBar(QWidget):
    """It takes no room for a search that was never handed over."""

    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.notes: list[StageNote] = []
        self.chooser = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.chooser.setAccessibleName("Stage of the search")
        self.chooser.setToolTip("The search went from one engine to the next. Choose the one to look into")
        self.reason = ElidedLabel(muted=True)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(4, 2, 4, 0)
        layout.addWidget(self.chooser)
        layout.addWidget(self.reason, 1)
        self.chooser.currentIndexChanged.connect(self.chosen)
        self.hide()

    def show_stages(self, notes: list[StageNote]) -> None:
        self.notes = notes
        with QSignalBlocker(self.chooser):
            self.chooser.clear()
            self.chooser.addItems([f"{number}. {note.title}" for number, note in enumerate(notes, 1)])
        self.setVisible(len(notes) > 1 or any(note.reason for note in notes))

    def point_at(self, stage: int) -> None:
        if stage >= len(self.notes):
            return
        with QSignalBlocker(self.chooser):
            self.chooser.setCurrentIndex(stage)
        note, *later = self.notes[stage:]
        said = [f"Took over after {note.began:.1f} s. {note.reason}" if stage else note.reason]
        said += [f"Handed over after {following.began:.1f} s. {following.reason}" for following in later[:1]]
        self.reason.setText("  ".join(filter(None, said)))
