"""How the editor and the graph share the window's width."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow

from cassandra_gui import preferences
from cassandra_gui.window.docks import lay_out_now

_USUAL = {"writing": 55, "reading": 30}
"""The editor's percentage while there is no plan, and beside one. At 30, a plan has over half of a small screen."""


class Room:
    """Each of the two shares is remembered as the user has dragged it."""

    def __init__(self, window: QMainWindow, editor: QDockWidget, restored: bool) -> None:
        self._window, self._editor = window, editor
        stored = {use: preferences.recall(f"{use}_share", range(1, 100), 0) for use in _USUAL}
        self._shares = {use: share or _USUAL[use] for use, share in stored.items()}
        self._use = "reading"
        # A layout from before there were two shares has the width that the user chose to have beside a plan.
        self._given: int | None = 0 if restored and not stored["reading"] else None

    def set_reading(self, reading: bool) -> None:
        use = "reading" if reading else "writing"
        if use != self._use:
            self._note_drag(self._window.width())
            self._use = use
            self._divide()

    def follow_resize(self, old_width: int) -> None:
        self._note_drag(old_width)
        self._divide()

    def reset(self) -> None:
        self._shares = dict(_USUAL)
        self._divide()

    def save(self) -> None:
        self._note_drag(self._window.width())
        preferences.remember(**{f"{use}_share": share for use, share in self._shares.items()})

    @property
    def _beside_graph(self) -> bool:
        sides = (Qt.DockWidgetArea.LeftDockWidgetArea, Qt.DockWidgetArea.RightDockWidgetArea)
        editor = self._editor
        return editor.isVisible() and not editor.isFloating() and self._window.dockWidgetArea(editor) in sides

    def _note_drag(self, width: int) -> None:
        dragged = self._given not in (None, self._editor.width())
        if dragged and self._beside_graph and self._editor.width() > self._editor.minimumSizeHint().width():
            self._shares[self._use] = max(1, min(99, round(100 * self._editor.width() / max(width, 1))))

    def _divide(self) -> None:
        if self._beside_graph:
            width = self._window.width() * self._shares[self._use] // 100
            self._window.resizeDocks([self._editor], [width], Qt.Orientation.Horizontal)
            lay_out_now(self._window)
            self._given = self._editor.width()
