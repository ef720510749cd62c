"""Works the main window as a user does: with clicks and keys."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QTabBar, QToolButton

from cassandra_gui.window.main_window import MainWindow
from planner.diagram.parts import Part
from tests.helpers import EXAMPLES

PATIENCE_MS = 30_000
LEFT = Qt.MouseButton.LeftButton

ENDLESS = """
(define (domain roost)
  (:types pigeon hole)
  (:predicates (out ?p - pigeon) (home ?p - pigeon) (free ?h - hole) (in ?p - pigeon ?h - hole))
  (:action land :parameters (?p - pigeon ?h - hole)
    :precondition (and (out ?p) (free ?h)) :effect (and (in ?p ?h) (home ?p) (not (out ?p)) (not (free ?h))))
  (:action leave :parameters (?p - pigeon ?h - hole)
    :precondition (in ?p ?h) :effect (and (out ?p) (free ?h) (not (home ?p)) (not (in ?p ?h)))))
(define (problem crowded) (:domain roost)
  (:objects a b c d - pigeon x y z - hole)
  (:init (out a) (out b) (out c) (out d) (free x) (free y) (free z))
  (:goal (and (home a) (home b) (home c) (home d))))
"""
"""Four pigeons never fit three holes, and plan-space search never finds that out."""


class User:
    def __init__(self, qtbot):
        self.qtbot = qtbot
        self.window = MainWindow()
        self.window.showNormal()
        self.window.resize(1366, 740)
        self.return_to_window()
        self.stage, self.graph, self.worker = self.window.stage, self.window.stage.graph, self.window.worker

    @property
    def status(self):
        return self.window.status.line.text()

    @property
    def banner(self):
        return self.stage.banner.label.text() if self.stage.banner.isVisible() else ""

    @property
    def editor(self):
        return self.window.workspace.tabs.page.editor

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def return_to_window(self):
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)

    def press(self, keys):
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))

    def type(self, text):
        QTest.keyClicks(QApplication.focusWidget(), text)

    def click(self, action):
        def buttons():
            return [b for b in self.window.findChildren(QToolButton) if b.defaultAction() is action and b.isVisible()]

        self.until(buttons)
        assert buttons()[0].isEnabled()
        QTest.mouseClick(buttons()[0], LEFT)

    def accept_offer(self, text, bar=None):
        QTest.mouseClick(next(b for b in (bar or self.stage.banner).buttons if b.text() == text), LEFT)

    def click_tab(self, title):
        """Or the switch of a pane, unless that is open."""
        for switch in self.window.docks.switches.values():
            if switch.text().startswith(title):
                return switch.isChecked() or self.click(switch)
        for bar in self.window.findChildren(QTabBar):
            for place in range(bar.count()):
                if bar.tabText(place) == title and bar.isVisible():
                    return QTest.mouseClick(bar, LEFT, pos=bar.tabRect(place).center())
        raise AssertionError(f"there is no tab {title}")

    def click_row(self, view, row):
        view.scrollToItem(row)
        QTest.mouseClick(view.viewport(), LEFT, pos=view.visualItemRect(row).center())

    def click_part(self, part):
        self.see_plan()
        self.graph.controls.fit_action.trigger()
        QTest.mouseClick(self.graph.view.viewport(), LEFT, pos=self.graph.view.place_of(part))

    def click_step(self, title):
        self.click_part(Part("step", step=next(s.id for s in self.stage.plan.steps if s.title.startswith(title))))

    def choose(self, box, text):
        QTest.keyClick(box, Qt.Key.Key_Home)
        for _ in range(box.findText(text)):
            QTest.keyClick(box, Qt.Key.Key_Down)
        assert box.currentText() == text

    def open(self, name):
        self.window.workspace.open_example(EXAMPLES / f"{name}.cas")

    def open_endless(self):
        self.window.workspace.open_text("roost.pddl", ENDLESS)
        self.choose(self.window.options.engine, "Plan-space")

    def run(self):
        self.press("F5")
        assert self.worker.state == "running"
        self.until(lambda: self.worker.state == "idle")

    def see_plan(self):
        self.until(lambda: self.stage.settled and not self.graph.busy)

    def pick(self, menu, title):
        menu.popup(self.window.pos())
        action = next(each for each in menu.actions() if each.text().replace("&", "").startswith(title))
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(action).center())

    def rename_plan(self, name):
        self.pick(self.window.plan_bar.menu, "Rename")
        line = QApplication.activeModalWidget().findChild(QLineEdit)
        QTest.keyClicks(line, name)
        QTest.keyClick(line, Qt.Key.Key_Return)
        self.return_to_window()

    def will_answer(self, *answers):
        """For each dialog that opens next, a button's title or a Path to type. The list gets what the boxes ask."""
        asked, left = [], list(answers)

        def answer():
            dialog, given = QApplication.activeModalWidget(), left.pop(0)
            if left:
                QTimer.singleShot(0, answer)
            if isinstance(dialog, QFileDialog):
                line = dialog.findChild(QLineEdit, "fileNameEdit")
                line.setText(str(given))
                QTest.keyClick(line, Qt.Key.Key_Return)
            else:
                asked.append(dialog.text())
                QTest.mouseClick(next(b for b in dialog.buttons() if b.text().replace("&", "") == given), LEFT)

        QTimer.singleShot(0, answer)
        return asked

    def dismiss_message(self):
        """Returns its text."""
        self.until(lambda: any(box.isVisible() for box in self.window.findChildren(QMessageBox)))
        box = next(box for box in self.window.findChildren(QMessageBox) if box.isVisible())
        text = box.text()
        QTest.keyClick(box, Qt.Key.Key_Escape)
        self.return_to_window()
        return text
