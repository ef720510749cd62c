"""The panes around the graph: where they stand, and the keys that reach them."""

from PySide6.QtCore import QByteArray, QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from cassandra_gui.widgets import make_action

_Area = Qt.DockWidgetArea
LEFT, RIGHT, BOTTOM = _Area.LeftDockWidgetArea, _Area.RightDockWidgetArea, _Area.BottomDockWidgetArea
_SHARES = {LEFT: 0.35, RIGHT: 0.19, BOTTOM: 0.24}


class Docks(QObject):
    def __init__(self, window: QMainWindow) -> None:
        super().__init__(window)
        self._window = window
        self._homes: dict[QDockWidget, Qt.DockWidgetArea] = {}
        self.go_actions: list[QAction] = []
        self.rearrange = make_action(
            self, "Re&arrange Panes", self._show_handles, checkable=True, tip="Show handles to move and close panes by"
        )
        self.reset = make_action(self, "&Reset Layout", self.arrange)
        self.alone = make_action(self, "Graph A&lone", self._show_graph_alone, shortcut="F11", checkable=True)
        self._before_alone = QByteArray()
        window.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        window.setDocumentMode(True)
        window.setDockOptions(QMainWindow.DockOption.AllowTabbedDocks | QMainWindow.DockOption.AllowNestedDocks)

    def add(self, title: str, pane: QWidget, area: Qt.DockWidgetArea) -> QDockWidget:
        self._give_key(title, pane)
        dock = QDockWidget(title, self._window)
        dock.setObjectName(title)
        dock.setAccessibleName(title)
        dock.setWidget(pane)
        dock.setTitleBarWidget(QWidget())
        self._homes[dock] = area
        return dock

    def centre(self, title: str, pane: QWidget) -> None:
        self._give_key(title, pane)
        self._window.setCentralWidget(pane)

    def holding(self, pane: QWidget) -> QDockWidget | None:
        return next((dock for dock in self._homes if dock.widget() is pane), None)

    def hides(self, widget: QWidget | None) -> bool:
        """Qt keeps a pane that is behind another's tab visible, but off the window."""
        behind = (dock for dock in self._homes if not dock.isFloating() and dock.geometry().right() < 0)
        return widget is not None and any(dock.isAncestorOf(widget) for dock in behind)

    def reveal(self, pane: QWidget) -> None:
        if dock := self.holding(pane):
            self.alone.setChecked(False)
            dock.show()
            dock.raise_()

    def go_to(self, pane: QWidget) -> None:
        self.reveal(pane)
        pane.activateWindow()
        pane.setFocus(Qt.FocusReason.ShortcutFocusReason)

    def arrange(self) -> None:
        self.alone.setChecked(False)
        fronts: dict[Qt.DockWidgetArea, QDockWidget] = {}
        for dock, area in self._homes.items():
            dock.setFloating(False)
            self._window.addDockWidget(area, dock)
            if fronts.setdefault(area, dock) is not dock:
                self._window.tabifyDockWidget(fronts[area], dock)
            dock.show()
        size = self._window.size()
        for area, dock in fronts.items():
            dock.raise_()
            across = Qt.Orientation.Vertical if area is BOTTOM else Qt.Orientation.Horizontal
            length = size.height() if area is BOTTOM else size.width()
            self._window.resizeDocks([dock], [round(length * _SHARES[area])], across)

    def state(self) -> bytes:
        return bytes((self._before_alone if self.alone.isChecked() else self._window.saveState()).data())

    def restore(self, state: bytes) -> None:
        self.arrange()
        self._window.restoreState(QByteArray(state))
        self._show_handles(False)

    def _give_key(self, title: str, pane: QWidget) -> None:
        keys = f"Alt+{len(self.go_actions) + 1}"
        self.go_actions.append(make_action(self, title, lambda: self.go_to(pane), shortcut=keys))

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
