"""A paragraph of chips, which changes only where its parts do."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from cassandra_gui.designer.chip import Chip
from cassandra_gui.designer.flow import Flow
from cassandra_gui.designer.parts import Part


class Chips(Flow):
    def __init__(self, *labels: QWidget) -> None:
        """The labels come before the chips."""
        super().__init__(labels)
        self._labels = labels
        self.chips: list[Chip] = []

    def follow(self, parts: Sequence[Part]) -> None:
        olds: dict[object, list[Chip]] = {}
        for chip in self.chips:
            olds.setdefault(chip.part.appearance, []).append(chip)
        self.chips = [alike.pop(0) if (alike := olds.get(part.appearance)) else Chip(part) for part in parts]
        for chip, part in zip(self.chips, parts, strict=True):
            chip.follow(part)
        self.set_widgets([*self._labels, *self.chips])
