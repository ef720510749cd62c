"""The toolbar. Pause and Stop are there only while there is something to stop."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QSizePolicy, QToolBar, QWidget

from cassandra_gui import theme
from cassandra_gui.widgets import tool_button
from cassandra_gui.window.panes import Panes


class Toolbar(QToolBar):
    def __init__(self, panes: Panes, options: QAction) -> None:
        super().__init__("Toolbar", movable=False)
        self._panes, self._options = panes, options
        self.setObjectName("Toolbar")
        self.setAccessibleName("Toolbar")
        self.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        running = panes.running
        self.addActions([panes.workspace.commands.open, panes.attention.save, panes.files.gallery])
        self.addSeparator()
        self.addWidget(panes.picker)
        self.addActions([running.run, running.step])
        # Pause is last, since its name changes and would move the buttons after it.
        self._passing = {each: self.addWidget(tool_button(each, text=True)) for each in (running.stop, running.pause)}
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.addWidget(gap)
        self.addActions([options, panes.stage.graph.export_action])
        for action in self._passing:
            action.enabledChanged.connect(self._refresh)
        panes.options.changed.connect(self._refresh)
        theme.watch(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.setIconSize(theme.icon_size())
        for action, holder in self._passing.items():
            holder.setVisible(action.isEnabled())
        summary = self._panes.options.summary
        self._options.setIconText(f"Options: {summary}" if summary else "Options")
