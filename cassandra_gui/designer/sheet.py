"""A sheet shows one domain, operator or problem, in blocks that rearrange to fit the pane."""

from collections.abc import Sequence

from PySide6.QtWidgets import QGridLayout, QWidget

from cassandra_gui.designer.session import Session
from planner.authoring.design.model import Sheet as Shown

Place = tuple[int, int, int, int]


class Sheet(QWidget):
    MARGIN = 6

    def __init__(self) -> None:
        super().__init__()
        self.blocks: list[QWidget] = []
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(*[self.MARGIN] * 4)
        self._places: Sequence[Place] = ()

    def follow(self, session: Session, shown: Shown) -> bool:
        """Changes only what looks different now. False if it takes a new sheet."""
        raise NotImplementedError

    def stops(self) -> list[QWidget]:
        """The widgets that Tab goes to."""
        raise NotImplementedError

    def fit(self, width: int) -> None:
        columns = 2 if width > 640 else 1
        self.place([(*divmod(index, columns), 1, 1) for index in range(len(self.blocks))], [1] * columns)

    def place(self, places: Sequence[Place], stretches: Sequence[int]) -> None:
        if places != self._places:
            self._places = places
            for block, place in zip(self.blocks, places, strict=True):
                self.grid.removeWidget(block)
                self.grid.addWidget(block, *place)
        for column in range(self.grid.columnCount()):
            self.grid.setColumnStretch(column, stretches[column] if column < len(stretches) else 0)
        self.grid.setRowStretch(len(self.blocks), 1)
