"""An author who also types in place."""

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cassandra_gui.designer.prompt import Overlay
from tests.gui.author import Author, settle


class Typist(Author):
    @property
    def prompt(self):
        return next((found for found in self.workspace.window().findChildren(Overlay) if found.isVisible()), None)

    @property
    def offers(self):
        return [offer.text for offer in self.prompt.offers]

    def write(self, text):
        """In place of what the prompt holds."""
        assert self.focus() is self.prompt.focusProxy()
        self.press("Ctrl+A")
        QTest.keyClicks(self.focus(), text)
        settle()

    def enter(self, text):
        self.write(text)
        self.press("Return")
        assert QApplication.activeModalWidget() is None

    def add(self, name, *texts):
        """Clicks a plus sign, and answers."""
        self.click(name)
        for text in texts:
            self.enter(text)
        assert self.prompt is None, self.prompt.note.text()
