import json

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from planner import solve, write_plan
from tests.helpers import EXAMPLES, example

# The constructor that replaces it is missing from the oldest Qt that the window supports.
pytestmark = pytest.mark.filterwarnings("ignore:.*QDragEnterEvent.*deprecated")


def drop(window, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    how = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(window, entering := QDragEnterEvent(QPointF(600, 300).toPoint(), *how))
    assert entering.isAccepted()
    QApplication.sendEvent(window, QDropEvent(QPointF(600, 300), *how))


def test_a_file_from_the_command_line_has_the_focus_and_runs(user):
    user.window.files.begin([EXAMPLES / "package.cas"], run=True)
    assert user.window.windowTitle().startswith("package.cas")
    assert user.editor.hasFocus()
    user.until(lambda: user.stage.origin == "found")


def test_a_dropped_plan_opens_without_its_domain_and_can_then_be_refuted(user, tmp_path):
    write_plan(solve(example("coin-heads")).plan, tmp_path / "coin.json")
    drop(user.window, tmp_path / "coin.json")
    user.see_plan()
    assert user.graph.plan.count("decision") == 2
    assert "Open its domain" in user.banner
    assert user.window.windowTitle().startswith("coin.json")
    assert user.graph.view.hasFocus()

    changed = tmp_path / "coin.cas"
    changed.write_text(
        (EXAMPLES / "coin-heads.cas").read_text().replace("(:and (heads-up) (:not (tails-up)))", "(on-table)")
    )
    drop(user.window, changed)
    user.until(lambda: "heads-up" in user.banner)
    user.accept_offer("Show the Fault")
    simulator = user.window.simulator
    user.until(lambda: simulator.scene and simulator.scene.frame.ending)
    assert simulator.scene.frame.ending == "fault"
    assert "heads-up" in user.banner
    assert not simulator.visibleRegion().isEmpty()


def test_a_damaged_or_newer_plan_gets_a_clear_message(user, tmp_path):
    for text, words in (
        ('{"format": "cassandra-plan", "ver', "damaged"),
        (json.dumps({"format": "cassandra-plan", "version": 99}), "newer"),
    ):
        (tmp_path / "plan.json").write_text(text)
        drop(user.window, tmp_path / "plan.json")
        assert words in user.dismiss_message()
        assert user.stage.plan is None


def test_examples_and_recent_files_open_from_their_menus(user):
    files = user.window.files
    files.open([EXAMPLES / "soda.cas"])
    user.press("Ctrl+W")
    assert user.window.workspace.current is None
    files.recent.aboutToShow.emit()
    files.recent.actions()[0].trigger()
    assert user.window.workspace.paths() == [EXAMPLES / "soda.cas"]
    files.examples.aboutToShow.emit()
    files.examples.actions()[0].trigger()
    assert user.window.workspace.current.path is None
    assert user.window.running.picker.count() == 2
