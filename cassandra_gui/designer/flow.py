"""Sets widgets like words in a paragraph."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRect, QSize
from PySide6.QtWidgets import QSizePolicy, QWidget

GAP = 3


class Flow(QWidget):
    """It is no QLayout, since Qt deletes a layout's items without telling their Python wrappers."""

    def __init__(self, widgets: Sequence[QWidget] = ()) -> None:
        super().__init__()
        policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.widgets: list[QWidget] = []
        self.set_widgets(widgets)

    def set_widgets(self, widgets: Sequence[QWidget]) -> None:
        """Those that it had, and that are not among these, are deleted."""
        olds, news = set(self.widgets), set(widgets)
        if list(widgets) != self.widgets:
            self.widgets = list(widgets)
            for widget in (widget for widget in widgets if widget not in olds):
                widget.setParent(self)
                widget.show()
            for widget in olds - news:
                retire(widget)
            self.updateGeometry()
            self._lay_out()

    def heightForWidth(self, width: int) -> int:
        return max((place.bottom() + 1 for place in self._places(width)), default=0)

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def minimumSizeHint(self) -> QSize:
        size = QSize(0, 0)
        for widget in self.widgets:
            size = size.expandedTo(widget.minimumSizeHint())
        return size

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self.updateGeometry()
        if event.type() in (QEvent.Type.LayoutRequest, QEvent.Type.Resize):
            self._lay_out()
        return super().event(event)

    def _lay_out(self) -> None:
        for widget, place in zip(self.widgets, self._places(self.width()), strict=True):
            widget.setGeometry(place)

    def _places(self, width: int) -> list[QRect]:
        places, x, y = [], 0, 0
        sizes = [widget.sizeHint() for widget in self.widgets]
        tallest = max((size.height() for size in sizes), default=0)
        for size in sizes:
            if x and x + size.width() > width:
                x, y = 0, y + tallest + GAP
            places.append(QRect(x, y, min(size.width(), width), tallest))
            x += size.width() + GAP
        return places


def retire(widget: QWidget) -> None:
    """It goes later, because it may be handling the very event that ends it."""
    widget.hide()
    widget.deleteLater()
