"""The menus and the toolbar. Each command belongs to its pane; this only says where it stands."""

from collections.abc import Iterable
from functools import partial
from typing import get_args

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolBar, QWidget

from cassandra_gui import theme
from cassandra_gui.help.about import show_about
from cassandra_gui.help.manual import SHORTCUTS, Manual
from cassandra_gui.help.shortcuts import shortcuts_page
from cassandra_gui.widgets import PlainLabel, make_action
from cassandra_gui.window.panes import Panes

_Entry = QAction | QMenu | None
"""None is a separator."""
_THEMES = {"system": "Follow the &System", "light": "&Light", "dark": "&Dark"}


class Menus(QObject):
    def __init__(self, window: Panes) -> None:
        super().__init__(window)
        self._window = window
        self.manual: Manual | None = None
        self.options = make_action(
            self, "&Options…", window.options.open, icon="tune", shortcut="Ctrl+,", tip="Choose how to plan"
        )
        self.options.setMenuRole(QAction.MenuRole.NoRole)
        menus: dict[str, Iterable[_Entry]] = {
            "&File": self._file(),
            "&Edit": [window.attention.undo, window.attention.redo, None, *window.workspace.commands.editing],
            "&View": self._view(),
            "&Plan": self._plan(),
            "&Help": self._help(),
        }
        for title, entries in menus.items():
            _fill(window.menuBar().addMenu(title), entries)
        window.addToolBar(self._toolbar())
        window.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        window.options.changed.connect(self._name_options)

    def _submenu(self, title: str, entries: Iterable[_Entry]) -> QMenu:
        return _fill(QMenu(title, self._window), entries)

    def _file(self) -> list[_Entry]:
        files, commands, graph = self._window.files, self._window.workspace.commands, self._window.stage.graph
        attention = self._window.attention
        save_all = make_action(self, "Save A&ll", self._save_all, shortcut="Ctrl+Alt+S")
        leave = make_action(self, "&Quit", self._window.close, shortcut="Ctrl+Q")
        return [
            *(*commands.opening, files.recent, None),
            *(files.examples, files.gallery, None),
            *(attention.save, attention.save_as, save_all, attention.close, None),
            *(graph.export_action, graph.copy_action, None),
            leave,
        ]

    def _view(self) -> list[_Entry]:
        window, docks, graph = self._window, self._window.docks, self._window.stage.graph
        themes = QActionGroup(self)
        for mode in get_args(theme.Mode):
            action = themes.addAction(_THEMES[mode])
            action.setCheckable(True)
            action.setChecked(mode == window.settings.theme)
            action.triggered.connect(partial(self._set_theme, mode))
        return [
            *(*window.workspace.commands.viewing, None),
            *(graph.find_action, self._submenu("&Graph", graph.view_actions), None),
            *(self._submenu("G&o to Pane", docks.go_actions), docks.alone, docks.rearrange, docks.reset, None),
            self._submenu("T&heme", themes.actions()),
        ]

    def _plan(self) -> list[_Entry]:
        window, running, results = self._window, self._window.running, self._window.results
        return [
            *(running.run, running.improve, running.pause, running.step, running.stop, None),
            *(window.plans.next, window.plans.previous, results.back, None),
            *(self._submenu("&Edit by Hand", window.refining.commands), window.plans.verify),
            *(self._submenu("Si&mulate", window.simulator.commands), None),
            make_action(self, "Choose the Prob&lem", running.picker.showPopup, shortcut="Ctrl+L"),
            make_action(self, "Choose the En&gine", window.options.engine.showPopup, shortcut="Ctrl+Shift+L"),
            self.options,
        ]

    def _help(self) -> list[_Entry]:
        return [
            make_action(self, "&Tutorial", partial(self._open_manual, "tutorial")),
            make_action(self, "The &Window", partial(self._open_manual, "window"), shortcut="F1"),
            make_action(self, "The &Language", partial(self._open_manual, "language")),
            make_action(self, "&Keyboard Shortcuts", partial(self._open_manual, SHORTCUTS)),
            None,
            make_action(self, "&About Cassandra", partial(show_about, self._window)),
        ]

    def _toolbar(self) -> QToolBar:
        window, running = self._window, self._window.running
        bar = QToolBar("Toolbar", movable=False)
        bar.setObjectName("Toolbar")
        bar.setAccessibleName("Toolbar")
        bar.setIconSize(QSize(18, 18))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.addActions([window.workspace.commands.open, window.attention.save, window.files.gallery])
        bar.addSeparator()
        for name, box in (("Problem", running.picker), ("Engine", window.options.engine)):
            label = PlainLabel(name, muted=True)
            label.setContentsMargins(8, 0, 4, 0)
            bar.addWidget(label)
            bar.addWidget(box)
        bar.addSeparator()
        bar.addActions([running.run, running.pause, running.step, running.stop])
        bar.addSeparator()
        bar.addAction(self.options)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(gap)
        bar.addAction(window.stage.graph.export_action)
        # The buttons after it would move under the pointer each time that its name changes.
        pause = bar.widgetForAction(running.pause)
        pause.setMinimumWidth(pause.sizeHint().width() + 2 * pause.fontMetrics().averageCharWidth())
        return bar

    def _save_all(self) -> None:
        if self._window.workspace.keeper.save_all():
            self._window.plan_keeper.save_all()

    def _name_options(self) -> None:
        summary = self._window.options.summary
        self.options.setIconText(f"Options: {summary}" if summary else "Options")

    def _set_theme(self, mode: theme.Mode, _: bool = True) -> None:
        self._window.settings.theme = mode
        theme.apply(mode)

    def _open_manual(self, page: str) -> None:
        if self.manual is None:
            self.manual = Manual(shortcuts_page(self._window.menuBar()), self._window)
        self.manual.open_page(page)


def _fill(menu: QMenu, entries: Iterable[_Entry]) -> QMenu:
    for entry in entries:
        if entry is None:
            menu.addSeparator()
        else:
            menu.addAction(entry.menuAction() if isinstance(entry, QMenu) else entry)
    return menu
