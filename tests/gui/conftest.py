import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from cassandra_gui import theme
from cassandra_gui.folders import HOME_VARIABLE, locate_settings


@pytest.fixture(autouse=True)
def home(qapp, tmp_path_factory, monkeypatch):
    """Keeps each test's settings and recovery files apart from the user's and from every other test's."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv(HOME_VARIABLE, str(folder))
    locate_settings()
    return folder


@pytest.fixture
def new_user(qtbot):
    """Each call opens a main window."""
    from tests.gui.user import User

    users = []

    def make():
        users.append(User(qtbot))
        return users[-1]

    yield make
    for user in users:
        user.window.shut_down()
        user.window.hide()
        user.window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    if theme.scale() != 1:
        theme.enlarge(None)
    if theme.is_dark():
        theme.apply("system")


@pytest.fixture
def user(new_user):
    return new_user()
