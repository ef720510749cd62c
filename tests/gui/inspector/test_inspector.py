from dataclasses import replace

import pytest
from PySide6.QtCore import Qt

from cassandra_gui.inspector.pane import Inspector
from planner.diagram.parts import Part, step_part
from tests.gui.graph.driving import Driver
from tests.planner.diagram.plans import AWKWARD, COIN, GROWN, awkward


class Reader(Driver):
    def __init__(self, qtbot):
        super().__init__(qtbot)
        self.inspector = Inspector(self.pane)
        qtbot.addWidget(self.inspector)
        self.inspector.resize(500, 900)
        self.inspector.show()

    @property
    def text(self):
        return " ".join(self.inspector.browser.toPlainText().split())

    def follow(self, words):
        browser = self.inspector.browser
        cursor = browser.document().find(words)
        cursor.setPosition(cursor.selectionStart() + 1)
        self.qtbot.mouseClick(browser.viewport(), Qt.MouseButton.LeftButton, pos=browser.cursorRect(cursor).center())


@pytest.fixture
def reader(qtbot):
    made = Reader(qtbot)
    yield made
    made.pane.shut_down()


def test_steps_decisions_links_and_flaws(reader, qtbot):
    reader.show(COIN)
    assert "4 actions, 2 decisions" in reader.text
    reader.click(step_part("6"))
    assert "YES [toss: e] [tip: t] NO [toss: h t] [tip: h]" in reader.text
    assert "Performed if 4 decide tip takes t." in reader.text
    assert "(tails-up) from 3 tip-coin" in reader.text
    with qtbot.waitSignal(reader.inspector.operator_requested) as jump:
        reader.follow("operator")
    assert jump.args == ["turn-over"]
    reader.follow("decide tip")
    assert reader.pane.selection == step_part("4")
    assert "If Then (heads-up) h (tails-up) t" in reader.text
    assert "(know-if (heads-up)) from 3 tip-coin" in reader.text
    reader.follow("(know-if")
    assert "Causal link From 3 tip-coin To 4 decide tip THREATS None." in reader.text

    reader.show(GROWN)
    reader.follow("(not (clogged))")
    assert reader.pane.selection == Part("unsafe", index=0)
    assert "Threat 3 flush toilet" in reader.text


def test_names_stay_text_and_their_links_work(reader, qtbot):
    for name in AWKWARD:
        reader.show(awkward(name))
        reader.pane.select(step_part(f"{name}1"))
        assert reader.text.startswith(f"{name} {name} Step {name}1")
        with qtbot.waitSignal(reader.inspector.operator_requested) as jump:
            reader.follow("operator")
        assert jump.args == [name]
        reader.follow("decide ")
        assert reader.pane.selection == step_part(f"{name}2")


def test_a_long_table_can_be_read_to_its_end(reader):
    reader.show(replace(COIN, sources={f"source-{number}": ("a", "b") for number in range(100)} | COIN.sources))
    assert "source-39 " in reader.text
    assert "source-40 " not in reader.text
    reader.inspector.browser.verticalScrollBar().setValue(10_000)
    reader.follow("62")
    assert "source-99 " in reader.text
