import pytest

from cassandra_gui.window.folders import HOME_VARIABLE, locate_settings


@pytest.fixture(autouse=True)
def home(qapp, tmp_path_factory, monkeypatch):
    """Keeps each test's settings and recovery files apart from the user's and from every other test's."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv(HOME_VARIABLE, str(folder))
    locate_settings()
    return folder
