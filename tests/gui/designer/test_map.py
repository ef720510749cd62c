from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from tests.gui.author import LEFT, PLAIN, settle
from tests.helpers import EXAMPLES


def open_map(author, text):
    author.open(text)
    author.press("Ctrl+3")
    return author.page.show_view("Map")


def test_the_map_names_its_gaps(author, qtmodeltester):
    view = open_map(author, (EXAMPLES / "bomb-unseen.cas").read_text())
    assert view.gaps.text() == "Uncertain and never observed: contains"
    qtmodeltester.check(view.model)


def test_a_click_goes_to_the_definition(author):
    view = open_map(author, (EXAMPLES / "bomb.cas").read_text())
    columns, rows = view.grid.horizontalHeader(), view.grid.verticalHeader()
    QTest.mouseClick(columns.viewport(), LEFT, PLAIN, QPoint(columns.sectionViewportPosition(3) + 10, 5))
    assert author.page.view == "Design"
    assert author.page.show_view("Design").sheet.name == "dunk"
    author.page.show_view("Map")
    settle()
    wet = [row.name for row in view.model.map.rows].index("wet")
    QTest.mouseClick(rows.viewport(), LEFT, PLAIN, QPoint(5, rows.sectionViewportPosition(wet) + 10))
    assert (author.page.view, author.editor.textCursor().selectedText()) == ("Text", "wet")
