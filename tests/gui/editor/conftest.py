import pytest

from cassandra_gui.editor.workspace import Workspace
from tests.gui.author import Author, settle


@pytest.fixture
def new_author(qtbot, home):
    """Each call opens an editing pane in a window of its own."""
    workspaces = []

    def make():
        workspaces.append(Workspace(home / "recovery"))
        workspaces[-1].resize(760, 900)
        workspaces[-1].show()
        return Author(workspaces[-1])

    yield make
    for workspace in workspaces:
        workspace.shut_down()
        workspace.hide()
        workspace.deleteLater()
    settle()


@pytest.fixture
def author(new_author):
    return new_author()
