import sys
from collections import Counter

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QLineEdit,
    QMenu,
    QScrollBar,
    QWidget,
)

from cassandra_gui.window.errors import ErrorReporter
from planner.engine import Options


def test_every_control_has_a_name(user):
    user.open("bomb")
    for widget in user.window.findChildren(QWidget):
        inner = isinstance(widget, QScrollBar | QHeaderView) or widget.window().windowType() is Qt.WindowType.Popup
        if isinstance(widget, QComboBox | QAbstractItemView | QAbstractSlider | QAbstractSpinBox) and not inner:
            assert widget.accessibleName(), widget
        elif isinstance(widget, QAbstractButton) and widget.isVisible() and not isinstance(widget.parent(), QLineEdit):
            assert widget.accessibleName() or widget.text() or widget.toolTip(), widget


def test_no_key_has_two_meanings(user):
    actions = [a for a in user.window.findChildren(QAction) if a.shortcutContext() is Qt.ShortcutContext.WindowShortcut]
    keys = Counter(keys.toString() for action in actions for keys in action.shortcuts())
    assert [key for key, uses in keys.items() if uses > 1] == []
    for menu in user.window.menuBar().findChildren(QMenu):
        texts = [action.text().replace("&&", "") for action in menu.actions()]
        letters = Counter(text.partition("&")[2][0].lower() for text in texts if "&" in text)
        assert [letter for letter, uses in letters.items() if uses > 1] == [], menu.title()


def test_it_fits_a_small_screen(user):
    user.open("bomb")
    least = user.window.minimumSizeHint()
    assert least.width() <= 1280 and least.height() <= 640


def test_the_graph_can_stand_alone_and_a_key_brings_a_pane_back(user):
    user.open("bomb")
    user.press("F11")
    assert not user.window.workspace.isVisible()
    user.press("Alt+1")
    assert user.editor.hasFocus()


def test_options_are_set_from_the_keyboard_and_restored(user):
    dialog = user.window.options
    user.press("Ctrl+,")
    user.until(lambda: QApplication.focusWidget() is dialog.observability)
    assert dialog.options == Options(loops=True)
    user.press("Alt+C")
    user.until(dialog.classic.isChecked)
    QTest.keyClick(dialog.plans, Qt.Key.Key_Up)
    assert dialog.options == Options(engine="plan-space", classic=True, plans=2)
    assert user.window.menus.options.iconText() == "Options: classic, 2 plans"
    QTest.mouseClick(
        next(b for b in dialog.findChildren(QAbstractButton) if "Defaults" in b.text()), Qt.MouseButton.LeftButton
    )
    assert dialog.options == Options(loops=True)


def test_an_unexpected_error_shows_a_message_and_keeps_the_text(user, home, monkeypatch):
    user.open("bomb")
    user.type("; mine")
    monkeypatch.setattr(sys, "__excepthook__", lambda *_: None)
    ErrorReporter(user.window, user.window.workspace.keeper.write_recovery)(KeyError, KeyError("<b>x</b>"), None)
    assert "KeyError: '<b>x</b>'" in user.dismiss_message()
    assert "; mine" in user.window.workspace.current.text
    assert any("; mine" in path.read_text() for path in (home / "recovery").glob("*.json"))


def test_tab_never_enters_a_pane_that_is_closed(user):
    user.open("package")
    user.run()
    user.see_plan()
    for keys in ("Alt+7", "Alt+5", "Alt+3", "Alt+2"):
        user.press(keys)
    reached = set()
    for _ in range(24):
        user.press("Tab")
        assert user.window.rect().contains(QApplication.focusWidget().mapTo(user.window, QPoint()))
        reached.add(QApplication.focusWidget())
    assert any(map(user.window.search.isAncestorOf, reached))
    assert not any(map(user.window.simulator.isAncestorOf, reached))
    assert user.window.inspector.browser in reached
