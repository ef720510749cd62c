import subprocess
import sys

import psutil
import pytest
from PySide6.QtCore import QObject

from cassandra_gui.jobs.child import Child
from tests.gui.jobs import servers
from tests.helpers import ROOT

PATIENCE = 30_000


@pytest.fixture
def start(qtbot):
    children = []

    def started(serve, *arguments, parent=None):
        child = Child(serve, *arguments, parent=parent)
        child.heard, child.deaths = [], []
        child.message.connect(child.heard.append)
        child.died.connect(child.deaths.append)
        child.start()
        children.append(child)
        return child

    yield started
    for child in children:
        child.shut_down()


def gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_requests_and_messages_arrive_unchanged_and_in_order(qtbot, start):
    child = start(servers.echo, "hello")
    requests = [{2: (1, 2), 1: None}, ("a", 2**70), None, [str(n) for n in range(100_000)]]
    for request in requests:
        child.send(request)
    qtbot.waitUntil(lambda: len(child.heard) == 5, timeout=PATIENCE)
    assert child.heard == ["hello", *requests]


def test_killing_ends_a_busy_process_quietly(qtbot, start):
    child = start(servers.spin)
    qtbot.waitUntil(lambda: bool(child.heard), timeout=PATIENCE)
    child.send(bytes(1_000_000))
    child.shut_down()
    qtbot.wait(20)
    assert gone(child.pid)
    assert child.deaths == []


def test_killing_before_the_process_has_started(qtbot, start):
    child = start(servers.echo, "hello")
    child.shut_down()
    qtbot.wait(20)
    assert gone(child.pid)
    assert child.heard == child.deaths == []


def test_a_death_from_outside_is_reported(qtbot, start):
    child = start(servers.spin)
    qtbot.waitUntil(lambda: bool(child.heard), timeout=PATIENCE)
    psutil.Process(child.pid).kill()
    qtbot.waitUntil(lambda: bool(child.deaths), timeout=PATIENCE)
    assert "ended unexpectedly" in child.deaths[0]


def test_an_exception_is_reported_once(qtbot, start):
    child = start(servers.fail)
    qtbot.waitUntil(child.isFinished, timeout=PATIENCE)
    qtbot.wait(20)
    assert [death.splitlines()[0] for death in child.deaths] == ["ValueError: out of luck"]


def test_returning_is_not_a_death(qtbot, start):
    child = start(servers.finish)
    qtbot.waitUntil(child.isFinished, timeout=PATIENCE)
    qtbot.wait(20)
    assert (child.heard, child.deaths) == (["last word"], [])


def test_the_process_ends_with_its_parent_object(qtbot, start):
    parent = QObject()
    child = start(servers.spin, parent=parent)
    qtbot.waitUntil(lambda: bool(child.heard), timeout=PATIENCE)
    parent.deleteLater()
    qtbot.waitUntil(lambda: gone(child.pid), timeout=PATIENCE)


WINDOW = """
import sys
from PySide6.QtCore import QCoreApplication
from cassandra_gui.jobs.child import Child
from tests.gui.jobs import servers
application = QCoreApplication()
child = Child(servers.spin) if sys.platform == "linux" else Child(servers.echo, "")
child.message.connect(lambda _: print(child.pid, flush=True))
child.start()
application.exec()
"""


def test_the_process_ends_when_the_window_is_killed(qtbot):
    with subprocess.Popen([sys.executable, "-c", WINDOW], cwd=ROOT, stdout=subprocess.PIPE) as window:
        pid = int(window.stdout.readline())
        window.kill()
    qtbot.waitUntil(lambda: gone(pid), timeout=PATIENCE)
