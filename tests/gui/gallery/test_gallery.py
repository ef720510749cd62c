from PySide6.QtCore import Qt
from PySide6.QtSvg import QSvgRenderer

from cassandra_gui.gallery.__main__ import picture
from cassandra_gui.gallery.catalogue import examples
from cassandra_gui.gallery.dialog import GalleryDialog
from tests.helpers import EXAMPLES, ROOT


def test_every_example_has_a_title_a_line_a_picture_and_a_place_in_the_docs():
    page = (ROOT / "docs" / "examples.md").read_text(encoding="utf-8")
    assert {example.name for example in examples()} == {path.stem for path in EXAMPLES.iterdir()}
    for example in examples():
        assert example.title != example.name
        assert example.line.endswith(".")
        assert QSvgRenderer(str(example.picture)).isValid()
        assert example.picture.name in page


def test_a_picture_can_be_redrawn():
    assert ">tip-coin<" in picture(next(example for example in examples() if example.name == "coin-heads"))


def test_an_example_is_chosen_with_the_keyboard(qtbot):
    dialog = GalleryDialog()
    qtbot.addWidget(dialog)
    dialog.open()
    qtbot.waitExposed(dialog)
    assert not dialog.grab().isNull()
    qtbot.keyClick(dialog.cards, Qt.Key.Key_Right)
    with qtbot.waitSignal(dialog.chosen) as chosen:
        qtbot.keyClick(dialog.cards, Qt.Key.Key_Return)
    assert chosen.args == [examples()[1]]


def test_the_cards_fill_each_row(qtbot):
    dialog = GalleryDialog()
    qtbot.addWidget(dialog)
    dialog.open()
    cards = dialog.cards

    def unused():
        return cards.viewport().width() - max(cards.visualItemRect(cards.item(row)).right() for row in range(6))

    for width in (400, 700, 920, 1300):
        dialog.resize(width, 500)
        qtbot.waitUntil(lambda: 0 <= unused() < 20)
