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
