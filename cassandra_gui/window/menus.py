"""The menus. Each command belongs to its pane; this only says where it stands."""

from collections.abc import Iterable
from functools import partial
from typing import get_args

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from cassandra_gui import theme
from cassandra_gui.help.about import show_about
from cassandra_gui.help.manual import SHORTCUTS, Manual
from cassandra_gui.help.shortcuts import shortcuts_page
from cassandra_gui.widgets import make_action
from cassandra_gui.window.panes import Panes
from cassandra_gui.window.toolbar import Toolbar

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
        window.addToolBar(Toolbar(window, self.options))
        window.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)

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
        larger = make_action(self, "Larger &Text", partial(theme.enlarge, 1), tip="Enlarge everything")
        larger.setShortcuts([QKeySequence("Ctrl++"), QKeySequence("Ctrl+=")])
        usual = make_action(self, "&Usual Size", partial(theme.enlarge, None), shortcut="Ctrl+0")
        themes = QActionGroup(self)
        for mode in get_args(theme.Mode):
            action = themes.addAction(_THEMES[mode])
            action.setCheckable(True)
            action.setChecked(mode == window.settings.theme)
            action.triggered.connect(partial(self._set_theme, mode))
        return [
            *(*window.workspace.commands.viewing, None),
            *(larger, make_action(self, "&Smaller Text", partial(theme.enlarge, -1), shortcut="Ctrl+-"), usual, None),
            *(graph.find_action, self._submenu("&Graph", graph.view_actions), None),
            *(self._submenu("G&o to Pane", docks.go_actions), docks.alone, docks.rearrange, docks.reset, None),
            self._submenu("T&heme", themes.actions()),
        ]

    def _plan(self) -> list[_Entry]:
        window, running, results = self._window, self._window.running, self._window.results
        editing = [*window.gestures.commands, None, window.hand.empty, window.hand.begin, window.hand.order]
        return [
            *(running.run, running.improve, running.pause, running.step, running.stop, None),
            *(window.plans.next, window.plans.previous, window.comparison.switch, results.back, None),
            *(self._submenu("&Edit by Hand", editing), window.plans.verify),
            *(self._submenu("Simul&ate", window.simulator.commands), None),
            make_action(self, "Choose the Prob&lem", running.picker.showPopup, shortcut="Ctrl+L"),
            make_action(self, "&Choose a Plan", window.plan_bar.chooser.showMenu, shortcut="Ctrl+Shift+L"),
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

    def _save_all(self) -> None:
        if self._window.workspace.keeper.save_all():
            self._window.plan_keeper.save_all()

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
