from PySide6.QtWidgets import QCheckBox

from cassandra_gui import theme


def test_an_empty_check_box_can_be_seen_in_the_dark(qtbot):
    box = QCheckBox()
    qtbot.addWidget(box)
    theme.apply("dark")
    try:
        box.show()
        qtbot.waitUntil(lambda: box.palette().base().color().lightness() > theme.colour("panel").lightness() + 15)
    finally:
        theme.apply("system")


def test_text_is_coloured_anew_when_the_theme_changes(user):
    user.open("bomb")
    for mode in ("dark", "light"):
        theme.apply(mode)
        user.editor.grab()
        formats = user.editor.document().findBlockByNumber(1).layout().formats()
        assert theme.css("ink") in {span.format.foreground().color().name() for span in formats}
