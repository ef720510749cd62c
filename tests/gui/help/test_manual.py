from PySide6.QtCore import QUrl

from cassandra_gui.help.about import show_about
from planner.version import __version__


def test_help_reaches_the_pages_and_the_shortcuts(user):
    user.press("F1")
    manual = user.window.menus.manual
    assert manual.page.toPlainText().startswith("The window")
    for name, words in (("tutorial", "F5"), ("language", "know-if"), ("shortcuts", "Shift+F5")):
        manual.page.anchorClicked.emit(QUrl(f"{name}.md"))
        assert words in manual.page.toPlainText()
    assert "Simulate: Forward" in manual.page.toPlainText()


def test_about_gives_the_version(user):
    show_about(user.window)
    assert __version__ in user.dismiss_message()
