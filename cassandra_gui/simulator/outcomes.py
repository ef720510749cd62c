"""Lets the user choose how the next step turns out."""

from itertools import pairwise, zip_longest

from PySide6.QtWidgets import QComboBox, QFormLayout, QFrame, QScrollArea, QWidget

from cassandra_gui.widgets import PlainLabel
from planner.plan.plan import Labels

_MOST_SOURCES = 40


class OutcomePicker(QScrollArea):
    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName("Outcomes of the next step")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.boxes: dict[str, QComboBox] = {}

    @property
    def chosen(self) -> dict[str, str]:
        return {source: box.currentData() for source, box in self.boxes.items() if box.currentIndex()}

    def offer(
        self, choices: Labels, chances: dict[str, tuple[float, ...]], preset: dict[str, str], no_choice: str
    ) -> None:
        page = QWidget()
        form = QFormLayout(page)
        form.setContentsMargins(6, 2, 6, 2)
        form.setRowWrapPolicy(QFormLayout.RowWrapPolicy.WrapLongRows)
        text = "How the next step turns out:" if choices else no_choice
        form.addRow(PlainLabel(text, wrap=True, muted=True))
        self.boxes = {}
        for source, outcomes in list(choices.items())[:_MOST_SOURCES]:
            box = self.boxes[source] = QComboBox(minimumContentsLength=10)
            box.setAccessibleName(f"Outcome of {source}")
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.addItem("by their chances" if source in chances else "at random")
            for outcome, chance in zip_longest(outcomes, chances.get(source, ())):
                box.addItem(outcome if chance is None else f"{outcome} ({100 * chance:.3g}%)", outcome)
            if preset.get(source) in outcomes:
                box.setCurrentIndex(1 + outcomes.index(preset[source]))
            form.addRow(PlainLabel(source), box)
        if len(choices) > _MOST_SOURCES:
            form.addRow(PlainLabel(f"… and {len(choices) - _MOST_SOURCES:,} more, at random", muted=True))
        self.setWidget(page)
        for earlier, later in pairwise([self, *self.boxes.values()]):
            self.setTabOrder(earlier, later)
