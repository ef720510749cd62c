"""Works the editing pane as a person would: by clicks, drags and keys."""

from PySide6.QtCore import QCoreApplication, QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QMenu, QMessageBox, QWidget

from cassandra_gui.designer.table import Table
from cassandra_gui.editor.asking import Question
from cassandra_gui.widgets import submenu

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier


def settle():
    for _ in range(3):
        QApplication.processEvents()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


class Author:
    def __init__(self, workspace):
        self.workspace = workspace

    @property
    def page(self):
        return self.workspace.tabs.page

    @property
    def editor(self):
        return self.page.editor

    @property
    def text(self):
        return self.workspace.current.text

    @property
    def question(self):
        return next((found for found in self.workspace.findChildren(Question) if found.isVisible()), None)

    def open(self, text, name="task.cas", at=None):
        document = self.workspace.open_text(name, text)
        if at is not None:
            self.put_cursor(at)
        self.activate()
        return document

    def design(self, text, at, name="task.cas"):
        self.open(text, name)
        self.page.design_at(text.index(at))
        settle()

    def activate(self):
        """With no window manager, nothing else gives the keyboard back after a dialog."""
        settle()
        (self.question or self.workspace.window()).activateWindow()
        settle()

    def put_cursor(self, after):
        offset = self.text.index(after) + len(after)
        self.editor.select(offset, offset)

    def focus(self):
        popup = QApplication.activePopupWidget()
        return (popup.focusWidget() or popup) if popup else QApplication.focusWidget()

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(self.focus(), combination.key(), combination.keyboardModifiers())
            if QApplication.activePopupWidget() is None:
                self.activate()

    def type(self, text):
        for character in text:
            QTest.keyClick(self.focus(), Qt.Key.Key_Return if character == "\n" else character)

    def find(self, name, kind=QWidget, within=None):
        settle()
        shown = [found for found in (within or self.question or self.workspace).findChildren(kind) if found.isVisible()]
        buttons = (found for found in shown if isinstance(found, QAbstractButton))
        matches = [found for found in shown if found.accessibleName() == name]
        matches += [found for found in buttons if found.text().replace("&", "") == name]
        assert matches, f"no {name!r} among {[found.accessibleName() for found in shown if found.accessibleName()]}"
        return matches[0]

    def place(self, name):
        """The widget and the point of a button, of a lane, or of a row given as (table, row, column)."""
        if not isinstance(name, tuple):
            widget = self.find(name) if isinstance(name, str) else name
            return widget, widget.rect().center() if isinstance(widget, QAbstractButton) else QPoint(8, 2)
        table = self.find(name[0], Table)
        row = next(row for row in table.rows if row.part.label == name[1])
        return table.viewport(), table.visualRect(table.indexFromItem(row, name[2])).center()

    def click(self, name, *choices):
        widget, point = self.place(name)
        QTest.mouseClick(widget, LEFT, PLAIN, point)
        self.choose(*choices)

    def choose(self, *titles):
        for title in titles:
            menu = QApplication.activePopupWidget()
            assert isinstance(menu, QMenu)
            actions = {action.text(): action for action in menu.actions()}
            assert title in actions, list(actions)
            QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(actions[title]).center())
            if QApplication.activePopupWidget() is menu and submenu(actions[title]):
                QTest.keyClick(menu, Qt.Key.Key_Right)
        if QApplication.activePopupWidget() is None:
            self.activate()

    def drag(self, source, target, modifier=PLAIN):
        (widget, start), (other, point) = self.place(source), self.place(target)
        end = widget.mapFromGlobal(other.mapToGlobal(point))
        QTest.mousePress(widget, LEFT, PLAIN, start)
        QTest.mouseMove(widget, end)
        QTest.mouseRelease(widget, LEFT, modifier, end)
        self.activate()

    def answer(self, *typed, **fields):
        """Type into a form's fields with Tab between them, or into fields by name, and press OK."""
        for number, text in enumerate(typed):
            if number:
                self.press("Tab")
            self._fill(self.question.focusWidget(), text)
        for name, text in fields.items():
            self._fill(self.find(name.replace("_", " ")), text)
        self.click("OK")

    def offered(self, name):
        picker = self.find(name, QComboBox)
        return [picker.itemText(row) for row in range(picker.count())]

    def will_answer(self, title, seen=None):
        """Press a button of the message box that the next action opens."""

        def press():
            box = QApplication.activeModalWidget()
            assert isinstance(box, QMessageBox)
            if seen is not None:
                seen.append(box.text())
            QTest.mouseClick(next(b for b in box.buttons() if b.text().replace("&", "") == title), LEFT)

        QTimer.singleShot(0, press)

    def _fill(self, field, text):
        if isinstance(field, QComboBox) and not field.isEditable():
            assert field.findText(text) >= 0, text
            field.setCurrentText(text)
            return
        field.setFocus()
        QTest.keyClick(field, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        QTest.keyClicks(field, text)
        if popup := QApplication.activePopupWidget():
            popup.hide()
        self.activate()
