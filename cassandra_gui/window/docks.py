"""The panes around the graph: where they stand, when they take room, and the keys that reach them.

Only the editor and the graph are always there. The others share two places, under the editor and under the graph, so
that selecting a step never moves the graph. One that opened by itself closes when its use is over; one that the user
opened stays until the user closes it.
"""

from functools import partial
from typing import Literal, TypeAlias

from PySide6.QtCore import QByteArray, QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QTabWidget, QWidget

from cassandra_gui.widgets import make_action

Place: TypeAlias = Literal["editor", "under the editor", "under the graph"]

_Area = Qt.DockWidgetArea
_HEIGHTS: dict[Place, float] = {"under the editor": 0.42, "under the graph": 0.3}
"""Shares of the window."""


class Docks(QObject):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self._window = window
        self._centre: QWidget = window
        self._homes: dict[QDockWidget, Place] = {}
        self._pinned: set[QDockWidget] = set()
        self._declined: set[QDockWidget] = set()
        self._heights: dict[Place, int] = {}
        self.go_actions: list[QAction] = []
        self.switches: dict[QWidget, QAction] = {}
        """For each pane that comes and goes, the action that opens and closes it."""
        self.rearrange = make_action(
            self, "Re&arrange Panes", self._show_handles, checkable=True, tip="Show handles to move and close panes by"
        )
        self.reset = make_action(self, "&Reset Layout", self.arrange)
        self.alone = make_action(self, "Graph A&lone", self._show_graph_alone, shortcut="F11", checkable=True)
        self._before_alone = QByteArray()
        window.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        window.setDocumentMode(True)
        window.setDockOptions(QMainWindow.DockOption.AllowTabbedDocks | QMainWindow.DockOption.AllowNestedDocks)

    def add(self, title: str, pane: QWidget, place: Place) -> QDockWidget:
        keys = self._give_key(title, pane)
        dock = QDockWidget(title, self._window)
        dock.setObjectName(title)
        dock.setAccessibleName(title)
        dock.setWidget(pane)
        dock.setTitleBarWidget(QWidget())
        self._homes[dock] = place
        if place != "editor":
            switch = make_action(self, title, partial(self._switch, dock), tip=f"Open or close this pane ({keys})")
            switch.setCheckable(True)
            dock.visibilityChanged.connect(partial(self._mark, dock))
            self.switches[pane] = switch
        return dock

    def centre(self, title: str, pane: QWidget) -> None:
        self._give_key(title, pane)
        self._window.setCentralWidget(pane)
        self._centre = pane

    def holding(self, pane: QWidget) -> QDockWidget | None:
        return next((dock for dock in self._homes if dock.widget() is pane), None)

    def hides(self, widget: QWidget | None) -> bool:
        """Qt keeps a pane behind another's tab visible, but off the window, and an unused tab bar too."""
        while widget is not None and widget.parentWidget() not in (self._window, None):
            widget = widget.parentWidget()
        return widget is not None and not widget.isWindow() and widget.geometry().right() < 0

    def reveal(self, pane: QWidget, *, pin: bool = False) -> None:
        if dock := self.holding(pane):
            self.alone.setChecked(False)
            self._open(dock)
            if pin:
                self._pinned.add(dock)
                self._declined.discard(dock)

    def offer(self, pane: QWidget) -> None:
        """Open it, unless that would push another aside or the user has closed it."""
        dock = self.holding(pane)
        if dock and dock not in self._declined and not self.alone.isChecked() and not self._rivals(dock):
            self._open(dock)

    def release(self, *panes: QWidget) -> None:
        """Their use is over."""
        for dock in map(self.holding, panes):
            if dock and dock not in self._pinned:
                self._close(dock)

    def go_to(self, pane: QWidget) -> None:
        """The key of a pane that has the focus closes it."""
        dock = self.holding(pane)
        if dock and pane in self.switches and _has_focus(dock):
            self._switch(dock)
            return
        self.reveal(pane, pin=True)
        pane.activateWindow()
        pane.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def arrange(self) -> None:
        self.alone.setChecked(False)
        window = self._window
        window.setCorner(Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea)
        fronts: dict[Place, QDockWidget] = {}
        for dock, place in self._homes.items():
            dock.setFloating(False)
            area = _Area.BottomDockWidgetArea if place == "under the graph" else _Area.LeftDockWidgetArea
            window.addDockWidget(area, dock)
            if fronts.setdefault(place, dock) is not dock:
                window.tabifyDockWidget(fronts[place], dock)
        for dock, place in self._homes.items():
            dock.setVisible(place == "editor")
        for remembered in (self._pinned, self._declined, self._heights):
            remembered.clear()

    def state(self) -> bytes:
        """For the next session, so what opened by itself is closed first."""
        self.alone.setChecked(False)
        self.release(*self.switches)
        return bytes(self._window.saveState().data())

    def restore(self, state: bytes) -> bool:
        self.arrange()
        restored = self._window.restoreState(QByteArray(state))
        self._show_handles(False)
        for dock in self._homes:
            if self._window.dockWidgetArea(dock) is _Area.BottomDockWidgetArea and not dock.isFloating():
                dock.setVisible(self._homes[dock] == "editor")  # Nothing is in use yet.
        self._pinned = {dock for dock in self._homes if not dock.isHidden()}
        return restored

    def _give_key(self, title: str, pane: QWidget) -> str:
        keys = f"Alt+{len(self.go_actions) + 1}"
        self.go_actions.append(make_action(self, title, lambda: self.go_to(pane), shortcut=keys))
        return keys

    def _switch(self, dock: QDockWidget) -> None:
        if dock.isHidden() or self.hides(dock.widget()):
            self.go_to(dock.widget())
        else:
            self._declined.add(dock)
            self._close(dock)
        self._mark(dock)

    def _mark(self, dock: QDockWidget, _: bool = False) -> None:
        self.switches[dock.widget()].setChecked(not dock.isHidden())

    def _rivals(self, dock: QDockWidget) -> list[QDockWidget]:
        """The open panes that have its place."""
        place, area = self._homes[dock], self._window.dockWidgetArea
        docked = [each for each, home in self._homes.items() if home == place and not each.isFloating()]
        if dock not in docked:
            return []
        return [each for each in docked if each is not dock and not each.isHidden() and area(each) is area(dock)]

    def _open(self, dock: QDockWidget) -> None:
        was_hidden, place = dock.isHidden(), self._homes[dock]
        for rival in self._rivals(dock):
            self._close(rival)
        dock.show()
        dock.raise_()
        if was_hidden and place in _HEIGHTS and not dock.isFloating():
            height = self._heights.get(place, round(self._window.height() * _HEIGHTS[place]))
            self._window.resizeDocks([dock], [height], Qt.Orientation.Vertical)
            lay_out_now(self._window)

    def _close(self, dock: QDockWidget) -> None:
        self._pinned.discard(dock)
        if dock.isHidden():
            return
        if _has_focus(dock):
            self._centre.setFocus()
        if dock.isVisible() and not dock.isFloating():
            self._heights[self._homes[dock]] = dock.height()
        dock.hide()

    def _show_handles(self, shown: bool) -> None:
        for dock in self._homes:
            if (bar := dock.titleBarWidget()) is not None:
                bar.deleteLater()
            dock.setTitleBarWidget(None if shown or dock.isFloating() else QWidget())  # type: ignore[arg-type]

    def _show_graph_alone(self, alone: bool) -> None:
        if alone:
            self._before_alone = self._window.saveState()
            for dock in self._homes:
                dock.hide()
        else:
            self._window.restoreState(self._before_alone)


def lay_out_now(window: QMainWindow) -> None:
    """Qt would wait for the event loop, but a plan is laid out for the room that the graph has when it is given."""
    if (layout := window.layout()) is not None:
        layout.activate()


def _has_focus(dock: QDockWidget) -> bool:
    focus = QApplication.focusWidget()
    return focus is not None and dock.isAncestorOf(focus)
