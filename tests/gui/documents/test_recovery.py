import shutil
import subprocess
import sys

import pytest

from cassandra_gui.documents.keeper import RECOVERY_MS
from tests.helpers import DATA, ROOT

TYPIST = """
import sys
from pathlib import Path
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from cassandra_gui.editor.workspace import Workspace

application = QApplication([])
workspace = Workspace(Path(sys.argv[1]))
workspace.open_paths([Path(sys.argv[2])])
QTest.keyClicks(workspace.tabs.page.editor, "; unsaved ")
application.exec()
"""


def leave_sample(home):
    (home / "recovery").mkdir()
    return shutil.copy(DATA / "recovery" / "version-1.json", home / "recovery")


def test_text_is_offered_back_after_a_kill(author, home, tmp_path, qtbot):
    file = tmp_path / "d.cas"
    file.write_text("; saved\n")
    with subprocess.Popen([sys.executable, "-c", TYPIST, str(home / "recovery"), str(file)], cwd=ROOT) as typist:
        try:
            qtbot.waitUntil(lambda: any((home / "recovery").glob("*.json")), timeout=60_000)
            assert not author.workspace.offer_recovery(), "that window is still alive"
        finally:
            typist.kill()
    asked = []
    author.will_answer("Restore", asked)
    assert author.workspace.offer_recovery()
    assert "d.cas" in asked[0]
    assert (author.text, author.workspace.modified) == ("; unsaved ; saved\n", True)
    assert (author.workspace.current.path, file.read_text()) == (file, "; saved\n")
    assert RECOVERY_MS < 5000


def test_the_first_format_still_opens(author, home):
    leave_sample(home)
    author.will_answer("Restore")
    assert author.workspace.offer_recovery()
    assert author.text == "; café\n(define (domain kept))\n"
    assert len(list((home / "recovery").glob("*.json"))) == 1, "the restored text has a copy of its own"


@pytest.mark.parametrize("lock", ["", "1\npython\nanother-host\nanother-machine\nanother-boot\n", "\0\0\0"])
def test_a_lock_that_nobody_holds_does_not_hide_the_text(author, home, lock):
    leave_sample(home)
    (home / "recovery" / "version-1.lock").write_text(lock)
    author.will_answer("Restore")
    assert author.workspace.offer_recovery()
    assert "café" in author.text


def test_a_copy_that_another_host_has_discarded_is_written_again(author, home, qtbot):
    author.open("")
    author.type("x")
    author.workspace.keeper.write_recovery()
    (copy,) = (home / "recovery").glob("*.json")
    copy.unlink()
    qtbot.waitUntil(copy.exists, timeout=30_000)


def test_later_keeps_the_text_and_discard_drops_it(author, home):
    leave_sample(home)
    for answer, left in (("Later", 1), ("Discard", 0)):
        author.will_answer(answer)
        assert not author.workspace.offer_recovery()
        assert len(list((home / "recovery").glob("*.json"))) == left


def test_a_damaged_file_is_left_alone(author, home):
    (home / "recovery").mkdir()
    (home / "recovery" / "cut.json").write_text('{"format": "cassandra-rec')
    assert not author.workspace.offer_recovery()
    assert (home / "recovery" / "cut.json").exists()


def test_a_clean_end_leaves_nothing(author, home):
    author.open("")
    author.type("x")
    assert author.workspace.keeper.write_recovery()
    author.workspace.shut_down()
    assert list((home / "recovery").iterdir()) == []
