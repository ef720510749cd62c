"""The actions of the File, Edit and View menus that concern documents."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QFileDialog, QMenu, QWidget

from cassandra_gui import preferences, theme
from cassandra_gui.documents.keeper import Keeper
from cassandra_gui.editor.navigator import Navigator
from cassandra_gui.editor.page import Page, View
from cassandra_gui.editor.tabs import Tabs
from cassandra_gui.widgets import make_action

TEMPLATES = {
    "cassandra.cas": "&Cassandra Template",
    "classical.pddl": "Classical &PDDL Template",
    "contingent.pddl": "Con&tingent PDDL Template",
    "nondeterministic.pddl": "&Nondeterministic PDDL Template",
    ".cas": "&Empty Cassandra File",
    ".pddl": "Empty P&DDL File",
}
_VIEWS: dict[View, str] = {
    "Text": "code-parentheses",
    "Design": "shape-rectangle-plus",
    "Map": "table-large",
    "World": "earth",
}
_FILE_FILTER = "Domains, problems and plans (*.cas *.pddl *.lisp *.json *.plan *.soln sas_plan*);;All files (*)"
_TEXT_SIZES = range(-4, 25)


class Commands(QObject):
    """Each list is part of a menu, with None for a separator."""

    new_wanted = Signal(str)
    """With the name of a template."""
    open_wanted = Signal(object)
    """With a list of Paths."""

    def __init__(self, tabs: Tabs, keeper: Keeper, navigator: Navigator, pane: QWidget) -> None:
        super().__init__(pane)
        self._tabs, self._keeper, self._navigator, self._pane = tabs, keeper, navigator, pane
        self._for_page: list[QAction] = []
        self._for_text: list[QAction] = []
        self._text_size = preferences.recall("text_size", _TEXT_SIZES, 0)
        self._make_file_actions()
        self._make_edit_actions()
        self._make_view_actions()
        # The shortcuts then work even in a window without these menus.
        pane.addActions([self.open, *self._for_page, *self._for_text])
        self._tabs.changed.connect(self._enable)
        theme.watch(self._apply_style)
        self._enable()

    def serve(self, page: Page) -> None:
        page.editor.addActions(self._in_context_menu)
        page.editor.set_style(self._text_size, wrap=self.wrap.isChecked())
        page.editor.zoomed.connect(self._zoom)
        page.document.contents.undoAvailable.connect(self._enable)
        page.document.contents.redoAvailable.connect(self._enable)

    def _make_file_actions(self) -> None:
        keeper, act = self._keeper, self._page_action
        new = QMenu("&New", self._pane)
        for template, title in TEMPLATES.items():
            new.addAction(make_action(self, title, partial(self.new_wanted.emit, template)))
        new.actions()[0].setShortcut(QKeySequence("Ctrl+N"))
        new.insertSeparator(new.actions()[-2])
        self.open = make_action(self, "&Open…", self._choose_files, icon="folder-open-outline", shortcut="Ctrl+O")
        self.save = act("&Save", "Ctrl+S", lambda page: keeper.save(page.document), "content-save-outline")
        self.save_as = act("Save &As…", "Ctrl+Shift+S", lambda page: keeper.save_as(page.document))
        self.close = act("&Close Tab", "Ctrl+W", lambda page: self._tabs.close_wanted.emit(page.document))
        self.opening: list[QAction | None] = [new.menuAction(), self.open]

    def _make_edit_actions(self) -> None:
        navigator, act, edit = self._navigator, self._page_action, self._text_action
        self.undo = act("&Undo", "Ctrl+Z", lambda page: page.editor.undo(), "undo")
        self.redo = act("&Redo", "Ctrl+Shift+Z", lambda page: page.editor.redo(), "redo")
        self.redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        self.outline = act("&Outline…", "Ctrl+Shift+O", navigator.show_outline, "file-tree-outline")
        clipboard = [
            edit("Cu&t", "Ctrl+X", lambda page: page.editor.cut()),
            edit("&Copy", "Ctrl+C", lambda page: page.editor.copy()),
            edit("&Paste", "Ctrl+V", lambda page: page.editor.paste()),
        ]
        for action in clipboard:
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)  # Other panes have their own use for these.
        names = [
            edit("&Quick Fix…", "Ctrl+.", navigator.quick_fix),
            edit("Go to &Definition", "F12", navigator.go_to_definition),
            edit("Re&name…", "F2", navigator.rename),
        ]
        layout = [
            edit("Toggle Co&mment", "Ctrl+/", lambda page: page.editor.toggle_comment()),
            act("Form&at", "Ctrl+Shift+I", navigator.format),
        ]
        self._in_context_menu = [*names, *layout, *clipboard]
        finding = [
            act("&Find…", "Ctrl+F", lambda page: page.begin_find(replacing=False), "magnify"),
            act("R&eplace…", "Ctrl+H", lambda page: page.begin_find(replacing=True)),
            edit("Find Ne&xt", "F3", lambda page: page.find_bar.step(1)),
            edit("Find Pre&vious", "Shift+F3", lambda page: page.find_bar.step(-1)),
        ]
        self.editing: list[QAction | None] = [*clipboard, None, *finding, None, *names]
        self.editing += [
            edit("Comp&lete", "Ctrl+Space", lambda page: page.editor.complete()),
            act("Next Pro&blem", "F8", navigator.next_problem),
            self.outline,
            None,
            *layout,
        ]

    def _make_view_actions(self) -> None:
        self.views: dict[View, QAction] = {}
        group = QActionGroup(self)
        for number, (view, icon) in enumerate(_VIEWS.items(), 1):
            self.views[view] = self._page_action(view, f"Ctrl+{number}", partial(Page.switch_to, view=view), icon)
            self.views[view].setCheckable(True)
            group.addAction(self.views[view])
        self.wrap = make_action(self, "Wrap Lines", self._restyle, shortcut="Alt+Z", icon="wrap", checkable=True)
        self.wrap.setChecked(preferences.recall_switch("wrap", default=True))
        self._tabs.add_tools(list(self.views.values()), [self.outline])
        self._for_text.append(self.wrap)
        self.viewing: list[QAction | None] = [
            *self.views.values(),
            None,
            self._page_action("Go to &File…", "Ctrl+P", lambda _: self._tabs.choose_file()),
            self._page_action("Next Tab", "Ctrl+PgDown", lambda _: self._tabs.turn(1)),
            self._page_action("Previous Tab", "Ctrl+PgUp", lambda _: self._tabs.turn(-1)),
            self.wrap,
        ]

    def _page_action(self, text: str, keys: str, slot: Callable[[Page], object], icon: str = "") -> QAction:
        action = make_action(self, text, lambda: self._tabs.page and slot(self._tabs.page), icon=icon, shortcut=keys)
        self._for_page.append(action)
        return action

    def _text_action(self, text: str, keys: str, slot: Callable[[Page], object]) -> QAction:
        self._for_text.append(self._page_action(text, keys, slot))
        return self._for_page.pop()

    def _enable(self) -> None:
        page = self._tabs.page
        for action in self._for_page:
            action.setEnabled(page is not None)
        for action in self._for_text:
            action.setEnabled(page is not None and page.view == "Text")
        if page is not None:
            self.undo.setEnabled(page.document.contents.isUndoAvailable())
            self.redo.setEnabled(page.document.contents.isRedoAvailable())
            self.views[page.view].setChecked(True)

    def _zoom(self, step: int) -> None:
        self._text_size = max(_TEXT_SIZES[0], min(_TEXT_SIZES[-1], self._text_size + step))
        self._restyle(self.wrap.isChecked())

    def _restyle(self, wrap: bool) -> None:
        preferences.remember(wrap=wrap, text_size=self._text_size)
        self._apply_style()

    def _apply_style(self) -> None:
        for page in self._tabs.pages():
            page.editor.set_style(self._text_size, wrap=self.wrap.isChecked())

    def _choose_files(self) -> None:
        names, _ = QFileDialog.getOpenFileNames(self._pane, "Open", str(self._keeper.folder), _FILE_FILTER)
        self.open_wanted.emit([Path(name) for name in names])
