import pytest

from tests.gui.graph.driving import Driver


@pytest.fixture
def graph(qtbot):
    driver = Driver(qtbot)
    yield driver
    driver.pane.shut_down()
